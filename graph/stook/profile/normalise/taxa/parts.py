"""Reads a name that is given in parts: a genus, a species and what is below the species."""

import re

from stook.model.caching import cached_when_short
from stook.profile.normalise.taxa.crops import common_name, is_crop_taxon
from stook.profile.normalise.taxa.names import Reading, Taxon, read_name
from stook.profile.normalise.taxa.words import (
    HYBRID_SIGN,
    is_epithet,
    is_everyday,
    is_no_genus,
    is_only_a_crop_name,
    is_surely_latin,
    is_virus_word,
    is_word,
    may_be_latin,
    rank_of,
    split,
)

_ABBREVIATED = re.compile(r"(?!Sp|Cf|Cv)([A-Z][a-z]?)\. ?(?=[a-z×])")


def read_parts(genus: str, species: str, below: str, of_plant: bool) -> Reading:
    """Any part may be empty. A species that is a whole name wins over the genus."""
    return _read_joined_parts(f"{genus}\0{species}\0{below}", of_plant)


@cached_when_short
def _read_joined_parts(parts: str, of_plant: bool) -> Reading:
    """The parts come as one text, so that the cache can tell when they are long. No value holds a NUL."""
    genus, species, below = parts.split("\0", 2)
    if not genus and species[:1].isupper() and not is_word(species):
        return read_name(f"{species} {below}", of_plant)
    name = whole_name(species, genus) or _binomial(genus, species)
    if not name:
        return _genus_alone(genus)
    lower_name = _third_name(below)
    reading = read_name(f"{name} {lower_name}".strip(), of_plant)
    names_species = bool(reading.lineage) and reading.lineage[-1].rank == "species"
    if lower_name and names_species and is_epithet(lower_name.split()[0]):
        # The species' authors stood between it and a third name that has no rank.
        further = read_name(f"{reading.lineage[-1].name} {lower_name}", of_plant)
        return further._replace(signed=reading.signed)
    return reading


@cached_when_short
def whole_name(species: str, genus: str) -> str | None:
    """The name in the field for the species, if it starts with a genus and not with an epithet."""
    own_genus = genus_of(genus)
    abbreviation = _ABBREVIATED.match(species)
    if abbreviation and own_genus.startswith(abbreviation[1]):
        return f"{own_genus} {species[abbreviation.end() :]}"
    words = split(species)
    unsigned = words[1:] if words[:1] == [HYBRID_SIGN] else words
    if len(unsigned) < 2 or not is_word(unsigned[0]):
        return None
    first = unsigned[0].capitalize()
    if first == own_genus or first == "Candidatus" or any(map(is_virus_word, unsigned[1:])):
        return species
    if is_crop_taxon(f"{own_genus} {first}") or not (unsigned[0].istitle() or is_crop_taxon(first)):
        return None
    ranks = {taxon.rank for taxon in read_name(species).lineage}
    looks_latin = unsigned[1] == HYBRID_SIGN or may_be_latin(unsigned[1]) or is_crop_taxon(first)
    return species if looks_latin and ranks & {"species", "hybrid"} else None


def abbreviates_a_genus(species: str) -> bool:
    return bool(_ABBREVIATED.match(species))


def genus_of(name: str) -> str:
    """The genus that a name starts with, without a hybrid sign or authors."""
    lineage = read_name(name).lineage
    return lineage[0].name if lineage else ""


def _binomial(genus: str, species: str) -> str | None:
    """The genus with the species after it, or None if that field holds no epithet."""
    words = split(species)
    if not genus or not words or abbreviates_a_genus(species):
        return None
    if len(words) > 1 and common_name(species):
        return None
    at = 1 if len(words) > 1 and words[0] == HYBRID_SIGN else 0
    first, following = words[at], words[at + 1 :]
    if is_everyday(first):
        return None
    if is_word(first) and (not following or _is_author_or_rank(following[0])):
        words[at] = first.lower()
    genus_words = _genus_words(genus)
    if len(genus_words) > 1 and genus_words[1].lower() == words[0]:
        del genus_words[1:]
    return " ".join([*genus_words, *words])


def _is_author_or_rank(word: str) -> bool:
    return bool(rank_of(word)) or word.startswith("(") or (word[0].isupper() and "." in word)


def _genus_words(genus: str) -> list[str]:
    words = split(genus)
    return [word.capitalize() if is_word(word) and genus.isupper() else word for word in words]


def _genus_alone(genus: str) -> Reading:
    """A lone word has no rank as a whole name. Here its field says that it is a genus."""
    if not is_word(genus):
        return read_name(genus)
    if is_no_genus(genus) or is_only_a_crop_name(genus):
        return Reading((Taxon(genus.capitalize()),))
    return read_name(f"{genus} sp.")


def _third_name(below: str) -> str:
    """Puts capitals into lower case, unless they may be a cultivar's name."""
    words = split(below)
    if not words or not below.isupper():
        return below
    may_be_cultivar = is_epithet(words[0]) and not is_surely_latin(words[0])
    return below if may_be_cultivar else " ".join(words)
