"""The database of accounts, tokens, requests and jobs.

It is apart from the ledger, so that logging in never waits for a long submission to commit.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from stook.model.errors import HubError
from stook.storage import migrations
from stook.storage.data_folder import DataFolder
from stook.storage.ledger.connection import transaction

Database = sqlite3.Connection

_MIGRATIONS = migrations.in_folder(Path(__file__).parent / "migrations")
_SECONDS_TO_WAIT_FOR_A_LOCK = 30


@contextmanager
def accounts_database(folder: DataFolder, write: bool = False) -> Iterator[Database]:
    """Opens the database for one transaction. It is made, or brought up to date, if need be."""
    try:
        with closing(_connect(folder)) as database, transaction(database, write):
            yield database
    except sqlite3.IntegrityError:
        raise
    except sqlite3.DatabaseError as error:
        raise HubError(f"{folder.accounts_path} cannot be used: {error}") from error


def _connect(folder: DataFolder) -> Database:
    path = folder.accounts_path
    # This empty file tells a database that was lost from one that has not been made yet.
    made = path.with_suffix(".made")
    if made.exists() and not (path.exists() and path.stat().st_size):
        raise HubError(
            f"{path} is missing or empty. Put the file back or restore a backup; "
            f"or delete {made.name} to go on with no accounts"
        )
    if not path.exists():
        path.touch(0o600)
    database = sqlite3.connect(path, timeout=_SECONDS_TO_WAIT_FOR_A_LOCK, isolation_level=None)
    database.execute("PRAGMA foreign_keys = ON")
    if migrations.version_of(database) > len(_MIGRATIONS):
        raise HubError(f"{path} was written by a newer Stook: upgrade Stook")
    migrations.apply(database, _MIGRATIONS)
    if not made.exists():
        made.touch()
    return database
