"""What each published graph holds and is about, counted. The counts follow each change."""

from collections import Counter
from typing import Literal

from stook.model.addresses import rebased
from stook.model.partitions import GraphCounts
from stook.model.terms import iri_of
from stook.storage.ledger.connection import Ledger

Kind = Literal["property", "class", "class property", "keyword", "country", "language", "year"]
Tally = Counter[tuple[Kind, str]]
"""Uses by their kind and their term. That of a class's property is the two, with a space between."""


def adjust(ledger: Ledger, graph: str, steps: Tally) -> None:
    rows = [(graph, kind, term, step) for (kind, term), step in steps.items() if step]
    ledger.executemany(
        "INSERT INTO tallies VALUES (?, ?, ?, ?) ON CONFLICT (graph, kind, term)"
        " DO UPDATE SET uses = uses + excluded.uses",
        rows,
    )
    ledger.executemany(
        "DELETE FROM tallies WHERE graph = ? AND kind = ? AND term = ? AND uses = 0",
        ((graph, kind, term) for graph, kind, term, step in rows if step < 0),
    )


def clear(ledger: Ledger) -> None:
    ledger.execute("DELETE FROM tallies")


def counts(ledger: Ledger, graph: str, kind: Kind) -> dict[str, int]:
    return dict(ledger.execute("SELECT term, uses FROM tallies WHERE graph = ? AND kind = ?", (graph, kind)))


def most_used(ledger: Ledger, graph: str, kind: Kind, most: int) -> list[str]:
    query = "SELECT term FROM tallies WHERE graph = ? AND kind = ? ORDER BY uses DESC, term LIMIT ?"
    return [row[0] for row in ledger.execute(query, (graph, kind, most))]


def by_graph(ledger: Ledger, base: str) -> dict[str, GraphCounts]:
    """Graphs and terms are IRIs under the given base."""
    found: dict[str, GraphCounts] = {}
    query = "SELECT graph, kind, term, uses FROM tallies WHERE kind IN ('property', 'class') ORDER BY graph, kind, term"
    for graph, kind, term, uses in ledger.execute(query):
        own = found.setdefault(iri_of(rebased(f"<{graph}>", base)), GraphCounts(properties={}, classes={}))
        own["classes" if kind == "class" else "properties"][iri_of(rebased(term, base))] = uses
    return found


def changed_graphs(ledger: Ledger) -> set[str]:
    """Those whose statements the open transaction has touched."""
    return {row[0] for row in ledger.execute("SELECT DISTINCT graph FROM touched")}


def changed_sources(ledger: Ledger) -> set[str]:
    """Those whose records the open transaction swaps."""
    query = "SELECT DISTINCT source FROM swaps CROSS JOIN records r ON r.id = swaps.record"
    return {row[0] for row in ledger.execute(query)}
