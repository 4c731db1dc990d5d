"""A hub's data folder: the ledger, the generations, and the lock that lets one writer in at a time."""

import queue
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from stook.errors import HubError, NotFoundError
from stook.ledger.connection import Ledger, connect, setting, transaction
from stook.progress import Progress, silent
from stook.store.generations import Generation
from stook.writer_lock import WriterLock


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path.absolute()
        self.ledger_path = self.path / "ledger.sqlite"
        self.desk_path = self.path / "desk.sqlite"
        self.work = self.path / "work"
        """The writer's scratch space."""
        self.writer = WriterLock(self.path)
        self._generations = self.path / "generations"
        self._readers: queue.SimpleQueue[Ledger] = queue.SimpleQueue()

    @contextmanager
    def reading(self) -> Iterator[Ledger]:
        """The ledger as it is now; it does not change under the reader."""
        with self._failures():
            try:
                ledger = self._readers.get_nowait()
            except queue.Empty:
                ledger = connect(self.ledger_path)
        try:
            with self._failures((sqlite3.Error,)), transaction(ledger):
                yield ledger
        except NotFoundError:
            self._readers.put(ledger)
            raise
        except BaseException:
            # A cursor that was left half read would keep its snapshot for the next reader.
            ledger.close()
            raise
        self._readers.put(ledger)

    @contextmanager
    def writing(self, progress: Progress = silent, urgent: bool = False) -> Iterator[Ledger]:
        with self.locked(progress, urgent), closing(connect(self.ledger_path)) as ledger:
            yield ledger

    @contextmanager
    def locked(self, progress: Progress = silent, urgent: bool = False) -> Iterator[None]:
        """Waits for any other writer, and clears away what one that died has left."""
        with self._failures():
            self.path.mkdir(parents=True, exist_ok=True)
            with self.writer.held(progress, urgent):
                shutil.rmtree(self.work, ignore_errors=True)
                self.work.mkdir()
                yield

    @property
    def is_being_written(self) -> bool:
        with self._failures():
            return self.writer.is_held

    @contextmanager
    def snapshot(self) -> Iterator[tuple[Ledger, Generation]]:
        """The ledger with the generation that it names, which stays in place until the reader is done."""
        missing = None
        while True:
            with self.reading() as ledger:
                generation = self.generation(ledger)
                with generation.leased() as held:
                    if held:
                        yield ledger, generation
                        return
            if generation == missing:
                raise HubError(f"{generation.path} is missing; `stook rebuild` makes it again from the ledger")
            missing = generation

    def generation(self, ledger: Ledger, ahead: int = 0) -> Generation:
        return Generation(self._generations / f"{int(setting(ledger, 'generation') or 0) + ahead:08}")

    def collect(self) -> Generation:
        """Removes the old generations that no reader holds, and returns the current one."""
        with self.reading() as ledger:
            current = self.generation(ledger)
        for path in self._generations.glob("[0-9]*"):
            if path.name < current.path.name:
                Generation(path).collect()
        return current

    def close(self) -> None:
        while not self._readers.empty():
            self._readers.get().close()

    @contextmanager
    def _failures(self, kinds: tuple[type[Exception], ...] = (OSError, sqlite3.Error)) -> Iterator[None]:
        try:
            yield
        except kinds as error:
            raise HubError(f"the data folder {self.path} cannot be used: {error}") from error
