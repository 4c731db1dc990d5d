"""The words in a column's name, the lists that they are looked up in, and plain names for fields."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache

import pydantic

from stook.model import bundled, yaml_lines
from stook.profile.normalise.text import fold

_FILE = "shared/columns.yml"
_HUMP = re.compile(r"(?<=[a-z0-9])(?=[A-Z])")
_LONGEST_NAME = 60
_IN_WORDS = ("Ll", "Lu", "Lt", "Lo", "Lm", "Mn", "Mc", "Nd")
"""Unicode's categories of letters, their marks, and digits."""


class WordLists(pydantic.BaseModel, extra="forbid"):
    roles: dict[str, list[str]]
    wrappers: frozenset[str]
    places: frozenset[str]
    codes: frozenset[str]
    numbers: frozenset[str]
    no_numbers: frozenset[str]
    ordered: frozenset[str]
    envelopes: tuple[str, ...]
    latin_endings: tuple[str, ...]


@cache
def word_lists() -> WordLists:
    return WordLists.model_validate(yaml_lines.load((bundled.MAPPINGS / _FILE).read_text("utf-8"), _FILE))


def words(name: str) -> list[str]:
    """In lower case. Latin letters lose their accents, and other scripts stay as they are."""
    spaced = _HUMP.sub(" ", unicodedata.normalize("NFKC", name))
    found = "".join(c if unicodedata.category(c) in _IN_WORDS else " " for c in spaced).split()
    return [fold(word) if fold(word).isascii() else word.lower() for word in found if fold(word)]


def ends_in(name: str, listed: frozenset[str]) -> bool:
    return not listed.isdisjoint(words(name)[-1:])


def plain_name(name: str, is_free: Callable[[str], bool]) -> str:
    """A name in camel case that YAML, a reference and an IRI can all hold as it is."""
    first, *rest = words(name) or ["column"]
    stem = (first + "".join(word.capitalize() for word in rest))[:_LONGEST_NAME]
    if not stem[0].isalpha():
        stem = f"column{stem}"
    candidate, number = stem, 1
    while not is_free(candidate):
        number += 1
        candidate = f"{stem}{number}"
    return candidate
