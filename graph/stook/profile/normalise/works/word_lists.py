"""The word lists in `ontologies/words/`, and how their phrases are found in a text."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

import yaml

from stook.model import bundled
from stook.profile.normalise.text import fold

_BEFORE_AN_INNER_CAPITAL = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])")
_WORD = re.compile(r"[0-9][.,][0-9](?![0-9])|[0-9]+|[^\W\d_]+")
_WITHOUT_STROKES = str.maketrans("łđø", "ldo")
_MOST_WORDS_IN_A_PHRASE = 8


class Phrase(NamedTuple):
    """Some words of a text, run together. The meaning is empty for a word that no list has."""

    text: str
    meaning: str


def plain(text: str) -> str:
    """Text without case, accents or strokes."""
    return fold(text).translate(_WITHOUT_STROKES)


def words_of(text: str) -> list[str]:
    """The plain words of a text. "bookPart" is two words, and a version such as 4.0 is one."""
    return _WORD.findall(plain(_BEFORE_AN_INNER_CAPITAL.sub(" ", text)))


def run_together(text: str) -> str:
    """The form in which "NonCommercial", "non-commercial" and "noncommercial" are equal."""
    return "".join(words_of(text))


def phrases_in(words: Sequence[str], meanings: Mapping[str, str]) -> list[Phrase]:
    """All the words from left to right, each time as the longest phrase that has a meaning."""
    found, start = [], 0
    while start < len(words):
        phrase, end, joined = Phrase(words[start], ""), start + 1, ""
        for after, word in enumerate(words[start : start + _MOST_WORDS_IN_A_PHRASE], start + 1):
            joined += word
            if joined in meanings:
                phrase, end = Phrase(joined, meanings[joined]), after
        found.append(phrase)
        start = end
    return found


@cache
def word_lists(file: str) -> dict[str, frozenset[str]]:
    """The lists of one file by their names, with each entry run together."""
    text = (bundled.ONTOLOGIES / "words" / f"{file}.yml").read_text(encoding="utf-8")
    lists = yaml.load(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    return {name: frozenset(map(run_together, entries.split(","))) - {""} for name, entries in lists.items()}
