"""What the ledger keeps so that a record can be judged again: its fields as they were read, and where it stood."""

from collections.abc import Iterator
from typing import NamedTuple

from stook.storage.ledger.connection import Ledger

_STAGED = "stage.documents d CROSS JOIN records r ON r.source = :source AND r.key = d.key"


class KeptRecord(NamedTuple):
    key: str
    document: bytes
    profile_version: str
    """That of the profile which made the document."""
    reading: bytes | None
    place: str | None


def live(ledger: Ledger, source: str) -> Iterator[KeptRecord]:
    """A source's records, in the order in which they first came."""
    numbers = ledger.execute("SELECT id FROM records WHERE source = ? AND hash NOTNULL ORDER BY id", (source,))
    query = (
        "SELECT r.key, v.document, s.profile_version, fields, place FROM records r"
        " JOIN versions v ON v.id = r.version JOIN submissions s ON s.id = v.submission"
        " LEFT JOIN readings ON readings.version = v.id LEFT JOIN places ON places.record = r.id WHERE r.id = ?"
    )
    return (KeptRecord(*ledger.execute(query, number).fetchone()) for number in numbers)


def stage_earlier(ledger: Ledger, source: str, submission: int) -> None:
    """Gives each staged record the reading that it had after a submission, for a rollback to that state."""
    ledger.execute(
        "UPDATE stage.documents SET reading = fields FROM ("
        "  SELECT r.key AS earlier_key, fields FROM ("
        "    SELECT record, min(v.id), previous FROM submissions s CROSS JOIN versions v ON v.submission = s.id"
        "    WHERE s.source = ? AND s.id > ? GROUP BY record"
        "  ) CROSS JOIN records r ON r.id = record CROSS JOIN readings ON readings.version = previous"
        ") WHERE key = earlier_key",
        (source, submission),
    )


def accept_staged(ledger: Ledger, source: str, submission: int) -> None:
    """A record may be read differently, or stand elsewhere, though its document is unchanged."""
    names = {"source": source, "submission": submission}
    for statement in (
        f"INSERT INTO readings SELECT r.version, d.reading FROM {_STAGED} WHERE d.reading NOTNULL"
        " ON CONFLICT (version) DO UPDATE SET fields = excluded.fields WHERE fields <> excluded.fields",
        "DELETE FROM places WHERE record IN"
        " (SELECT record FROM versions WHERE submission = :submission AND previous NOTNULL)",
        f"INSERT INTO places SELECT r.id, d.place FROM {_STAGED} WHERE d.place <> ''"
        " ON CONFLICT (record) DO UPDATE SET place = excluded.place WHERE place <> excluded.place",
        # Counting reads the whole source, so it is done only where some record may lack its reading.
        "UPDATE sources SET awaiting_submission = ("
        "  SELECT count(*) FROM records WHERE source = :source AND hash NOTNULL"
        "  AND NOT EXISTS (SELECT 1 FROM readings WHERE readings.version = records.version)"
        ") WHERE name = :source AND (awaiting_submission"
        "  OR EXISTS (SELECT 1 FROM stage.documents WHERE document NOTNULL AND reading ISNULL))",
    ):
        ledger.execute(statement, names)
