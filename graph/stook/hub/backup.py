"""A hub in one file: its ledger and its accounts database. Generations are made again from the ledger."""

import hashlib
import os
import shutil
import sqlite3
import tarfile
import tempfile
from contextlib import closing
from pathlib import Path
from typing import IO

import zstandard

from stook.accounts.database import accounts_database
from stook.hub.opening import bring_up_to_date
from stook.model.addresses import DEFAULT_BASE_URL
from stook.model.errors import HubError, UsageError
from stook.model.limits import MIB, Limits
from stook.model.progress import Progress
from stook.pipeline import publish
from stook.pipeline.integrity import ledger_faults
from stook.pipeline.publish import outbox
from stook.pipeline.publish.hooks import ledger_hooks
from stook.storage.data_folder import DataFolder
from stook.storage.ledger import connection

_WAIT_SECONDS = 60


def back_up(folder: DataFolder, target: Path) -> None:
    """Each database is copied as it is at one moment, so the hub may be served and written meanwhile.

    The copy is verified before it replaces the file that is there.
    """
    if target.is_dir() or target.absolute().is_relative_to(folder.path):
        raise UsageError(f"{target} is a folder, or lies in the data folder: name a file elsewhere")
    with accounts_database(folder):
        pass  # A hub with no accounts yet gets an empty database of them.
    try:
        with tempfile.TemporaryDirectory(prefix=".stook-", dir=target.parent) as scratch:
            copies = DataFolder(Path(scratch))
            _copy(folder.ledger_path, copies.ledger_path)
            _copy(folder.accounts_path, copies.accounts_path)
            _verify(copies)
            _archive([copies.ledger_path, copies.accounts_path], Path(scratch, "whole"))
            Path(scratch, "whole").replace(target)
    except (OSError, sqlite3.Error, tarfile.TarError, zstandard.ZstdError) as error:
        raise HubError(f"the backup was not written, and {target} is as it was: {error}") from error


def restore(source: Path, folder: DataFolder, limits: Limits, progress: Progress) -> None:
    """Makes a hub from a backup. It is given no external store, so that it cannot overwrite the original's."""
    with folder.locked():
        if folder.ledger_path.exists():
            raise UsageError(f"{folder.path} already holds a hub: restore into a new folder")
        folder.close_to_others()
        copies = DataFolder(folder.work)
        try:
            _extract(source, [copies.ledger_path, copies.accounts_path])
            with closing(connection.connect(copies.ledger_path)) as ledger:
                if not connection.format_version(ledger):
                    raise sqlite3.DatabaseError("its ledger is empty")
                connection.migrate(ledger)
                outbox.attach(ledger, None)
                for hooks in ledger_hooks():
                    hooks.restored(ledger)
            _verify(copies)
        except (OSError, KeyError, tarfile.TarError, sqlite3.Error, zstandard.ZstdError) as error:
            raise UsageError(f"{source} is no whole backup: {error}") from None
        # The side files of a ledger that was lost would be taken for this one's.
        for leftover in folder.path.glob("*.sqlite-*"):
            leftover.unlink()
        shutil.rmtree(folder.path / "generations", ignore_errors=True)
        copies.accounts_path.replace(folder.accounts_path)
        copies.ledger_path.replace(folder.ledger_path)
        bring_up_to_date(folder, DEFAULT_BASE_URL, limits)
    publish.rebuild(folder, None, None, progress)


def _copy(database: Path, to: Path) -> None:
    with closing(sqlite3.connect(database, timeout=_WAIT_SECONDS)) as held, closing(sqlite3.connect(to)) as copy:
        held.backup(copy)


def _verify(copies: DataFolder) -> None:
    """Raises DatabaseError unless both databases are intact, and every record can be read."""
    with closing(sqlite3.connect(copies.accounts_path)) as database:
        if (verdict := database.execute("PRAGMA integrity_check").fetchone()[0]) != "ok":
            raise sqlite3.DatabaseError(f"the accounts are damaged: {verdict}")
    with closing(connection.connect(copies.ledger_path)) as ledger:
        if fault := next(ledger_faults(ledger), None):
            raise sqlite3.DatabaseError(fault)


def _archive(files: list[Path], to: Path) -> None:
    """Writes the archive through to the disk, and reads it back to compare."""
    to.touch(0o600)
    with to.open("wb") as stream:
        with tarfile.open(fileobj=stream, mode="w") as archive:
            for file in files:
                archive.add(file, file.name)
        stream.flush()
        os.fsync(stream.fileno())
    with tarfile.open(to) as archive:
        for file in files:
            with file.open("rb") as original:
                if _digest(original) != _digest(_member(archive, file.name)):
                    raise tarfile.ReadError(f"{file.name} does not read back as it was written")


def _extract(source: Path, files: list[Path]) -> None:
    with tarfile.open(source) as archive:
        for file in files:
            with file.open("wb") as stream:
                shutil.copyfileobj(_member(archive, file.name), stream)


def _member(archive: tarfile.TarFile, name: str) -> IO[bytes]:
    stream = archive.extractfile(name)
    if stream is None:
        raise tarfile.ReadError(f"{name} is not a file")
    return stream


def _digest(stream: IO[bytes]) -> bytes:
    digest = hashlib.sha256()
    while piece := stream.read(MIB):
        digest.update(piece)
    return digest.digest()
