"""A hub's data folder: the ledger, the generations, and the lock that lets one writer in at a time."""

import logging
import queue
import shutil
import sqlite3
import stat
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from pathlib import Path
from typing import TypeVar

from stook.model.errors import HubError, NotFoundError
from stook.model.full_disk import is_full_disk
from stook.model.progress import Progress, silent
from stook.storage.generations import Generation
from stook.storage.ledger.connection import Ledger, connect, connect_writer, setting, transaction
from stook.storage.ledger.views import OUTSIDERS, Audience, View, open_view
from stook.storage.writer_lock import WriterLock

L = TypeVar("L", bound=Ledger)


class DataFolder:
    def __init__(self, path: Path) -> None:
        self.path = path.absolute()
        self.ledger_path = self.path / "ledger.sqlite"
        self.accounts_path = self.path / "desk.sqlite"
        self.work = self.path / "work"
        """The writer's scratch space."""
        self.writer = WriterLock(self.path)
        self._generations = self.path / "generations"
        self._readers: queue.SimpleQueue[Ledger] = queue.SimpleQueue()
        self._views: queue.SimpleQueue[View] = queue.SimpleQueue()

    def reading(self) -> AbstractContextManager[Ledger]:
        """The whole ledger as it is now; it does not change under the reader. Outsiders get `viewing` instead."""
        return self._borrowed(self._readers, connect)

    @contextmanager
    def viewing(self, audience: Audience = OUTSIDERS) -> Iterator[View]:
        """The ledger as it is now, with only what an audience may see."""
        with self._borrowed(self._views, open_view, lambda view: view.show_to(audience)) as view:
            yield view

    @contextmanager
    def writing(self, progress: Progress = silent, urgent: bool = False) -> Iterator[Ledger]:
        with self.locked(progress, urgent), closing(connect_writer(self.ledger_path)) as ledger:
            yield ledger

    @contextmanager
    def locked(self, progress: Progress = silent, urgent: bool = False) -> Iterator[None]:
        """Waits for any other writer, and clears away what one that died has left."""
        with self._failures():
            self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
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
        for pool in (self._readers, self._views):
            while not pool.empty():
                pool.get().close()

    @property
    def holds_hub(self) -> bool:
        """Whether a hub was made here, be it sound or not."""
        return self.ledger_path.exists() or self.has_parts_beside_ledger

    def require_hub(self) -> None:
        if not self.holds_hub:
            raise NotFoundError(f"there is no hub in the data folder {self.path}")

    @property
    def has_parts_beside_ledger(self) -> bool:
        return self.accounts_path.exists() or any(self._generations.glob("[0-9]*"))

    def close_to_others(self) -> None:
        """Makes the folder readable by its owner alone, unless it is one that all users share, such as /tmp."""
        is_shared = self.path.stat().st_mode & stat.S_ISVTX
        modes = {} if is_shared else {self.path: 0o700}
        for path, mode in (modes | dict.fromkeys(self.path.glob("*.sqlite*"), 0o600)).items():
            try:
                path.chmod(mode)
            except PermissionError:
                logging.getLogger("stook").warning("%s belongs to another user, and may be open to others.", path)
            except FileNotFoundError:
                continue  # SQLite's side files come and go with its connections.

    @contextmanager
    def _borrowed(
        self, pool: queue.SimpleQueue[L], opener: Callable[[Path], L], prepare: Callable[[L], None] | None = None
    ) -> Iterator[L]:
        with self._failures():
            try:
                ledger = pool.get_nowait()
            except queue.Empty:
                ledger = opener(self.ledger_path)
        try:
            with self._failures((sqlite3.Error,)):
                if prepare:
                    prepare(ledger)
                with transaction(ledger):
                    yield ledger
        except NotFoundError:
            pool.put(ledger)
            raise
        except BaseException:
            # A cursor that was left half read would keep its snapshot for the next reader.
            ledger.close()
            raise
        pool.put(ledger)

    @contextmanager
    def _failures(self, kinds: tuple[type[Exception], ...] = (OSError, sqlite3.Error)) -> Iterator[None]:
        try:
            yield
        except kinds as error:
            cause = "the disk is full" if is_full_disk(error) else error
            raise HubError(f"the data folder {self.path} cannot be used: {cause}") from error
