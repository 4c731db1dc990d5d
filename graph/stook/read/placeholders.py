"""The lists of words that stand where there are no data."""

from functools import cache
from typing import Literal

from stook.model import bundled, yaml_lines

_FILE = "placeholders.yml"


@cache
def placeholders(kind: Literal["example_sheets", "no_country", "no_name"]) -> frozenset[str]:
    lists = yaml_lines.load((bundled.ONTOLOGIES / _FILE).read_text(encoding="utf-8"), _FILE)
    return frozenset(map(str, lists[kind]))
