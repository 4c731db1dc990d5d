"""Writes quads to a generation's store. Nothing here is transactional: an unfinished generation is thrown away."""

import os
import uuid
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

import pyoxigraph as ox

from stook.model.limits import MIB

_CHUNK_CHARACTERS = 40 * MIB
_REMOVAL_CHARACTERS = 2 * MIB
_LOADERS = min(os.cpu_count() or 1, 4)


def write(path: Path, removed: Iterable[str], added: Iterable[str], meanwhile: Iterator[bool]) -> None:
    """`removed` and `added` are blocks of N-Quads. `meanwhile` is other work in steps, done while the store is busy."""
    # After a failure the exception keeps the store open, and RocksDB would refuse its path to the next try.
    draft = path.with_name(f"{path.name}-{uuid.uuid4().hex}")
    if path.exists():
        path.rename(draft)
    _write(ox.Store(draft), removed, added, meanwhile)
    draft.rename(path)


def _write(store: ox.Store, removed: Iterable[str], added: Iterable[str], meanwhile: Iterator[bool]) -> None:
    graphs = set()
    for chunk in _chunks(removed, _REMOVAL_CHARACTERS):
        for quad in ox.parse(chunk, ox.RdfFormat.N_QUADS, lenient=True):
            store.remove(quad)
            graphs.add(quad.graph_name)
    loads = _load(store, added, meanwhile)
    for graph in graphs:
        if next(store.quads_for_pattern(None, None, None, graph), None) is None:
            store.remove_graph(graph)
    store.flush()
    with ThreadPoolExecutor(1) as compactor:
        # Every bulk load leaves files that span all keys, and a lookup would have to open each of them.
        compaction = compactor.submit(store.optimize) if loads > 1 else None
        deque(meanwhile, maxlen=0)
        if compaction:
            compaction.result()


def _load(store: ox.Store, blocks: Iterable[str], meanwhile: Iterator[bool]) -> int:
    loads = 0
    running: deque[Future[None]] = deque()
    with ThreadPoolExecutor(_LOADERS) as loaders:
        for chunk in _chunks(blocks, _CHUNK_CHARACTERS):
            if len(running) == _LOADERS:
                _await(running.popleft(), meanwhile)
            running.append(loaders.submit(store.bulk_load, chunk, ox.RdfFormat.N_QUADS, lenient=True))
            loads += 1
        for load in running:
            _await(load, meanwhile)
    return loads


def _await(load: Future[None], meanwhile: Iterator[bool]) -> None:
    while not load.done() and next(meanwhile, False):
        pass
    load.result()


def _chunks(blocks: Iterable[str], size: int) -> Iterator[bytes]:
    chunk: list[bytes] = []
    filled = 0
    for block in blocks:
        chunk.append(block.encode())
        filled += len(block)
        if filled >= size:
            yield b"".join(chunk)
            chunk, filled = [], 0
    if filled:
        yield b"".join(chunk)
