"""What was submitted when, and what came of it."""

import json
from collections.abc import Iterable

from stook.ledger.connection import Ledger, now


def add(
    ledger: Ledger,
    source: str,
    status: str,
    profile: tuple[str, str],
    counts: dict[str, int],
    findings: Iterable[bytes],
) -> int:
    """`profile` is a name and a version. Returns the submission's number."""
    (number,) = ledger.execute(
        "INSERT INTO submissions (source, status, at, profile, profile_version, counts)"
        " VALUES (?, ?, ?, ?, ?, ?) RETURNING id",
        (source, status, now(), *profile, json.dumps(counts)),
    ).fetchall()[0]
    ledger.executemany("INSERT INTO findings VALUES (?, ?)", ((number, chunk) for chunk in findings))
    return int(number)


def latest(ledger: Ledger) -> int:
    return int(ledger.execute("SELECT coalesce(max(id), 0) FROM submissions").fetchone()[0])


def stamp_after(ledger: Ledger, submission: int) -> None:
    ledger.execute("UPDATE submissions SET at = ? WHERE id > ?", (now(), submission))
