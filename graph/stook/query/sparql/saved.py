"""The named queries in `queries/`. A file's first line, a comment, is its title."""

from functools import cache
from typing import NamedTuple

from stook.model import bundled
from stook.model.errors import NotFoundError


class SavedQuery(NamedTuple):
    name: str
    title: str
    text: str


@cache
def saved_queries() -> dict[str, SavedQuery]:
    texts = {path.stem: path.read_text("utf-8") for path in sorted(bundled.QUERIES.glob("*.rq"))}
    return {name: SavedQuery(name, text.partition("\n")[0].lstrip("# "), text) for name, text in texts.items()}


def saved_query(name: str) -> SavedQuery:
    if name not in saved_queries():
        raise NotFoundError(f"there is no saved query {name!r}; choose from {', '.join(saved_queries())}")
    return saved_queries()[name]
