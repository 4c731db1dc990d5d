"""What was submitted when and by whom, and what came of it."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields, replace
from typing import Any

from stook.errors import NotFoundError
from stook.ledger.connection import Ledger, now
from stook.ledger.sources import SourceEntry


@dataclass(frozen=True)
class PastSubmission:
    """A submission in a source's history."""

    number: int
    source: str
    action: str
    """ingest, harvest, rollback or remove."""
    status: str
    at: str
    who: str
    profile: str
    profile_version: str
    files: list[tuple[str, str]]
    """Each file's name and SHA-256."""
    counts: dict[str, int]
    levels: dict[str, int]
    """The number of findings at each level."""
    completeness: dict[str, float]


_COLUMNS = [field.name for field in fields(PastSubmission)][1:]
_AS_JSON = ("files", "counts", "levels", "completeness")
_SELECT = f"SELECT id, {', '.join(_COLUMNS)} FROM submissions WHERE kept"


def add(ledger: Ledger, submission: PastSubmission, findings: Iterable[bytes]) -> PastSubmission:
    """Returns the submission with its number."""
    values = [
        json.dumps(getattr(submission, name)) if name in _AS_JSON else getattr(submission, name) for name in _COLUMNS
    ]
    insert = f"INSERT INTO submissions ({', '.join(_COLUMNS)}) VALUES ({', '.join('?' * len(values))})"
    number = ledger.execute(insert, values).lastrowid or 0
    ledger.executemany("INSERT INTO findings VALUES (?, ?)", ((number, chunk) for chunk in findings))
    return replace(submission, number=number)


def history(ledger: Ledger, source: str | None) -> list[PastSubmission]:
    """The newest first."""
    rows = ledger.execute(f"{_SELECT} AND (?1 ISNULL OR source = ?1) ORDER BY id DESC", (source,))
    return [_recorded(row) for row in rows]


def get(ledger: Ledger, source: str, number: int) -> PastSubmission:
    row = ledger.execute(f"{_SELECT} AND source = ? AND id = ?", (source, min(max(number, 0), 2**62))).fetchone()
    if row is None:
        raise NotFoundError(f"the kept history of {source} has no submission {number}")
    return _recorded(row)


def findings(ledger: Ledger, number: int) -> Iterator[bytes]:
    return (
        row[0] for row in ledger.execute("SELECT chunk FROM findings WHERE submission = ? ORDER BY rowid", (number,))
    )


def forget(ledger: Ledger, number: int) -> None:
    """Drops the findings of a submission, and the versions that it replaced."""
    ledger.execute("DELETE FROM versions WHERE id IN (SELECT previous FROM versions WHERE submission = ?)", (number,))
    ledger.execute("DELETE FROM findings WHERE submission = ?", (number,))
    ledger.execute("UPDATE submissions SET kept = 0, files = '[]' WHERE id = ?", (number,))


def redate_records(ledger: Ledger, source: SourceEntry) -> None:
    """Gives a source's records the present as their datestamp, by an entry that is in no history."""
    entry = PastSubmission(
        0, source.name, "show", "published", now(), "", source.profile, source.profile_version, [], {}, {}, {}
    )
    number = add(ledger, entry, ()).number
    forget(ledger, number)
    ledger.execute("UPDATE records SET submission = ? WHERE source = ? AND hash NOTNULL", (number, source.name))


def latest(ledger: Ledger) -> int:
    return int(ledger.execute("SELECT coalesce(max(id), 0) FROM submissions").fetchone()[0])


def stamp_after(ledger: Ledger, submission: int) -> None:
    ledger.execute("UPDATE submissions SET at = ? WHERE id > ?", (now(), submission))


def _recorded(row: Any) -> PastSubmission:
    values = {
        name: json.loads(value) if name in _AS_JSON else value for name, value in zip(_COLUMNS, row[1:], strict=True)
    }
    values["files"] = [tuple(file) for file in values["files"]]
    return PastSubmission(row[0], **values)
