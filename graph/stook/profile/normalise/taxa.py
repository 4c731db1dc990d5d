"""Scientific names to shared taxa, so that `Zea mays L.` and `ZEA MAYS` meet in one node."""

import re
from itertools import pairwise

from stook.model.caching import cached_when_short
from stook.model.values import FieldValue
from stook.profile.normalise.outcomes import Derived, Deriver, Repaired
from stook.profile.normalise.values import texts

_RANKS = {
    "subsp": ("subsp.", "subspecies"),
    "ssp": ("subsp.", "subspecies"),
    "var": ("var.", "variety"),
    "convar": ("convar.", "convariety"),
    "subvar": ("subvar.", "subvariety"),
    "f": ("f.", "form"),
    "forma": ("f.", "form"),
    "pv": ("pv.", "pathovar"),
}
_NOT_EPITHETS = {"sp", "spp", "cf", "aff", "cv", "ex", "et", "and", "de", "del", "du", "van", "von", "der", "auct"}
_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)?")
# Each rank's name repeats all those above it. Real names have four at most.
_MOST_RANKS_BELOW_SPECIES = 8
_TOO_MANY_RANKS = Repaired(
    "",
    f"has more than {_MOST_RANKS_BELOW_SPECIES} ranks below the species; it is kept as text, and linked to no taxon",
    "not-recognised",
)

Taxa = dict[str, FieldValue] | Derived | None
Taxon = tuple[str, str | None]
"""A name without its authors, and its rank."""


def taxa(*fields: FieldValue) -> Taxa:
    """The taxa that whole names stand for (`named`), and these with their ancestors (`all`)."""
    found = {name: lineage(name) for name in texts(*fields)}
    lineages = [chain for chain in found.values() if chain]
    described: dict[str, dict[str, str]] = {}
    for chain in lineages:
        for index, (name, rank) in enumerate(chain):
            about = {"slug": _slug(name), "name": name, "rank": rank, "parent": index and _slug(chain[index - 1][0])}
            described[name] = described.get(name, {}) | {
                key: value for key, value in about.items() if isinstance(value, str)
            }
    named = list(dict.fromkeys(_slug(chain[-1][0]) for chain in lineages))
    value = {"named": named, "all": list(described.values())} if named else None
    remarks = [(name, _TOO_MANY_RANKS) for name, chain in found.items() if chain is None]
    return Derived(value, remarks) if remarks else value


def scientific_name(genus: FieldValue, *rest: FieldValue) -> str | None:
    """A whole name from its parts, of which the second may repeat the first."""
    words = texts(genus)[:1]
    for part in texts(*rest):
        repeats = len(words) == 1 and part.casefold().startswith(words[0].casefold() + " ")
        if repeats:
            words.clear()
        words.append(part)
    return " ".join(words) or None


def sample_taxa(
    name: FieldValue, genus: FieldValue, epithet: FieldValue, below: FieldValue, species: FieldValue
) -> Taxa:
    """The taxon from its parts where they reach the species, and else from the whole name."""
    has_parts = genus and (epithet or species)
    return parts_taxa(genus, epithet or species, below) if has_parts else taxa(name) or parts_taxa(genus)


def parts_taxa(genus: FieldValue, species: FieldValue = None, below: FieldValue = None) -> Taxa:
    """The taxon for a genus, an epithet and a lower rank that are given apart, in any case."""
    epithet = " ".join(texts(species)[:1])
    if _WORD.fullmatch(epithet):
        epithet = epithet.lower()
    first = [name.capitalize() if name.isupper() else name for name in texts(genus)]
    if not first:
        return taxa(epithet) if epithet[:1].isupper() else None
    return taxa(scientific_name(first, epithet or "sp.", below if epithet else None))


@cached_when_short
def lineage(name: str) -> tuple[Taxon, ...] | None:
    """From the genus down to the taxon named; None for too many ranks. A lone word, such as "Wheat", has no rank."""
    words = re.sub(r"[×_]", lambda match: " x " if match[0] == "×" else " ", name).split()
    if name.isupper():
        words = [word.lower() for word in words]
    if not words:
        return ()
    if not _WORD.fullmatch(words[0]) or len(words[0]) < 2:
        return ((" ".join(words), None),)
    chain: list[Taxon] = [(words[0].capitalize(), "genus" if words[1:] else None)]
    rest = [word for word in words[1:2] if not word.startswith("(")] + words[2:]
    hybrid = rest[:1] in (["x"], ["X"])
    if rest[hybrid:] and _is_epithet(rest[hybrid]):
        species = f"{chain[0][0]} x {rest[1]}" if hybrid else f"{chain[0][0]} {rest[0]}"
        rest = rest[hybrid + 1 :]
        if "x" in rest[:-1]:
            return (chain[0], (" ".join([species, *rest]), "hybrid"))
        below = _below_species(species, rest)
        if below is None:
            return None
        chain += [(species, "species"), *below]
    return tuple(chain)


def _below_species(parent: str, words: list[str]) -> list[Taxon] | None:
    chain: list[Taxon] = []
    if words and _is_epithet(words[0]):
        return [(f"{parent} {words[0]}", None)]
    for word, following in pairwise(words):
        if (rank := _RANKS.get(word.rstrip("."))) and _is_epithet(following):
            if len(chain) == _MOST_RANKS_BELOW_SPECIES:
                return None
            parent = f"{parent} {rank[0]} {following}"
            chain.append((parent, rank[1]))
    return chain


def _is_epithet(word: str) -> bool:
    known = word in _NOT_EPITHETS or word in _RANKS
    return len(word) > 1 and word.islower() and not known and bool(_WORD.fullmatch(word))


def _slug(name: str) -> str:
    return name.replace(" ", "_") if name.strip(".") else "_" + name


DERIVERS: dict[str, Deriver] = {
    "parts_taxa": parts_taxa,
    "sample_taxa": sample_taxa,
    "scientific_name": scientific_name,
    "taxa": taxa,
}
