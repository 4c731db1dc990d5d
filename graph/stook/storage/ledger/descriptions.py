"""Finding what the ledger says of one thing, and where a record came from."""

from collections.abc import Iterator

from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.readings import KeptRecord

_SUBJECT = "substr(triple, 2, instr(triple, '>') - 2)"
_WITHOUT_FRAGMENT = f"substr({_SUBJECT}, 1, instr({_SUBJECT} || '#', '#') - 1)"


def described(ledger: Ledger) -> Iterator[str]:
    """The IRI of each thing that statements are about, be it only in its parts."""
    return (row[0] for row in ledger.execute(f"SELECT DISTINCT {_WITHOUT_FRAGMENT} FROM statements"))


def described_by(ledger: Ledger, owner: str) -> set[str]:
    rows = ledger.execute(f"SELECT DISTINCT {_WITHOUT_FRAGMENT} FROM statements WHERE owner = ?", (owner,))
    return {row[0] for row in rows}


def with_predicate(ledger: Ledger, predicate: str) -> Iterator[str]:
    query = "SELECT DISTINCT triple FROM statements WHERE instr(triple, ?) = instr(triple, ' ')"
    return (row[0] for row in ledger.execute(query, (f" {predicate} ",)))


def any_under(ledger: Ledger, start: str) -> bool:
    """Whether a statement is about something whose IRI starts so."""
    query = "SELECT 1 FROM statements WHERE triple BETWEEN ?1 AND ?1 || char(1114111) LIMIT 1"
    return bool(ledger.execute(query, (f"<{start}",)).fetchone())


def graphs_with(ledger: Ledger, predicate: str) -> set[str]:
    query = "SELECT graph FROM tallies WHERE kind = 'property' AND term = ?"
    return {row[0] for row in ledger.execute(query, (predicate,))}


def owners(ledger: Ledger, kind: str) -> set[str]:
    """The owners of statements whose names start with a word."""
    query = "SELECT DISTINCT owner FROM statements WHERE owner BETWEEN ?1 || ' ' AND ?1 || '!'"
    return {row[0] for row in ledger.execute(query, (kind,))}


def kept_record(ledger: Ledger, source: str, key: str) -> KeptRecord | None:
    row = ledger.execute(
        "SELECT r.key, v.document, s.profile_version, fields, place FROM records r"
        " JOIN versions v ON v.id = r.version JOIN submissions s ON s.id = v.submission"
        " LEFT JOIN readings ON readings.version = v.id LEFT JOIN places ON places.record = r.id"
        " WHERE r.source = ? AND r.key = ? AND r.hash NOTNULL",
        (source, key),
    ).fetchone()
    return KeptRecord(*row) if row else None


def latest_published(ledger: Ledger, source: str) -> int | None:
    query = "SELECT id FROM submissions WHERE source = ? AND status = 'published' AND kept ORDER BY id DESC LIMIT 1"
    row = ledger.execute(query, (source,)).fetchone()
    return int(row[0]) if row else None
