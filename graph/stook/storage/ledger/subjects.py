"""The things that statements describe."""

from stook.model.predicates import WITHIN
from stook.model.terms import TermText
from stook.storage.ledger.connection import Ledger


def starting_with(ledger: Ledger, prefix: str, most: int) -> list[str]:
    # An IRI is stored in ASCII, in which DEL comes last.
    rows = ledger.execute(
        "SELECT DISTINCT substr(triple, 2, instr(triple, '>') - 2) FROM statements"
        " WHERE triple BETWEEN :start AND :start || char(127) ORDER BY triple LIMIT :most",
        {"start": f"<{prefix}", "most": most},
    )
    return [row[0] for row in rows]


def described(ledger: Ledger, subject: TermText, graph: str) -> str:
    """The statements of one graph about one subject, without its parts."""
    rows = ledger.execute(
        "SELECT DISTINCT triple FROM statements"
        " WHERE triple BETWEEN :subject || ' ' AND :subject || '!' AND graph = :graph ORDER BY triple",
        {"subject": subject, "graph": graph},
    )
    return "".join(row[0] for row in rows)


def graph_with(ledger: Ledger, triple: str) -> str:
    return str(ledger.execute("SELECT graph FROM statements WHERE triple = ?", (triple,)).fetchone()[0])


def within(ledger: Ledger, thing: TermText) -> list[TermText]:
    """All that is `stook:within` a thing. The conditions are spelled as in the index `statements_within`."""
    rows = ledger.execute(
        "SELECT substr(triple, 1, instr(triple, ' ') - 1) FROM statements"
        " WHERE instr(triple, ' <https://w3id.org/stook/terms/within> ') > 0"
        " AND substr(triple, instr(triple, ' <https://w3id.org/stook/terms/within> ')) = ?",
        (f" {WITHIN} {thing} .\n",),
    )
    return [row[0] for row in rows]
