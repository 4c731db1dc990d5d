"""A harvest is running exactly while a process holds its lock, so none stays "running" after a crash."""

import fcntl
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from stook.storage.data_folder import DataFolder


@contextmanager
def harvesting(folder: DataFolder, source: str) -> Iterator[Path]:
    """Waits for any other harvest of the source. Yields the path of its spool."""
    (folder.path / "harvests").mkdir(exist_ok=True)
    with _lock(folder, source).open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield folder.path / "harvests" / f"{source}.spool"


def is_running(folder: DataFolder, source: str) -> bool:
    try:
        with _lock(folder, source).open() as lock:
            fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except (BlockingIOError, FileNotFoundError) as error:
        return isinstance(error, BlockingIOError)
    return False


def _lock(folder: DataFolder, source: str) -> Path:
    return folder.path / "harvests" / f"{source}.lock"
