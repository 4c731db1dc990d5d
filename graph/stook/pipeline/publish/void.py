"""A graph in VoID: its classes, its properties, and the properties of each class, all with their counts."""

import hashlib
from collections.abc import Iterator
from functools import lru_cache

from stook.model.addresses import HUB, PROVENANCE_GRAPH, QUALITY_GRAPH, SHAPES_GRAPH, SHARED_GRAPH, VOCABULARY_GRAPH
from stook.model.terms import TermText, literal, typed
from stook.pipeline.publish.endpoint import named_graph
from stook.pipeline.publish.prefixed import Statement, of_classes
from stook.storage.ledger import tallies
from stook.storage.ledger.connection import Ledger

HUB_GRAPHS = {
    SHARED_GRAPH: ("Shared things", "The taxa, countries, institutes, languages and people that records link to."),
    PROVENANCE_GRAPH: ("Provenance", "The submissions that were published."),
    VOCABULARY_GRAPH: ("Vocabularies", "The terms and concepts that the hub comes with."),
    SHAPES_GRAPH: ("Shapes", "The shapes of the sources' profiles, and of the hub's own checks."),
    QUALITY_GRAPH: ("Quality", "The counts of each source's findings, and its completeness."),
}
"""The graphs that belong to no source, each with its name and description. The catalogue does not count itself."""

_DIGEST_DIGITS = 12


def void_owner(graph: str) -> str:
    return f"void {graph}"


def partitions_iri(graph: str) -> str:
    """What a graph's partitions are parts of. Those of a source are apart from it, to keep the catalogue short."""
    return graph if graph in HUB_GRAPHS else f"{HUB}partitions/{graph.rpartition('/')[2]}"


def describe_graph(ledger: Ledger, graph: str) -> Iterator[Statement]:
    subject, parts = f"<{graph}>", partitions_iri(graph)
    properties = tallies.counts(ledger, graph, "property")
    yield from named_graph(graph)
    if graph in HUB_GRAPHS:
        name, description = HUB_GRAPHS[graph]
        yield from of_classes(subject, "sd:Graph")
        yield subject, "rdfs:label", literal(name)
        yield subject, "rdfs:comment", literal(description)
    for term, count in properties.items():
        yield from _property_partition(subject, f"<{parts}#property-{_digest(term)}>", term, count)
    for term, count in tallies.counts(ledger, graph, "class").items():
        partition = f"<{parts}#class-{_digest(term)}>"
        yield subject, "void:classPartition", partition
        yield partition, "void:class", term
        yield partition, "void:entities", typed(count, "integer")
    for pair, count in tallies.counts(ledger, graph, "class property").items():
        own_class, term = pair.split(" ")
        whole = f"{parts}#class-{_digest(own_class)}"
        yield from _property_partition(f"<{whole}>", f"<{whole}-{_digest(term)}>", term, count)


def _property_partition(whole: TermText, partition: TermText, term: TermText, count: int) -> Iterator[Statement]:
    yield whole, "void:propertyPartition", partition
    yield partition, "void:property", term
    yield partition, "void:triples", typed(count, "integer")


@lru_cache(maxsize=4096)
def _digest(term: TermText) -> str:
    return hashlib.sha256(term.encode()).hexdigest()[:_DIGEST_DIGITS]
