"""Brings an SQLite database up to date. Its version is the number of migrations that it has had."""

import sqlite3
from collections.abc import Iterator, Sequence
from pathlib import Path


def in_folder(folder: Path) -> list[Path]:
    """A folder's migrations, in the order of the numbers with which their names start."""
    return sorted(folder.glob("*.sql"))


def version_of(database: sqlite3.Connection) -> int:
    return int(database.execute("PRAGMA user_version").fetchone()[0])


def apply(database: sqlite3.Connection, migrations: Sequence[Path]) -> None:
    """Runs the migrations that the database has not had: all of them, or none if one fails."""
    if version_of(database) >= len(migrations):
        return
    database.execute("BEGIN IMMEDIATE")
    with database:
        # Read again, as another process may have migrated while this one waited for the lock.
        had = version_of(database)
        for version, path in enumerate(migrations[had:], had + 1):
            for statement in _statements(path.read_text("utf-8")):
                database.execute(statement)
            database.execute(f"PRAGMA user_version = {version}")


def _statements(script: str) -> Iterator[str]:
    """A script is run statement by statement, since `executescript` would first commit the open transaction."""
    statement = ""
    for piece in script.split(";"):
        statement += f"{piece};"
        if sqlite3.complete_statement(statement):
            yield statement
            statement = ""
    yield statement
