"""Opening the ledger, bringing it up to date, and its settings."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

from stook.errors import HubError

Ledger = sqlite3.Connection

_HERE = Path(__file__).parent
_MIGRATIONS = sorted((_HERE / "migrations").glob("*.sql"))
FORMAT_VERSION = len(_MIGRATIONS)


def connect(path: Path | None) -> Ledger:
    """Without a path, the ledger is an empty one that vanishes when it is closed."""
    ledger = sqlite3.connect(path or "", timeout=60, isolation_level=None, check_same_thread=False)
    ledger.execute("PRAGMA cache_size = -32000")
    ledger.execute("PRAGMA journal_size_limit = 16000000")
    if (version := format_version(ledger)) > FORMAT_VERSION:
        ledger.close()
        raise HubError(
            f"{path} has format version {version}, and this Stook reads up to {FORMAT_VERSION}: upgrade Stook"
        )
    return ledger


def format_version(ledger: Ledger) -> int:
    return int(ledger.execute("PRAGMA user_version").fetchone()[0])


def migrate(ledger: Ledger) -> None:
    ledger.execute("PRAGMA journal_mode = WAL")
    for version, path in enumerate(_MIGRATIONS, 1):
        if version > format_version(ledger):
            ledger.executescript(f"BEGIN IMMEDIATE; {path.read_text()}; PRAGMA user_version = {version}; COMMIT")


def run_script(ledger: Ledger, name: str) -> None:
    ledger.executescript((_HERE / f"{name}.sql").read_text())


@contextmanager
def transaction(ledger: Ledger, write: bool = False) -> Iterator[None]:
    ledger.execute("BEGIN IMMEDIATE" if write else "BEGIN")
    try:
        yield
        ledger.execute("COMMIT")
    finally:
        if ledger.in_transaction:
            ledger.execute("ROLLBACK")


def setting(ledger: Ledger, name: str) -> str:
    row = ledger.execute("SELECT value FROM settings WHERE name = ?", (name,)).fetchone()
    return str(row[0]) if row else ""


def title(ledger: Ledger) -> str:
    return setting(ledger, "title") or "Stook hub"


def set_setting(ledger: Ledger, name: str, value: object) -> None:
    ledger.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", (name, str(value)))


def now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
