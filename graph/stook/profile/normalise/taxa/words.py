"""The words of a scientific name: how it is cut into them, and what each can be."""

import re
from functools import cache
from typing import NamedTuple

from stook.model.vocabulary import phrases
from stook.profile.normalise.taxa.crops import common_name, is_crop_taxon
from stook.profile.normalise.text import fold

HYBRID_SIGN = "x"


class Rank(NamedTuple):
    abbreviation: str
    name: str


SUBSPECIES = Rank("subsp.", "subspecies")
VARIETY = Rank("var.", "variety")
_SPELLINGS = {
    SUBSPECIES: ("subsp", "ssp", "subspecies", "subspec", "nothosubsp"),
    VARIETY: ("var", "variety", "varietas", "nothovar"),
    Rank("convar.", "convariety"): ("convar", "conv", "convariety", "convarietas"),
    Rank("subvar.", "subvariety"): ("subvar", "subvariety", "subvarietas"),
    Rank("f.", "form"): ("f", "fo", "form", "forma"),
    Rank("subf.", "subform"): ("subf", "subforma"),
    Rank("pv.", "pathovar"): ("pv", "pathovar"),
}
_RANKS = {spelling: rank for rank, spellings in _SPELLINGS.items() for spelling in spellings}

_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)?")
# Older names have a diaeresis, an umlaut or a ligature, as Isoëtes has. None has another accent.
_LATIN_WORD = re.compile(r"[a-zäëïöüæœ]+(?:-[a-zäëïöüæœ]+){0,2}", re.IGNORECASE)
_JOINED_RANK = re.compile(rf"(?<!\S)((?:{'|'.join(_RANKS)}|cf|aff|cv)\.)(?=[^\W\d_]{{2}})", re.IGNORECASE)
_JOINED_SIGN = re.compile(r"(?<!\S)(?:x(?=[A-Z])|X(?=[A-Z][a-z]))")
_TIMES = re.compile("[×✕✖⨯]")
# Cultivars and authors have capitals too, and seldom end like this.
_SURELY_LATIN = re.compile(r"(?:ata|ica|ima|osa|iva|fera|folia|flora|carpa|cea|ris|lis|sis|um|oides|ens|ense|ii)\Z")
_MAYBE_LATIN = re.compile(r"(?:[aeiox]|[aeiouy]s|[uo][mnr]|er|[ae]ns)\Z")
_ABOVE_GENUS = ("aceae", "oideae", "idae", "inae")


def split(name: str) -> list[str]:
    """The words of a name. A hybrid sign and a rank are words of their own, however they were joined on."""
    spaced = _TIMES.sub(" x ", name).replace("_", " ")
    spaced = _JOINED_RANK.sub(r"\1 ", _JOINED_SIGN.sub("x ", spaced))
    is_in_capitals = spaced.replace("x ", "").isupper()
    words = (spaced.lower() if is_in_capitals else spaced).split()
    return _with_hyphens([HYBRID_SIGN if word == "X" else word for word in words])


def _with_hyphens(words: list[str]) -> list[str]:
    joined = "-".join(words[1:3]).lower()
    return [words[0], joined, *words[3:]] if joined in phrases("hyphenatedEpithets") else words


def is_word_for_or(word: str) -> bool:
    return word in phrases("wordsForOr")


def rank_of(word: str) -> Rank | None:
    # "F." is an author's initial.
    return _RANKS.get(word.rstrip(".").lower() if len(word) > len("F.") else word.rstrip("."))


def is_word(word: str) -> bool:
    """Whether this is two or more letters, with one hyphen at most."""
    return len(word) > 1 and bool(_WORD.fullmatch(word))


def is_epithet(word: str) -> bool:
    if len(word) < 2 or not word.islower() or not _LATIN_WORD.fullmatch(word):
        return False
    return not is_reserved(word) and not is_everyday(word)


def is_reserved(word: str) -> bool:
    """Whether this is a rank, a qualifier such as "sp." or a word of a citation."""
    return word.rstrip(".").lower() in _reserved()


def is_surely_latin(word: str) -> bool:
    return bool(_SURELY_LATIN.search(word.lower()))


def may_be_latin(word: str) -> bool:
    return bool(_MAYBE_LATIN.search(word.lower()))


def is_everyday(word: str) -> bool:
    """Whether this is a word of a living language, and neither a genus nor an epithet."""
    if is_word(word) and not _LATIN_WORD.fullmatch(word):
        return True
    last_part = fold(word).rpartition("-")[2]
    return last_part in phrases("everydayWords") or last_part.endswith(_endings("everydayEndings"))


def is_no_genus(word: str) -> bool:
    folded = fold(word)
    return is_everyday(word) or folded in phrases("everydayFirstWords") or folded.endswith(_endings("endingsOfNoGenus"))


def is_only_a_crop_name(word: str) -> bool:
    """True of Wheat, and not of Sorghum, which is also a genus."""
    return bool(common_name(word)) and not is_crop_taxon(word) and word.lower() not in phrases("generaSpelledAsCrops")


def is_above_genus(word: str) -> bool:
    return word.lower().endswith(_ABOVE_GENUS)


def is_doubt(word: str) -> bool:
    return word == "?" or word.rstrip(".").lower() in phrases("doubtWords")


def is_of_authors(word: str) -> bool:
    return word in phrases("wordsOfAuthors")


def is_virus_word(word: str) -> bool:
    return word.lower().strip("(),.'\"").endswith(_endings("virusEndings"))


@cache
def _reserved() -> frozenset[str]:
    return phrases("notEpithets") | phrases("wordsOfAuthors") | phrases("doubtWords") | frozenset(_RANKS)


@cache
def _endings(name: str) -> tuple[str, ...]:
    return tuple(phrases(name))
