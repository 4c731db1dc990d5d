"""Who may do what, and the work that they have asked for.

This is a database of its own, so that logging in never waits for a long submission to commit.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from stook.model.errors import HubError
from stook.storage.data_folder import DataFolder
from stook.storage.ledger.connection import transaction

Database = sqlite3.Connection

_MIGRATIONS = sorted((Path(__file__).parent / "migrations").glob("*.sql"))


@contextmanager
def accounts_database(folder: DataFolder, write: bool = False) -> Iterator[Database]:
    """One transaction."""
    try:
        with closing(_connect(folder)) as database, transaction(database, write):
            yield database
    except sqlite3.IntegrityError:
        raise
    except sqlite3.DatabaseError as error:
        raise HubError(f"{folder.accounts_path} cannot be used: {error}") from error


def _connect(folder: DataFolder) -> Database:
    witness = folder.accounts_path.with_suffix(".made")
    if witness.exists() and not (folder.accounts_path.exists() and folder.accounts_path.stat().st_size):
        raise HubError(
            f"{folder.accounts_path} is missing or empty. Put the file back or restore a backup; "
            f"or delete {witness.name} to go on with no accounts"
        )
    if not folder.accounts_path.exists():
        folder.accounts_path.touch(0o600)
    database = sqlite3.connect(folder.accounts_path, timeout=30, isolation_level=None)
    database.execute("PRAGMA foreign_keys = ON")
    if _version(database) > len(_MIGRATIONS):
        raise HubError(f"{folder.accounts_path} was written by a newer Stook: upgrade Stook")
    if _version(database) < len(_MIGRATIONS):
        with transaction(database, write=True):
            for migration in _MIGRATIONS[_version(database) :]:
                for statement in migration.read_text().split(";\n"):
                    database.execute(statement)
            database.execute(f"PRAGMA user_version = {len(_MIGRATIONS)}")
    if not witness.exists():
        witness.touch()
    return database


def _version(database: Database) -> int:
    return int(database.execute("PRAGMA user_version").fetchone()[0])
