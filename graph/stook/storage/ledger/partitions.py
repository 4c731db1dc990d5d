"""The published triples of each graph, counted by property and by class. The counts follow each change."""

import re
from collections import Counter

from stook.model.addresses import rebased
from stook.model.partitions import GraphCounts
from stook.model.terms import TYPE, iri_of
from stook.storage.ledger.connection import Ledger

_PREDICATE = re.compile(r"<[^>]*> (<[^>]*>) .*\n")
_CLASS = re.compile(f"> {re.escape(TYPE)} (<[^>]*>) \\.\n")


Tally = Counter[tuple[str, str]]
"""Triples by the kind of partition and its term."""


def tally(triples: str) -> Tally:
    found: Tally = Counter()
    for kind, pattern in (("properties", _PREDICATE), ("classes", _CLASS)):
        found.update({(kind, term): count for term, count in Counter(pattern.findall(triples)).items()})
    return found


def adjust(ledger: Ledger, graph: str, removed: str, added: str) -> None:
    steps = tally(added)
    steps.subtract(tally(removed))
    ledger.executemany(
        "INSERT INTO partitions VALUES (?, ?, ?, ?) ON CONFLICT (graph, kind, term)"
        " DO UPDATE SET triples = triples + excluded.triples",
        ((graph, kind, term, step) for (kind, term), step in steps.items() if step),
    )
    ledger.execute("DELETE FROM partitions WHERE graph = ? AND triples = 0", (graph,))


def clear(ledger: Ledger) -> None:
    ledger.execute("DELETE FROM partitions")


def by_graph(ledger: Ledger, base: str) -> dict[str, GraphCounts]:
    """Graphs and terms are IRIs under the given base."""
    counts: dict[str, GraphCounts] = {}
    for graph, kind, term, triples in ledger.execute("SELECT * FROM partitions"):
        own = counts.setdefault(iri_of(rebased(f"<{graph}>", base)), GraphCounts(properties={}, classes={}))
        own["classes" if kind == "classes" else "properties"][iri_of(rebased(term, base))] = triples
    return counts
