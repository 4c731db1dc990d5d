"""Applies files of quads to a store, in the writer's process or in one of its own."""

import io
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from multiprocessing.connection import Connection
from pathlib import Path
from typing import IO, NamedTuple, cast

import pyoxigraph as ox

from stook.model.documents import decompress
from stook.model.limits import MIB

# Oxigraph refuses a longer one in a stream, so a file that could hold one is loaded by itself.
_LONGEST_STREAMED_TERM = 16 * MIB


class QuadFile(NamedTuple):
    """Compressed N-Quads, to add or to remove. The file is deleted once it is read."""

    path: Path
    is_added: bool


class Ending(NamedTuple):
    compact: bool
    """Each batch of a bulk load leaves files that span all keys. Until they are merged, a lookup opens each."""


Order = QuadFile | Ending


def apply(path: Path, orders: Iterable[Order]) -> None:
    store = ox.Store(path)
    change = _Change(store, iter(orders))
    store.bulk_load(cast(IO[bytes], change), ox.RdfFormat.N_QUADS, lenient=True)
    for graph in change.lessened:
        if next(store.quads_for_pattern(None, None, None, graph), None) is None:
            store.remove_graph(graph)
    store.flush()
    if change.ending and change.ending.compact:
        _compact(store)


def apply_sent(path: str, descriptor: str) -> None:
    """Answers with nothing once the store is closed, or with the failure."""
    connection, failure = Connection(int(descriptor)), None
    try:
        apply(Path(path), iter(connection.recv, None))
    except (OSError, RuntimeError, SyntaxError, EOFError) as error:
        failure = error
    with suppress(ConnectionError):
        connection.send(failure)


def _compact(store: ox.Store) -> None:
    # RocksDB leaves a lone batch as it came, compressed and so slower to read, unless something is to be merged in.
    for quad in list(islice(store, 1)):
        store.add(quad)
    store.flush()
    store.optimize()


@dataclass
class _Change:
    """Is read as one file of all that is added. What is to be removed goes as its turn comes."""

    store: ox.Store
    orders: Iterator[Order]
    ending: Ending | None = None
    lessened: set[ox.NamedNode | ox.BlankNode | ox.DefaultGraph] = field(default_factory=set)
    """The graphs that have lost a quad."""
    _added: io.BytesIO = field(default_factory=io.BytesIO)

    def read(self, size: int) -> bytes:
        while not (piece := self._added.read(size)) and self.ending is None:
            self._take(next(self.orders))
        return piece

    def _take(self, order: Order) -> None:
        if isinstance(order, Ending):
            self.ending = order
            return
        quads = decompress(order.path.read_bytes())
        order.path.unlink()
        if not order.is_added:
            self._remove(quads)
        elif len(quads) < _LONGEST_STREAMED_TERM:
            self._added = io.BytesIO(quads)
        else:
            self.store.bulk_load(quads, ox.RdfFormat.N_QUADS, lenient=True)

    def _remove(self, quads: bytes) -> None:
        for quad in ox.parse(quads, ox.RdfFormat.N_QUADS, lenient=True):
            self.store.remove(quad)
            self.lessened.add(quad.graph_name)
