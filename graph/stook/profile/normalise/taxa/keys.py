"""The form in which a list's names meet the hub's. Nothing is cut from a name: "Zea sp. 12" is not "Zea"."""

import re

from stook.profile.normalise.taxa.names import read_name
from stook.profile.normalise.taxa.words import (
    HYBRID_SIGN,
    SUBSPECIES,
    is_of_authors,
    is_reserved,
    is_virus_word,
    rank_of,
)

_PLAIN = re.compile(r"[A-Z][a-z]+(?: [a-z]{2,})?")
_SUBGENUS = re.compile(r"^([A-Z][a-z]+) \([A-Z][a-z]+\)(?= [a-z]{2})")
_EPITHET = re.compile(r"[a-zë][a-zë-]+")
_AUTHOR_OR_YEAR = re.compile(r"[(\[]*(?:&|[12][0-9]{3}|(?:d'|l')?[^\W\d_a-z][^\d\"]*)[)\],]*")
_SPELLINGS = str.maketrans({"×": " x ", "_": " ", "ë": "e"})


def name_key(name: str) -> str:
    """In lower case, without a hybrid sign, a subgenus, "subsp." or the ranks between the species and the last."""
    if _PLAIN.fullmatch(name):
        return name.lower()
    words = _without_sign(_SUBGENUS.sub(r"\1", name).translate(_SPELLINGS).lower().split())
    species, ranks, epithets = words[:2], [rank_of(word) for word in words[2::2]], words[3::2]
    if ranks and len(ranks) == len(epithets) and all(ranks) and (last := ranks[-1]):
        words = [*species, epithets[-1]] if last == SUBSPECIES else [*species, last.abbreviation, epithets[-1]]
    return " ".join(words)


def hub_name(name: str) -> str:
    """A list's name as the hub spells it when a record gives it."""
    lineage = read_name(name).lineage
    if lineage and name_key(lineage[-1].name) == name_key(name):
        return lineage[-1].name
    return " ".join(name.replace("_", " ").split())


def with_rank_word(name: str, rank: str) -> str:
    """Some lists write a variety as three bare words, which would be taken for a subspecies."""
    words, known = name.split(), rank_of(rank)
    if known is None or known == SUBSPECIES or len(words) != len(("genus", "species", "variety")):
        return name
    genus, species, last = words
    return f"{genus} {species} {known.abbreviation} {last}" if all(map(_is_epithet, (species, last))) else name


def without_authors(name: str) -> str:
    """The name stays whole if anything in it is neither an epithet, a rank, an author nor a year."""
    if _PLAIN.fullmatch(name):
        return name
    words = name.replace("×", " x ").split()
    if any(map(is_virus_word, words[1:])):
        return name
    start = 2 if words[:1] == [HYBRID_SIGN] else 1
    kept = words[:start]
    is_after_author = False
    for word, following in zip(words[start:], [*words[start + 1 :], ""], strict=False):
        is_rank = bool(rank_of(word)) and _is_epithet(following)
        if is_rank or word == HYBRID_SIGN or (_is_epithet(word) and not is_after_author):
            kept.append(word)
            is_after_author = False
        elif _is_in_citation(word) and kept[-1] != HYBRID_SIGN:
            is_subgenus = len(kept) == 1 and word.startswith("(") and word.endswith(")")
            is_after_author = not is_subgenus
        else:
            return name
    return " ".join(kept)


def _without_sign(words: list[str]) -> list[str]:
    """The sign of a formula stays, as it comes later."""
    if len(words) > 1 and words[0] == HYBRID_SIGN:
        words = words[1:]
    if words[2:] and words[1] == HYBRID_SIGN:
        return [words[0], *words[2:]]
    return words


def _is_epithet(word: str) -> bool:
    return bool(_EPITHET.fullmatch(word)) and not is_reserved(word)


def _is_in_citation(word: str) -> bool:
    bare = word.strip("(),.")
    return bare == "f" or is_of_authors(bare) or (word[0] not in "'‘“" and bool(_AUTHOR_OR_YEAR.fullmatch(word)))
