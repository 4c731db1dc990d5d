"""The lock that lets one writer into a data folder at a time. The system drops it when its holder dies."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from stook.model.progress import Progress


@dataclass(frozen=True)
class WriterLock:
    folder: Path

    @contextmanager
    def held(self, progress: Progress, urgent: bool = False) -> Iterator[None]:
        """Waits for any other writer. An urgent one goes before those that wait, and a server stops its job for it."""
        with self._urgency.open("a") as urgency, self._lock.open("a") as lock:
            if urgent:
                fcntl.flock(urgency, fcntl.LOCK_EX)
            self._take(lock.fileno(), progress)
            while not urgent and self.is_urgently_wanted:
                fcntl.flock(lock, fcntl.LOCK_UN)
                fcntl.flock(urgency, fcntl.LOCK_SH)
                fcntl.flock(urgency, fcntl.LOCK_UN)
                self._take(lock.fileno(), progress)
            lock.truncate(0)
            print(os.getpid(), file=lock, flush=True)
            yield

    @property
    def is_held(self) -> bool:
        return _is_locked(self._lock)

    @property
    def is_urgently_wanted(self) -> bool:
        return _is_locked(self._urgency)

    @property
    def holder(self) -> int | None:
        """The number of the process that is writing."""
        written = self._lock.read_text().strip() if self.is_held else ""
        return int(written) if written.isdigit() else None

    @property
    def _lock(self) -> Path:
        return self.folder / "writer.lock"

    @property
    def _urgency(self) -> Path:
        return self.folder / "urgent.lock"

    def _take(self, descriptor: int, progress: Progress) -> None:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            progress("Waiting for another writer", 0, None)
            fcntl.flock(descriptor, fcntl.LOCK_EX)


def _is_locked(path: Path) -> bool:
    try:
        with path.open() as lock:
            fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except BlockingIOError:
        return True
    except FileNotFoundError:
        return False
    return False
