"""The SKOS vocabularies and term definitions in `ontologies/`."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache, lru_cache

import pyoxigraph as ox

from stook.model import bundled, terms
from stook.model.namespaces import SKOS, STOOK


@dataclass(frozen=True)
class Concept:
    iri: str
    label: str
    notation: str
    spellings: tuple[str, ...]
    """Every label, notation and matching IRI by which a provider may mean the concept."""
    phrases: tuple[str, ...]
    """Its hidden labels."""
    same_as: tuple[str, ...]
    close_to: tuple[str, ...]


@cache
def bundled_triples() -> str:
    """Everything in `ontologies/` as sorted N-Triples."""
    triples = {
        f"{quad.triple} .\n" for path in sorted(bundled.ONTOLOGIES.glob("*.ttl")) for quad in ox.parse(path=path)
    }
    return terms.as_stored("".join(sorted(triples)))


@cache
def _descriptions() -> dict[str, dict[str, list[str]]]:
    found: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    said = [
        (terms.iri_of(subject), terms.iri_of(predicate).removeprefix(SKOS), terms.parse_term(value))
        for subject, predicate, value in terms.split(bundled_triples())
        if predicate.startswith("<" + SKOS)
    ]
    # English comes first, so that it gives a concept its label.
    for iri, kind, value in sorted(said, key=lambda each: each[2].language not in (None, "en")):
        found[iri][kind].append(value.text)
    return dict(found)


@lru_cache(maxsize=8192)
def concept(iri: str) -> Concept | None:
    about = _descriptions().get(iri)
    if about is None or not about["prefLabel"]:
        return None
    kinds = ("notation", "prefLabel", "altLabel", "hiddenLabel", "exactMatch")
    spellings = tuple(text for kind in kinds for text in about[kind])
    return Concept(
        iri=iri,
        label=about["prefLabel"][0],
        notation=spellings[0],
        spellings=spellings,
        phrases=tuple(about["hiddenLabel"]),
        same_as=tuple(about["exactMatch"]),
        close_to=tuple(about["closeMatch"]),
    )


def concepts_in(scheme: str) -> list[Concept]:
    members = (iri for iri, about in _descriptions().items() if scheme in about["inScheme"])
    return [found for iri in members if (found := concept(iri))]


@cache
def phrases(name: str) -> frozenset[str]:
    """The hidden labels of one of Stook's own concepts."""
    return frozenset(_descriptions()[STOOK + name]["hiddenLabel"])
