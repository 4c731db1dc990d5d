"""Opening the ledger, bringing it up to date, and its settings."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

from stook.model.errors import HubError
from stook.storage import migrations

Ledger = sqlite3.Connection

_HERE = Path(__file__).parent
_MIGRATIONS = migrations.in_folder(_HERE / "migrations")
FORMAT_VERSION = len(_MIGRATIONS)
_OLDEST_SQLITE = (3, 34)
_SECONDS_TO_WAIT_FOR_A_LOCK = 60
_CACHE_KIB = 32_000
# A large submission adds to its indexes in no order, and each page that leaves the cache is written again.
_WRITER_CACHE_KIB = 128_000
_KEPT_JOURNAL_BYTES = 16_000_000


def connect(path: Path | None, kind: type[Ledger] = Ledger) -> Ledger:
    """Opens a ledger's file, and never makes one. Without a path, it is an empty one that vanishes when closed."""
    if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
        needed = ".".join(map(str, _OLDEST_SQLITE))
        raise HubError(f"Stook needs SQLite {needed} or later, and this Python has {sqlite3.sqlite_version}")
    address = f"{path.absolute().as_uri()}?mode=rw" if path else ""
    ledger = sqlite3.connect(
        address,
        timeout=_SECONDS_TO_WAIT_FOR_A_LOCK,
        isolation_level=None,
        check_same_thread=False,
        factory=kind,
        uri=True,
    )
    # A negative size is in KiB, not in pages.
    ledger.execute(f"PRAGMA cache_size = -{_CACHE_KIB}")
    ledger.execute(f"PRAGMA journal_size_limit = {_KEPT_JOURNAL_BYTES}")
    if (version := format_version(ledger)) > FORMAT_VERSION:
        ledger.close()
        raise HubError(
            f"{path} has format version {version}, and this Stook reads up to {FORMAT_VERSION}: upgrade Stook"
        )
    return ledger


def connect_writer(path: Path) -> Ledger:
    ledger = connect(path)
    ledger.execute(f"PRAGMA cache_size = -{_WRITER_CACHE_KIB}")
    return ledger


def format_version(ledger: Ledger) -> int:
    return migrations.version_of(ledger)


def migrate(ledger: Ledger) -> None:
    ledger.execute("PRAGMA journal_mode = WAL")
    migrations.apply(ledger, _MIGRATIONS)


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
    return timestamp(datetime.now(UTC))


def timestamp(moment: datetime) -> str:
    return moment.strftime("%Y-%m-%dT%H:%M:%SZ")
