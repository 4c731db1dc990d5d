"""A hub in one file: its ledger and its desk. Generations are made again from the ledger."""

import io
import shutil
import sqlite3
import tarfile
import tempfile
from contextlib import closing
from pathlib import Path

from stook import publish
from stook.desk import desk_of
from stook.errors import HubError, UsageError
from stook.folder import Folder
from stook.ledger import connection
from stook.progress import Progress
from stook.publish import outbox


def back_up(folder: Folder, target: Path) -> None:
    """Each database is copied as it is at one moment, so the hub may be served and written meanwhile."""
    if target.is_dir() or target.absolute().is_relative_to(folder.path):
        raise UsageError(f"{target} is a folder, or lies in the data folder: name a file elsewhere")
    with desk_of(folder):
        pass  # A hub with no accounts yet gets its empty desk.
    try:
        with tempfile.TemporaryDirectory(prefix=".stook-", dir=target.parent) as scratch:
            whole = Path(scratch, "whole")
            whole.touch(0o600)
            with tarfile.open(whole, "w") as archive:
                for path in (folder.ledger_path, folder.desk_path):
                    with (
                        closing(sqlite3.connect(path, timeout=60)) as held,
                        closing(sqlite3.connect(Path(scratch, path.name))) as copy,
                    ):
                        held.backup(copy)
                    archive.add(Path(scratch, path.name), path.name)
            whole.replace(target)
    except (OSError, sqlite3.Error) as error:
        raise HubError(f"the backup {target} cannot be written: {error}") from error


def restore(source: Path, folder: Folder, progress: Progress) -> None:
    """The restored hub keeps its graph itself, so that it cannot overwrite the store of the one that it copies."""
    with folder.locked():
        if folder.ledger_path.exists():
            raise UsageError(f"{folder.path} already holds a hub: restore into a new folder")
        try:
            with tarfile.open(source) as archive:
                for path in (folder.ledger_path, folder.desk_path):
                    with (folder.work / path.name).open("wb") as file:
                        shutil.copyfileobj(archive.extractfile(path.name) or io.BytesIO(), file)
            with closing(connection.connect(folder.work / folder.ledger_path.name)) as ledger:
                if ledger.execute("PRAGMA quick_check").fetchone() != ("ok",) or not connection.format_version(ledger):
                    raise sqlite3.DatabaseError("its ledger is damaged")
                connection.migrate(ledger)
                outbox.attach(ledger, None)
        except (OSError, KeyError, tarfile.TarError, sqlite3.Error) as error:
            raise UsageError(f"{source} is no whole backup: {error}") from None
        (folder.work / folder.desk_path.name).chmod(0o600)
        for path in (folder.desk_path, folder.ledger_path):
            (folder.work / path.name).replace(path)
    publish.rebuild(folder, None, None, progress)
