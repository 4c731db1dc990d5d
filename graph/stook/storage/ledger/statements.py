"""Published triples that belong to no single record. Each is in the graph once, however many own it."""

from collections.abc import Iterator, Mapping

from stook.model import terms
from stook.model.terms import TermText
from stook.storage.ledger.connection import Ledger

# A space follows each term, and "!" is the next character.
_STARTS_WITH = "triple BETWEEN :start || ' ' AND :start || '!'"


def restate(ledger: Ledger, owner: str, graph: str, triples: str) -> set[str]:
    """Makes these triples all that an owner says. Returns those that it has gained or lost."""
    wanted = set(terms.lines(triples))
    held = set(owned(ledger, owner))
    adjust(ledger, owner, graph, dict.fromkeys(wanted - held, 1) | dict.fromkeys(held - wanted, -1))
    return wanted ^ held


def adjust(ledger: Ledger, owner: str, graph: str, uses: Mapping[str, int]) -> None:
    """Counts uses of triples up or down; a triple that its owner no longer uses goes."""
    ledger.executemany(
        "INSERT INTO statements VALUES (?, ?, ?, ?) ON CONFLICT (triple, graph, owner)"
        " DO UPDATE SET uses = uses + excluded.uses",
        ((triple, graph, owner, step) for triple, step in uses.items() if step),
    )
    ledger.executemany(
        "DELETE FROM statements WHERE triple = ? AND graph = ? AND owner = ? AND uses = 0",
        ((triple, graph, owner) for triple, step in uses.items() if step),
    )


def owned(ledger: Ledger, owner: str) -> Iterator[str]:
    return (row[0] for row in ledger.execute("SELECT triple FROM statements WHERE owner = ?", (owner,)))


def about(ledger: Ledger, iri: str) -> str:
    """The triples about a thing and the parts under its IRI."""
    rows = ledger.execute(
        "SELECT DISTINCT triple FROM statements"
        " WHERE triple BETWEEN :iri || '>' AND :iri || '?' OR triple BETWEEN :iri || '#' AND :iri || '$'",
        {"iri": f"<{iri}"},
    )
    return "".join(sorted((row[0] for row in rows), key=lambda triple: not triple.startswith(f"<{iri}>")))


def said_by_others(ledger: Ledger, subject: TermText, graph: str, owner: str) -> str:
    """The triples about a subject that have any other owner than this one."""
    query = f"SELECT DISTINCT triple FROM statements WHERE {_STARTS_WITH} AND graph = :graph AND +owner <> :owner"
    return "".join(row[0] for row in ledger.execute(query, {"start": subject, "graph": graph, "owner": owner}))


def objects(ledger: Ledger, subject: TermText, predicate: TermText) -> list[TermText]:
    query = f"SELECT DISTINCT triple FROM statements WHERE {_STARTS_WITH}"
    rows = ledger.execute(query, {"start": f"{subject} {predicate}"})
    return [value for _, _, value in terms.split("".join(row[0] for row in rows))]


def subjects(ledger: Ledger, graph: str, only_touched: bool) -> set[TermText]:
    """Those of a graph's statements: all, or those that the open transaction has touched."""
    query = (
        f"SELECT DISTINCT substr(triple, 1, instr(triple, ' ') - 1) FROM {'touched' if only_touched else 'statements'}"
    )
    return {row[0] for row in ledger.execute(f"{query} WHERE graph = ?", (graph,))}


def everything(ledger: Ledger) -> Iterator[tuple[str, str]]:
    """Each triple with its graph. Those of one subject come together."""
    return ledger.execute("SELECT DISTINCT triple, graph FROM statements ORDER BY triple, graph")


def count(ledger: Ledger) -> int:
    return int(ledger.execute("SELECT count(*) FROM statements").fetchone()[0])


def changed(ledger: Ledger, now_held: bool) -> Iterator[tuple[str, str]]:
    """The triples, with their graphs, that the open transaction has brought in, or taken out."""
    return ledger.execute(
        "SELECT triple, graph FROM touched t WHERE held <> :now"
        " AND :now = EXISTS (SELECT 1 FROM statements s WHERE s.triple = t.triple AND s.graph = t.graph)",
        {"now": now_held},
    )
