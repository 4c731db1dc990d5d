"""The SPARQL in shapes, as text."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from stook.model.terms import TermText

# Strings, IRIs and comments are matched whole, so that what looks like a variable in them is passed over.
_TOKEN = re.compile(
    r"""'''(?:[^'\\]++|\\.|'(?!''))*+'''|\"\"\"(?:[^"\\]++|\\.|"(?!""))*+\"\"\"
    |'(?:[^'\\\n]++|\\.)*+'|"(?:[^"\\\n]++|\\.)*+"
    |<[^<>"{}|^`\\\x00-\x20]*+>|\#[^\n\r]*+|\\.
    |(?i:bound)\s*+\(\s*+[?$](?P<tested>\w++)\s*+\)|[?$](?P<variable>\w++)|[\w-]*+:[\w:-]*+|\w++|[(){}]""",
    re.VERBOSE | re.DOTALL,
)


class _Use(NamedTuple):
    """A place in a query at which a variable stands for its value."""

    start: int
    end: int
    name: str
    is_test: bool
    """Whether it is the whole of `BOUND(?name)`."""


def words(query: str) -> set[str]:
    """A query's tokens in lower case, its keywords among them."""
    return {token[0].lower() for token in _TOKEN.finditer(query)}


def prebound(query: str, values: Mapping[str, TermText]) -> str:
    """The query with each variable's value in its place.

    Oxigraph can bind only the variables that a query selects, and SHACL binds any. A variable that is selected, grouped
    by or ordered by stays, and so is unbound in the answer.
    """
    pieces, done = [], 0
    for start, end, name, is_test in _uses(query):
        if name in values:
            pieces += [query[done:start], " (true) " if is_test else f" {values[name]} "]
            done = end
    return "".join(pieces) + query[done:]


@lru_cache(maxsize=256)
def _uses(query: str) -> tuple[_Use, ...]:
    return tuple(_each_use(query))


def _each_use(query: str) -> Iterator[_Use]:
    lists_variables, depth = False, 0
    for token in _TOKEN.finditer(query):
        text = token[0].lower()
        if text in ("select", "by"):
            lists_variables, depth = True, 0
        elif text in ("{", "}"):
            lists_variables = False
        elif text in ("(", ")"):
            depth += 1 if text == "(" else -1
        elif token["tested"]:
            yield _Use(token.start(), token.end(), token["tested"], is_test=True)
        elif token["variable"] and not (lists_variables and depth == 0):
            yield _Use(token.start(), token.end(), token["variable"], is_test=False)
