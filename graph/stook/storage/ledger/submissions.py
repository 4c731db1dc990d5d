"""What was submitted when and by whom, and what came of it."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import PurePath

from stook.model.errors import NotFoundError
from stook.model.system_user import public_name
from stook.model.values import Json
from stook.storage.ledger.connection import Ledger, now
from stook.storage.ledger.sources import SourceEntry, is_private


@dataclass(frozen=True)
class PastSubmission:
    """A submission in a source's history."""

    number: int
    source: str
    action: str
    """ingest, harvest, reprocess, rollback or remove."""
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
# SQLite refuses what does not fit in 64 bits.
_LARGEST_NUMBER = 2**63 - 1
_AS_JSON = ("files", "counts", "levels", "completeness")
_SELECT = f"SELECT id, {', '.join(_COLUMNS)} FROM submissions WHERE kept"


def changes_records(submission: PastSubmission) -> bool:
    changed = any(submission.counts.get(kind) for kind in ("added", "changed", "removed"))
    return submission.status == "published" and (changed or submission.action == "remove")


def add(ledger: Ledger, submission: PastSubmission, findings: Iterable[bytes], shows_files: bool) -> PastSubmission:
    """Returns the submission with its number. `shows_files` says whether the public may know its files' names."""
    values = {name: getattr(submission, name) for name in _COLUMNS}
    values |= {name: json.dumps(values[name]) for name in _AS_JSON}
    values |= {"agent": public_name(submission.who), "shows_files": shows_files}
    values["in_private"] = is_private(ledger, submission.source)
    insert = f"INSERT INTO submissions ({', '.join(values)}) VALUES (:{', :'.join(values)})"
    number = ledger.execute(insert, values).lastrowid or 0
    ledger.executemany("INSERT INTO findings VALUES (?, ?)", ((number, chunk) for chunk in findings))
    return replace(submission, number=number)


def as_published(ledger: Ledger, submission: PastSubmission) -> PastSubmission:
    """The submission without what the public is not told."""
    query = "SELECT agent, shows_files FROM submissions WHERE id = ?"
    agent, shows_files = ledger.execute(query, (submission.number,)).fetchone()
    # A file is named by its path where two have one name, and a path may name the system user.
    files = [(PurePath(name).name, digest) for name, digest in submission.files if shows_files]
    return replace(submission, who=agent, files=files)


def made_in_private(ledger: Ledger, source: str, after: int) -> list[PastSubmission]:
    """Those of a source's later submissions that were made while it was private."""
    rows = ledger.execute(f"{_SELECT} AND source = ? AND id > ? AND in_private ORDER BY id", (source, after))
    return [_recorded(row) for row in rows]


def set_aside(ledger: Ledger, source: str, aside: bool) -> None:
    """Hides a removed source's history from providers, or gives it back."""
    ledger.execute("UPDATE submissions SET set_aside = ? WHERE source = ? AND kept", (aside, source))


def those_set_aside(ledger: Ledger, source: str) -> list[int]:
    """Their numbers, the oldest first."""
    rows = ledger.execute("SELECT id FROM submissions WHERE source = ? AND kept AND set_aside ORDER BY id", (source,))
    return [row[0] for row in rows]


def history(ledger: Ledger, source: str | None) -> list[PastSubmission]:
    """The newest first."""
    rows = ledger.execute(f"{_SELECT} AND (?1 ISNULL OR source = ?1) ORDER BY id DESC", (source,))
    return [_recorded(row) for row in rows]


def get(ledger: Ledger, source: str, number: int) -> PastSubmission:
    row = ledger.execute(
        f"{_SELECT} AND source = ? AND id = ?", (source, min(max(number, 0), _LARGEST_NUMBER))
    ).fetchone()
    if row is None:
        raise NotFoundError(f"the kept history of {source} has no submission {number}")
    return _recorded(row)


def findings(ledger: Ledger, number: int) -> Iterator[bytes]:
    return (
        row[0] for row in ledger.execute("SELECT chunk FROM findings WHERE submission = ? ORDER BY rowid", (number,))
    )


def forget(ledger: Ledger, number: int) -> None:
    """Takes a submission out of the history, with its findings and the versions that it replaced."""
    forget_replaced(ledger, number)
    ledger.execute("DELETE FROM findings WHERE submission = ?", (number,))
    ledger.execute("UPDATE submissions SET kept = 0, files = '[]' WHERE id = ?", (number,))


def forget_replaced(ledger: Ledger, number: int) -> None:
    ledger.execute("DELETE FROM versions WHERE id IN (SELECT previous FROM versions WHERE submission = ?)", (number,))


def redate_records(ledger: Ledger, source: SourceEntry, removed_too: bool = False) -> None:
    """Gives a source's records the present as their datestamp, by an entry that is in no history."""
    number = ledger.execute(
        "INSERT INTO submissions (source, status, at, profile, profile_version, counts, action, kept)"
        " VALUES (?, 'published', ?, ?, ?, '{}', 'redate', 0)",
        (source.name, now(), source.profile, source.profile_version),
    ).lastrowid
    update = "UPDATE records SET submission = ? WHERE source = ? AND (? OR hash NOTNULL)"
    ledger.execute(update, (number, source.name, removed_too))


def latest(ledger: Ledger) -> int:
    return int(ledger.execute("SELECT coalesce(max(id), 0) FROM submissions").fetchone()[0])


def stamp_after(ledger: Ledger, submission: int) -> None:
    ledger.execute("UPDATE submissions SET at = ? WHERE id > ?", (now(), submission))


def _recorded(row: Sequence[Json]) -> PastSubmission:
    values = {
        name: json.loads(value) if name in _AS_JSON else value for name, value in zip(_COLUMNS, row[1:], strict=True)
    }
    values["files"] = [tuple(file) for file in values["files"]]
    return PastSubmission(row[0], **values)
