"""Reads one whole name. Whatever is not surely a genus with its epithets is kept whole, with no rank and no parent."""

import re
from itertools import pairwise
from typing import NamedTuple

from stook.model.caching import cached_when_short
from stook.profile.normalise.outcomes import Repaired
from stook.profile.normalise.taxa.crops import common_name, is_crop_taxon
from stook.profile.normalise.taxa.words import (
    HYBRID_SIGN,
    SUBSPECIES,
    VARIETY,
    Rank,
    is_above_genus,
    is_doubt,
    is_epithet,
    is_everyday,
    is_no_genus,
    is_of_authors,
    is_reserved,
    is_surely_latin,
    is_virus_word,
    is_word,
    is_word_for_or,
    may_be_latin,
    rank_of,
    split,
)

# Each rank's name repeats all those above it. Real names have four at most.
_MOST_RANKS_BELOW_SPECIES = 8
# A word in capitals that is no longer than this is taken for a code, and not for an epithet.
_LONGEST_CODE = 3
_TOO_MANY_RANKS = Repaired(
    "",
    f"has more than {_MOST_RANKS_BELOW_SPECIES} ranks below the species; it is kept as text, and linked to no taxon",
    "not-recognised",
)
_COMMON_NAME = Repaired("", "is not a scientific name; it is kept as a name, with no genus", "not-recognised")
_CANDIDATUS = ("candidatus", "ca.", "cand.")
_QUOTES = "'\"‘’“”«»"
# From here on, the text names a cultivar or another taxon.
_ASIDE = re.compile(rf"[{_QUOTES}=]|[(\[](?:=|syn\b)|syn\.?\Z")
_STRAIN_NUMBER = re.compile(r"[A-Z]{2,5}\s+[0-9]")
# No Latin word starts with x and a consonant.
_SIGN_AND_WORD = re.compile(r"x[bcdfghj-np-tvwz][a-z]{4}", re.IGNORECASE)


class Taxon(NamedTuple):
    name: str
    """Without authors, and without a hybrid sign unless it is a formula."""
    rank: str | None = None


class Reading(NamedTuple):
    lineage: tuple[Taxon, ...] = ()
    """From the highest taxon that the name tells of, down to the one that it names."""
    signed: Taxon | None = None
    """The genus or species that was written with a hybrid sign."""
    remark: Repaired | None = None


def lineage(name: str) -> tuple[Taxon, ...]:
    return read_name(name).lineage


def slug(name: str) -> str:
    """The last segment of a taxon's IRI, before it is percent-encoded."""
    return name.replace(" ", "_") if name.strip(".") else "_" + name


@cached_when_short
def read_name(name: str, of_plant: bool = False) -> Reading:
    """A third name without a rank is left so, as zoologists write it, unless it is of a plant or of a crop's genus."""
    words = split(name)
    if not words:
        return Reading()
    if _STRAIN_NUMBER.match(name):
        return _kept_whole(" ".join(name.split()))
    if len(words) > 1 and (common := common_name(" ".join(words))):
        return _kept_whole(common, _COMMON_NAME)
    if len(words) > 1 and words[0].lower().lstrip(_QUOTES) in _CANDIDATUS:
        return _candidatus(words[1:])
    if any(map(is_virus_word, words[1:])):
        # A lone letter is a capital, as in "Potato virus X", and no hybrid sign.
        return _kept_whole(_in_sentence_case([word.upper() if len(word) == 1 else word for word in words]))
    is_hybrid, (genus, *rest) = _without_sign(words)
    if not is_word(genus):
        return _kept_whole(" ".join(words))
    genus = genus.capitalize()
    if not rest and not is_hybrid:
        return _kept_whole(genus)
    if _is_common_name(genus, rest):
        return _kept_whole(_in_sentence_case(_without_sp(words)), _COMMON_NAME)
    if is_above_genus(genus):
        return _kept_whole(genus)
    reading = _under_genus(genus, rest, of_plant or is_crop_taxon(genus))
    return reading._replace(signed=Taxon(genus, "genus")) if is_hybrid else reading


def _kept_whole(name: str, remark: Repaired | None = None) -> Reading:
    return Reading((Taxon(name),), remark=remark)


def _in_sentence_case(words: list[str]) -> str:
    """Capitals within a name stay, as in "New Delhi virus" and "virus Y", unless every word has one."""
    if not any(word.islower() for word in words):
        words = [word.lower() if word.istitle() and is_word(word) else word for word in words]
    first = words[0].capitalize() if words[0].islower() else words[0]
    return " ".join([first, *words[1:]])


def _without_sp(words: list[str]) -> list[str]:
    return words[:-1] if words[-1].rstrip(".") in ("sp", "spp") else words


def _without_sign(words: list[str]) -> tuple[bool, list[str]]:
    """Whether the first word is a hybrid's name, and the words from that name on."""
    if len(words) > 1 and words[0] == HYBRID_SIGN:
        return True, words[1:]
    if words and _SIGN_AND_WORD.match(words[0]):
        return True, [words[0][1:], *words[1:]]
    return False, words


def _candidatus(words: list[str]) -> Reading:
    genus, *rest = [word.strip(_QUOTES) for word in words[:2]]
    name = f"Candidatus {genus.capitalize()}".strip()
    if rest and is_epithet(rest[0]):
        return Reading((Taxon(f"{name} {rest[0]}", "species"),))
    return _kept_whole(name)


def _is_common_name(first: str, rest: list[str]) -> bool:
    if is_no_genus(first):
        return True
    if not rest:
        return False
    second, last = rest[0], rest[-1]
    if second.islower() and is_everyday(second) and not is_reserved(second):
        return True
    if len(rest) == 1 or not all(map(is_word, rest)) or not last.islower() or is_reserved(last):
        return False
    if is_of_authors(second):
        # "Laurier des bois", but not "Acer de Candolle".
        return all(map(str.islower, rest))
    if second.istitle():
        # "Sao Paulo lancehead", but not "Beta Vulgaris maritima".
        return not is_crop_taxon(first) and not any(map(is_reserved, rest))
    # "Cascade torrent frog", but not "Oryza sativa rice".
    return is_epithet(second) and not may_be_latin(second) and is_everyday(last)


def _under_genus(genus: str, words: list[str], of_plant: bool) -> Reading:
    parent = Taxon(genus, "genus")
    words = _from_epithet(_before_aside(words))
    if words and words[0].startswith(HYBRID_SIGN) and is_crop_taxon(f"{genus} {words[0][1:]}"):
        words = [HYBRID_SIGN, words[0][1:], *words[1:]]
    is_hybrid, unsigned = _without_sign(words)
    if not unsigned:
        return Reading((parent,))
    first, *rest = unsigned
    if (first.isupper() and len(first) > _LONGEST_CODE and may_be_latin(first)) or is_crop_taxon(f"{genus} {first}"):
        first = first.lower()
    if is_hybrid and is_word(first) and (first.istitle() or is_crop_taxon(first)):
        return _formula(genus, _without_sp([HYBRID_SIGN, first.capitalize(), *rest]))
    if not is_epithet(first):
        return Reading((parent,))
    if HYBRID_SIGN in rest[:-1]:
        return _formula(genus, [HYBRID_SIGN, first, *rest] if is_hybrid else [first, *rest])
    if len(rest) > 1 and is_word_for_or(rest[0]):
        is_elsewhere = _is_of_another_genus(rest[1:3], genus)
        return _kept_whole(" ".join([genus, *words])) if is_elsewhere else Reading((parent,))
    if len(rest) == 1 and is_doubt(rest[0]):
        return Reading((parent,))
    species = Taxon(f"{genus} {first}", "species")
    below = _below_species(species.name, rest, of_plant)
    if len(below.lineage) > _MOST_RANKS_BELOW_SPECIES:
        return Reading(remark=_TOO_MANY_RANKS)
    return Reading((parent, species, *below.lineage), species if is_hybrid else None, below.remark)


def _before_aside(words: list[str]) -> list[str]:
    end = next((index for index, word in enumerate(words) if _ASIDE.match(word)), len(words))
    return words[:end]


def _from_epithet(words: list[str]) -> list[str]:
    """Leaves out a subgenus or the genus's author, as in "Rana (Lithobates) clamitans" and "Zea L. mays"."""
    if words and (words[0].startswith("(") or (words[0].endswith(".") and words[0][0].isupper())):
        return words if len(words[0]) > len("F.") and is_reserved(words[0]) else words[1:]
    return words


def _formula(genus: str, words: list[str]) -> Reading:
    """A cross, named by its parents. It is in the genus only if they all are."""
    hybrid = Taxon(" ".join([genus, *words]), "hybrid")
    others = [words[at + 1 : at + 3] for at, word in enumerate(words[:-1]) if word == HYBRID_SIGN]
    if any(_is_of_another_genus(other, genus) for other in others):
        return Reading((hybrid,))
    return Reading((Taxon(genus, "genus"), hybrid))


def _is_of_another_genus(words: list[str], genus: str) -> bool:
    first = words[0].rstrip(".").capitalize()
    if words[0].endswith("."):
        return not genus.startswith(first)
    is_binomial = len(words) > 1 and is_epithet(words[1])
    return first != genus and is_word(first) and (words[0].istitle() or is_binomial)


def _below_species(parent: str, words: list[str], of_plant: bool) -> Reading:
    found: list[Taxon] = []
    remark = None
    has_third_name = _starts_with_third_name(words)
    if has_third_name and not of_plant:
        return _kept_whole(f"{parent} {words[0]}")
    if has_third_name and may_be_latin(words[0]):
        assumed = VARIETY if is_crop_taxon(f"{parent} var. {words[0]}") else SUBSPECIES
        remark = Repaired("", f'names no rank, and was read as "{assumed.abbreviation} {words[0]}"')
        words = [assumed.abbreviation, *words]
    for word, following in pairwise(words):
        if is_doubt(word) or len(found) > _MOST_RANKS_BELOW_SPECIES:
            break
        if (rank := rank_of(word)) and (epithet := _epithet_after(rank, following)):
            parent = f"{parent} {rank.abbreviation} {epithet}"
            found.append(Taxon(parent, rank.name))
    return Reading(tuple(found), remark=remark)


def _starts_with_third_name(words: list[str]) -> bool:
    if not words or not is_epithet(words[0]):
        return False
    is_prose = len(words) > 1 and words[1].islower() and (is_everyday(words[1]) or is_epithet(words[1]))
    return not is_prose


def _epithet_after(rank: Rank, word: str) -> str | None:
    """After "var." a capital may mean a cultivar, and after "f." an author, so there the word must look Latin."""
    lower = word.lower()
    if not is_epithet(lower):
        return None
    is_plain = word.islower() or word.isupper() or rank.abbreviation not in ("var.", "f.")
    return lower if is_plain or is_surely_latin(lower) else None
