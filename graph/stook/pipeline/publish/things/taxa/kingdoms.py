"""Kingdoms, whichever list or record names them. Their words are in `ontologies/taxon-words.ttl`."""

from functools import cache

from stook.model.vocabulary import phrases

PLANTS, ANIMALS, FUNGI, PROTISTS = "plants", "animals", "fungi", "protists"
_KINGDOMS = (PLANTS, ANIMALS, FUNGI, PROTISTS, "bacteria", "archaea", "viruses")
# Algae and moulds are plants and fungi to some, and protists to others.
_OVERLAPPING = ({PLANTS, PROTISTS}, {FUNGI, PROTISTS})


def kingdom_named(name: str) -> str:
    """It is empty for any other word, such as RARe's "Consortium"."""
    return _by_word().get(name.lower(), "")


def kingdom_of(names: list[str]) -> str:
    """Of a taxon, from its ancestors' names, the highest first: there is also an insect called Bacteria."""
    found = next(filter(None, map(kingdom_named, names)), "")
    return found or (PROTISTS if "Eukaryota" in names else "")


def may_be_the_same(one: str, other: str) -> bool:
    return not one or not other or one == other or {one, other} in _OVERLAPPING


@cache
def _by_word() -> dict[str, str]:
    return {word: kingdom for kingdom in _KINGDOMS for word in phrases(f"namesOf{kingdom.title()}")}
