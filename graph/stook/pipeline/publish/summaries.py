"""Keeps the catalogue's summaries of graphs up to date. Only the graphs that a change affects are described again."""

from stook.model.addresses import CATALOG, HUB, source_iri
from stook.model.terms import iri_of
from stook.pipeline.publish.coverage import describe_coverage
from stook.pipeline.publish.endpoint import describe_endpoint
from stook.pipeline.publish.prefixed import as_triples
from stook.pipeline.publish.void import HUB_GRAPHS, describe_graph, void_owner
from stook.storage.ledger import sources, statements, tallies
from stook.storage.ledger.connection import Ledger

_SOURCES = f"{HUB}sources/"


def summarise(ledger: Ledger, afresh: bool) -> None:
    """Call this once the other graphs are counted, and the sources are described."""
    described = map(iri_of, statements.subjects(ledger, CATALOG, only_touched=not afresh))
    graphs = tallies.changed_graphs(ledger) | set(map(source_iri, tallies.changed_sources(ledger)))
    graphs |= {iri.partition("#")[0] for iri in described if iri.startswith(_SOURCES)}
    for graph in graphs | (HUB_GRAPHS.keys() if afresh else set()):
        if graph in HUB_GRAPHS:
            statements.restate(ledger, void_owner(graph), CATALOG, as_triples(describe_graph(ledger, graph)))
        elif graph.startswith(_SOURCES):
            _summarise_source(ledger, graph)
    statements.restate(ledger, "endpoint", CATALOG, describe_endpoint())


def _summarise_source(ledger: Ledger, graph: str) -> None:
    source = sources.find(ledger, graph.removeprefix(_SOURCES))
    void = coverage = ""
    if source and not source.private:
        void, coverage = as_triples(describe_graph(ledger, graph)), as_triples(describe_coverage(ledger, source))
    statements.restate(ledger, void_owner(graph), CATALOG, void)
    statements.restate(ledger, f"coverage {graph}", CATALOG, coverage)
