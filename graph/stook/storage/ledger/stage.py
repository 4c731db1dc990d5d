"""Where accepted records wait, on disk, until the whole submission is judged."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from stook.storage.ledger import readings, sources
from stook.storage.ledger.connection import Ledger, run_script


class Difference(NamedTuple):
    added: int = 0
    changed: int = 0
    unchanged: int = 0
    removed: int = 0

    @property
    def matters(self) -> bool:
        return bool(self.added or self.changed or self.removed)


@dataclass(frozen=True)
class Stage:
    ledger: Ledger
    source: str | None
    """Without one, the records are compared with no others in the hub."""

    def place_of_key(self, key: str) -> str | None:
        return self._one("SELECT place FROM stage.documents WHERE key = ?", key)

    def place_of_mark(self, mark: str, unless_key: str | None) -> str | None:
        query = "SELECT place FROM stage.claims JOIN stage.documents USING (key) WHERE mark = ? AND key IS NOT ?"
        return self._one(query, mark, unless_key)

    def other_source_with(self, mark: str) -> str | None:
        query = "SELECT source FROM marks JOIN records ON id = record WHERE mark = ? AND source <> ?"
        return self._one(query, mark, self.source)

    def recall_source(self) -> bool:
        """Readies `recalled`. Returns whether there is anything to recall."""
        query = (
            "INSERT OR IGNORE INTO stage.known SELECT fingerprint, key, hash, memo FROM records"
            " WHERE source = ? AND hash NOTNULL AND fingerprint NOTNULL ORDER BY fingerprint"
        )
        return self.ledger.execute(query, (self.source,)).rowcount > 0

    def recalled(self, fingerprints: Sequence[bytes | None]) -> list[tuple[bytes, str, bytes, bytes]]:
        query = f"SELECT * FROM stage.known WHERE fingerprint IN ({', '.join('?' * len(fingerprints))})"
        return self.ledger.execute(query, fingerprints).fetchall()

    def put(
        self,
        key: str,
        place: str,
        marks: list[str],
        hash: bytes | None,
        document: bytes | None,
        memo: tuple[bytes, bytes] | None = None,
        reading: bytes | None = None,
    ) -> None:
        """A document that is known to be the one held need not be given, and then neither need its reading."""
        row = key, place, hash, *(memo or (None, None)), document, reading
        self.ledger.execute("INSERT OR REPLACE INTO stage.documents VALUES (?, ?, ?, ?, ?, ?, ?)", row)
        for mark in marks:
            self.ledger.execute("INSERT OR REPLACE INTO stage.claims VALUES (?, ?)", (mark, key))

    def withdraw(self, key: str) -> None:
        self.ledger.execute("DELETE FROM stage.documents WHERE key = ?", (key,))
        self.ledger.execute("DELETE FROM stage.spared WHERE key = ?", (key,))
        self.ledger.execute("INSERT OR IGNORE INTO stage.withdrawn VALUES (?)", (key,))

    def spare(self, key: str) -> None:
        """Keeps the held record of this key, though the submission has none that is acceptable."""
        query = "INSERT OR IGNORE INTO stage.spared SELECT ?1 WHERE ?1 NOT IN (SELECT key FROM stage.withdrawn)"
        self.ledger.execute(query, (key,))

    def spared(self) -> list[str]:
        """The held records that stay only because they were spared."""
        query = (
            "SELECT s.key FROM stage.spared s CROSS JOIN records r ON r.source = ? AND r.key = s.key"
            " WHERE r.hash NOTNULL AND s.key NOT IN (SELECT key FROM stage.documents)"
        )
        return [row[0] for row in self.ledger.execute(query, (self.source,))]

    def going(self, partial: bool) -> list[str]:
        """The keys of the held records that the submission would remove."""
        query = f"SELECT key {_going(partial)} ORDER BY key"
        return [row[0] for row in self.ledger.execute(query, {"source": self.source})]

    def difference(self, partial: bool) -> Difference:
        """How the staged records compare with those that the source holds."""
        staged, held, unchanged = self.ledger.execute(
            "SELECT count(*), count(r.hash), count(*) FILTER (WHERE r.hash = d.hash)"
            " FROM stage.documents d LEFT JOIN records r ON r.source = ? AND r.key = d.key",
            (self.source,),
        ).fetchone()
        (removed,) = self.ledger.execute(f"SELECT count(*) {_going(partial)}", {"source": self.source}).fetchone()
        return Difference(staged - held, held - unchanged, unchanged, removed)

    def accept(self, submission: int, partial: bool) -> None:
        """Makes the staged records the source's own, writing only those that differ."""
        shown = not sources.is_private(self.ledger, str(self.source))
        names = {"source": self.source, "submission": submission, "shown": shown}
        for statement in (
            "INSERT INTO records (source, key, fingerprint, memo)"
            " SELECT :source, key, fingerprint, memo FROM stage.documents WHERE true ORDER BY rowid"
            " ON CONFLICT (source, key) DO UPDATE SET fingerprint = excluded.fingerprint, memo = excluded.memo"
            " WHERE fingerprint IS NOT excluded.fingerprint OR memo IS NOT excluded.memo",
            "INSERT INTO versions (record, submission, previous, hash, document)"
            " SELECT r.id, :submission, r.version, d.hash, d.document"
            " FROM stage.documents d CROSS JOIN records r ON r.source = :source AND r.key = d.key"
            " WHERE r.hash IS NOT d.hash",
            f"INSERT INTO versions (record, submission, previous) SELECT id, :submission, version {_going(partial)}",
            "INSERT INTO swaps SELECT record, previous, id, :shown, :shown FROM versions WHERE submission = :submission"
            " ON CONFLICT (record) DO UPDATE SET new = excluded.new",
            "UPDATE records SET hash = v.hash, version = v.id, submission = :submission,"
            " was_public = was_public OR (:shown AND v.hash NOTNULL)"
            " FROM versions v WHERE v.submission = :submission AND v.record = records.id",
            # A memo may quote the record, of which nothing must outlive its last version.
            "UPDATE records SET fingerprint = NULL, memo = NULL"
            " WHERE id IN (SELECT record FROM versions WHERE submission = :submission AND hash ISNULL)",
        ):
            self.ledger.execute(statement, names)
        readings.accept_staged(self.ledger, str(self.source), submission)

    def _one(self, query: str, *values: str | None) -> str | None:
        row = self.ledger.execute(query, values).fetchone()
        return row[0] if row else None


def _going(partial: bool) -> str:
    """The held records that a submission removes. A partial one removes only those that it withdraws."""
    absent = (
        "FROM records WHERE source = :source AND hash NOTNULL AND key NOT IN (SELECT key FROM stage.documents)"
        " AND key NOT IN (SELECT key FROM stage.spared)"
    )
    if partial:
        return f"{absent} AND key IN (SELECT key FROM stage.withdrawn)"
    return absent


def empty_stage(ledger: Ledger, source: str | None) -> Stage:
    """Clears the stage that `staging` has attached, for a submission to this source."""
    for table in ("documents", "claims", "withdrawn", "spared", "known"):
        ledger.execute(f"DELETE FROM stage.{table}")
    return Stage(ledger, source)


@contextmanager
def staging(ledger: Ledger, path: Path | None) -> Iterator[None]:
    """Attaches the stage's tables to the ledger. Without a path, they are in SQLite's own temporary folder."""
    ledger.execute("ATTACH ? AS stage", (str(path or ""),))
    try:
        run_script(ledger, "stage")
        yield
    finally:
        ledger.execute("DETACH stage")
        if path:
            path.unlink(missing_ok=True)
