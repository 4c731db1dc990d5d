"""The main crops of `ontologies/crops.ttl`, by their common and their scientific names."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache

import pyoxigraph as ox

from stook.model import bundled
from stook.model.namespaces import SKOS, STOOK
from stook.profile.normalise.text import fold


@dataclass(frozen=True)
class Crop:
    iri: str
    names: tuple[str, ...]
    """Its common names, in all languages."""
    taxa: tuple[str, ...]


@cache
def crops() -> tuple[Crop, ...]:
    names: dict[str, list[str]] = defaultdict(list)
    taxa: dict[str, list[str]] = defaultdict(list)
    for quad in ox.parse(path=bundled.ONTOLOGIES / "crops.ttl"):
        if not isinstance(quad.subject, ox.NamedNode) or not isinstance(quad.object, ox.Literal):
            continue
        if quad.predicate.value in (SKOS + "prefLabel", SKOS + "altLabel"):
            names[quad.subject.value].append(quad.object.value)
        elif quad.predicate.value == STOOK + "cropTaxonName":
            taxa[quad.subject.value].append(quad.object.value)
    return tuple(Crop(iri, tuple(names[iri]), tuple(own)) for iri, own in taxa.items())


def common_name(text: str) -> str | None:
    """The vocabulary's spelling, if the text is a crop's common name in any case, with or without accents."""
    return _common_names().get(fold(text.replace("’", "'")))


def is_crop_taxon(name: str) -> bool:
    """Whether this is a crop's taxon, or the genus or species of one, in any case."""
    return name.lower() in _scientific_names()


def crops_grown_from(name: str) -> list[str]:
    """The IRIs of the crops that have this scientific name."""
    return _by_taxon().get(name.replace(" subsp. ", " "), [])


def crop_called(name: str) -> str | None:
    """The IRI of the crop that has this common name, if only one has."""
    found = [crop.iri for crop in crops() if fold(name) in map(fold, crop.names)] if common_name(name) else []
    return found[0] if len(found) == 1 else None


@cache
def _by_taxon() -> dict[str, list[str]]:
    found = defaultdict(list)
    for crop in crops():
        for taxon in crop.taxa:
            found[taxon.replace(" subsp. ", " ")].append(crop.iri)
    return dict(found)


@cache
def _common_names() -> dict[str, str]:
    return {fold(name): name for crop in crops() for name in crop.names}


@cache
def _scientific_names() -> frozenset[str]:
    found = set()
    for crop in crops():
        for taxon in crop.taxa:
            words = taxon.lower().split()
            found |= {words[0], " ".join(words[:2]), " ".join(words)}
    return frozenset(found)
