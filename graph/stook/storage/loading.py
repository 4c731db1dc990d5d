"""Writes quads to a generation's store. Nothing here is transactional: an unfinished generation is thrown away.

The quads wait in files, and all that are added go into one bulk load. After each of several loads, RocksDB would
merge the new files with all earlier ones. A large change is applied by a process of its own, from its first file on:
Oxigraph reads a stream in small pieces, and a thread would have to wait for the interpreter's lock for each.
"""

import subprocess
import tempfile
import uuid
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NamedTuple

from stook.model import processes
from stook.model.documents import compress
from stook.model.errors import HubError
from stook.model.limits import MIB
from stook.storage.loader import Ending, Order, QuadFile, apply, apply_sent

_FILE_BYTES = 8 * MIB
_FILES_WITHOUT_PROCESS = 4
_DIED = "the process that writes the store died, perhaps for lack of memory; nothing was changed"


class _Loader(NamedTuple):
    process: subprocess.Popen[bytes]
    connection: Connection


@dataclass
class StoreWriter:
    """Takes blocks of N-Quads. No quad may be both added and removed."""

    path: Path
    draft: Path
    spool: Path
    added: int = 0
    removed: int = 0
    _files: int = 0
    _waiting: list[Order] = field(default_factory=list)
    _loader: _Loader | None = None
    _thread: ThreadPoolExecutor = field(default_factory=ThreadPoolExecutor)
    """Applies a change that is too small to be worth a process."""
    _applying: Future[None] | None = None

    def add(self, blocks: Iterable[str]) -> None:
        self.added += self._spool(blocks, is_added=True)

    def remove(self, blocks: Iterable[str]) -> None:
        self.removed += self._spool(blocks, is_added=False)

    def end(self, compact: bool) -> None:
        """No more quads will come. The caller may do other work before it waits."""
        self._order(Ending(compact))
        if self._loader is None:
            self._applying = self._thread.submit(apply, self.draft, self._waiting)

    def wait(self) -> None:
        if self._loader:
            self._await(self._loader)
        if self._applying:
            self._applying.result()
        self.draft.rename(self.path)

    def close(self) -> None:
        self._thread.shutdown()
        if self._loader:
            self._loader.process.kill()
            self._loader.process.wait()
            self._loader.connection.close()

    def _spool(self, blocks: Iterable[str], is_added: bool) -> int:
        quads = 0
        for chunk in _chunks(blocks):
            self._files += 1
            path = self.spool / str(self._files)
            path.write_bytes(compress(chunk))
            self._order(QuadFile(path, is_added))
            quads += chunk.count(b"\n")
        return quads

    def _order(self, order: Order) -> None:
        self._waiting.append(order)
        if self._loader is None and self._files > _FILES_WITHOUT_PROCESS:
            ours, theirs = Pipe()
            with theirs:
                process = processes.start(apply_sent, self.draft, theirs.fileno(), descriptors=[theirs.fileno()])
            self._loader = _Loader(process, ours)
        # If the process has failed, `wait` tells why.
        with suppress(ConnectionError):
            while self._loader and self._waiting:
                self._loader.connection.send(self._waiting.pop(0))

    def _await(self, loader: _Loader) -> None:
        try:
            failure: Exception | None = loader.connection.recv()
        except (EOFError, ConnectionError):
            raise HubError(_DIED) from None
        if failure:
            raise failure


@contextmanager
def store_writer(path: Path) -> Iterator[StoreWriter]:
    # After a failure the exception keeps the store open, and RocksDB would refuse its path to the next try.
    draft = path.with_name(f"{path.name}-{uuid.uuid4().hex}")
    if path.exists():
        path.rename(draft)
    with tempfile.TemporaryDirectory(dir=path.parent) as spool:
        writer = StoreWriter(path, draft, Path(spool))
        try:
            yield writer
        finally:
            writer.close()


def write(path: Path, blocks: Iterable[str]) -> None:
    """Makes a store of blocks of N-Quads."""
    with store_writer(path) as writer:
        writer.add(blocks)
        writer.end(compact=True)
        writer.wait()


def _chunks(blocks: Iterable[str]) -> Iterator[bytes]:
    chunk: list[bytes] = []
    filled = 0
    for block in blocks:
        chunk.append(block.encode())
        filled += len(block)
        if filled >= _FILE_BYTES:
            yield b"".join(chunk)
            chunk, filled = [], 0
    if filled:
        yield b"".join(chunk)
