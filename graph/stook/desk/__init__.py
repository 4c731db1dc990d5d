"""Who may do what, and the work that they have asked for.

This is a database of its own, so that logging in never waits for a long submission to commit.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from stook.errors import HubError
from stook.folder import Folder
from stook.ledger.connection import transaction

Desk = sqlite3.Connection

_MIGRATIONS = sorted((Path(__file__).parent / "migrations").glob("*.sql"))


@contextmanager
def desk_of(folder: Folder, write: bool = False) -> Iterator[Desk]:
    """One transaction."""
    try:
        with closing(_connect(folder)) as desk, transaction(desk, write):
            yield desk
    except sqlite3.IntegrityError:
        raise
    except sqlite3.DatabaseError as error:
        raise HubError(f"{folder.desk_path} cannot be used: {error}") from error


def _connect(folder: Folder) -> Desk:
    witness = folder.desk_path.with_suffix(".made")
    if witness.exists() and not (folder.desk_path.exists() and folder.desk_path.stat().st_size):
        raise HubError(
            f"{folder.desk_path} is missing or empty. Put the file back or restore a backup; "
            f"or delete {witness.name} to go on with no accounts"
        )
    if not folder.desk_path.exists():
        folder.desk_path.touch(0o600)
    desk = sqlite3.connect(folder.desk_path, timeout=30, isolation_level=None)
    desk.execute("PRAGMA foreign_keys = ON")
    if _version(desk) > len(_MIGRATIONS):
        raise HubError(f"{folder.desk_path} was written by a newer Stook: upgrade Stook")
    if _version(desk) < len(_MIGRATIONS):
        with transaction(desk, write=True):
            for migration in _MIGRATIONS[_version(desk) :]:
                for statement in migration.read_text().split(";\n"):
                    desk.execute(statement)
            desk.execute(f"PRAGMA user_version = {len(_MIGRATIONS)}")
    if not witness.exists():
        witness.touch()
    return desk


def _version(desk: Desk) -> int:
    return int(desk.execute("PRAGMA user_version").fetchone()[0])
