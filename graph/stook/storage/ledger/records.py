"""The records that a hub holds, and those that the open transaction swaps."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from stook.model.documents import NO_DOCUMENT, Document
from stook.storage.ledger.connection import Ledger

Marked = tuple[str, int]
"""A mark, and the number of a record that has it."""


class Held(NamedTuple):
    id: int
    source: str
    key: str
    document: Document | None
    """None for a record that was removed."""


class Swap(NamedTuple):
    id: int
    source: str
    key: str
    old: Document
    new: Document
    """NO_DOCUMENT stands on the side where the record is absent."""
    was_shown: bool = True
    is_shown: bool = True

    @property
    def shown(self) -> tuple[Document, Document]:
        """Before and after, as the public sees it."""
        return self.old if self.was_shown else NO_DOCUMENT, self.new if self.is_shown else NO_DOCUMENT


_HELD = "SELECT r.id, r.source, r.key, v.document FROM records r JOIN versions v ON v.id = r.version"


def find(ledger: Ledger, source: str, key: str) -> Held | None:
    row = ledger.execute(f"{_HELD} WHERE r.source = ? AND r.key = ?", (source, key)).fetchone()
    return _held(row) if row else None


def by_number(ledger: Ledger, record: int) -> Held:
    return _held(ledger.execute(f"{_HELD} WHERE r.id = ?", (record,)).fetchone())


def address(ledger: Ledger, record: int) -> tuple[str, str]:
    """A record's source and key."""
    source, key = ledger.execute("SELECT source, key FROM records WHERE id = ?", (record,)).fetchone()
    return source, key


def _held(row: tuple[int, str, str, bytes | None]) -> Held:
    number, source, key, packed = row
    return Held(number, source, key, Document.unpack(packed) if packed else None)


def live(ledger: Ledger, source: str) -> Iterator[tuple[int, str, Document]]:
    """A source's records in the order of their keys, each with its number and key."""
    for row in ledger.execute(f"{_HELD} WHERE r.source = ? AND r.hash NOTNULL ORDER BY r.key", (source,)):
        yield row[0], row[2], Document.unpack(row[3])


def live_count(ledger: Ledger, source: str) -> int:
    """The source's own count lags behind while it is being published."""
    return int(
        ledger.execute("SELECT count(*) FROM records WHERE source = ? AND hash NOTNULL", (source,)).fetchone()[0]
    )


def dated_keys(ledger: Ledger, source: str, start: int, most: int) -> list[tuple[str, str]]:
    """A stretch of a source's keys, each with the time of its record's last change."""
    query = (
        "SELECT key, (SELECT at FROM submissions WHERE id = submission) FROM records"
        " WHERE source = ? AND hash NOTNULL ORDER BY key LIMIT ? OFFSET ?"
    )
    return ledger.execute(query, (source, most, start)).fetchall()


def swap_count(ledger: Ledger) -> int:
    return int(ledger.execute("SELECT count(*) FROM swaps").fetchone()[0])


def swaps(ledger: Ledger, every: int = 1) -> Iterator[Swap]:
    """With `every` above one, a sample. The records' numbers are scrambled for it, by Knuth's multiplicative hash."""
    return _swaps(ledger, "(s.record * 2654435761 / 65536) % ? = 0", every)


def swaps_of_shown(ledger: Ledger) -> Iterator[Swap]:
    """Those of records that the public had before."""
    return _swaps(ledger, "s.old NOTNULL AND was_shown")


def _swaps(ledger: Ledger, condition: str, *values: int) -> Iterator[Swap]:
    rows = ledger.execute(
        "SELECT r.id, r.source, r.key, old.document, new.document, was_shown, is_shown"
        " FROM swaps s CROSS JOIN records r ON r.id = s.record"
        " LEFT JOIN versions old ON old.id = s.old LEFT JOIN versions new ON new.id = s.new"
        f" WHERE {condition}",
        values,
    )
    for number, source, key, old, new, was_shown, is_shown in rows:
        yield Swap(number, source, key, _document(old), _document(new), was_shown=was_shown, is_shown=is_shown)


def show(ledger: Ledger, source: str, shown: bool) -> None:
    """Brings a source's records into the next generation, or takes them out."""
    ledger.execute(
        "INSERT INTO swaps SELECT id, version, version, NOT :shown, :shown FROM records"
        " WHERE source = :source AND hash NOTNULL ON CONFLICT (record) DO UPDATE SET is_shown = :shown",
        {"source": source, "shown": shown},
    )
    if shown:
        ledger.execute("UPDATE records SET was_public = 1 WHERE source = ? AND hash NOTNULL", (source,))


def forget_were_public(ledger: Ledger, source: str) -> None:
    """Keeps the removal of a source's records from being told, as a notice would name them."""
    ledger.execute("UPDATE records SET was_public = 0 WHERE source = ?", (source,))


def erase_unpublished(ledger: Ledger, source: str) -> None:
    """Leaves no sign of those records of a removed source that the public was not told of."""
    unpublished = "FROM records WHERE source = ? AND NOT was_public"
    ledger.execute(f"DELETE FROM versions WHERE id IN (SELECT version {unpublished})", (source,))
    ledger.execute(f"DELETE {unpublished}", (source,))


def outdate(ledger: Ledger, records: Iterable[int | None]) -> None:
    ledger.executemany("INSERT OR IGNORE INTO outdated VALUES (?)", [(record,) for record in records if record])


def outdate_source(ledger: Ledger, source: str) -> None:
    ledger.execute("INSERT OR IGNORE INTO outdated SELECT id FROM records WHERE source = ? AND hash NOTNULL", (source,))


def outdated(ledger: Ledger) -> Iterator[int]:
    """The records whose search entries the open transaction affects, with the representatives that stand for them."""
    rows = ledger.execute(
        "WITH touched AS (SELECT record FROM swaps WHERE was_shown OR is_shown UNION SELECT record FROM outdated)"
        " SELECT record FROM touched UNION SELECT representative FROM touched CROSS JOIN duplicates USING (record)"
    )
    return (row[0] for row in rows)


def between(ledger: Ledger, source: str, start: int, end: int) -> Iterator[Swap]:
    """The records that differ between a source's states after two submissions, by key."""
    rows = ledger.execute(
        "SELECT r.id, r.key, old.document, new.document FROM ("
        "  SELECT record AS number, min(v.id) AS first, max(v.id) AS last FROM submissions s CROSS JOIN versions v"
        "  ON v.submission = s.id WHERE s.source = ? AND s.id > ? AND s.id <= ? GROUP BY record"
        ") CROSS JOIN records r ON r.id = number CROSS JOIN versions new ON new.id = last"
        " LEFT JOIN versions old ON old.id = (SELECT previous FROM versions WHERE id = first)"
        " WHERE old.hash IS NOT new.hash ORDER BY r.key",
        (source, start, end),
    )
    return (Swap(number, source, key, _document(old), _document(new)) for number, key, old, new in rows)


def change_marks(ledger: Ledger, touched: set[str], removed: list[Marked], added: list[Marked]) -> None:
    ledger.executemany("INSERT OR IGNORE INTO touched_marks VALUES (?)", ((mark,) for mark in sorted(touched)))
    ledger.executemany("DELETE FROM marks WHERE mark = ? AND record = ?", removed)
    ledger.executemany("INSERT OR IGNORE INTO marks VALUES (?, ?)", sorted(added))


def _document(packed: bytes | None) -> Document:
    return Document.unpack(packed) if packed else NO_DOCUMENT
