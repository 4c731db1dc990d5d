"""Judges a stream of records in batches: here while it is short, in a pool of processes once it is long."""

import os
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from itertools import islice

from stook.errors import HubError
from stook.findings import Finding
from stook.judge import Bench, Verdict, judge
from stook.limits import MIB
from stook.orphans import exit_with_parent
from stook.read import Deletion, Item, Record

_BATCH_RECORDS = 1000
_BATCH_CHARACTERS = 4 * MIB
# Starting the pool takes about as long as judging this many batches.
_BATCHES_WITHOUT_POOL = 3
_MOST_WORKERS = 8

Judged = tuple[Record, Verdict] | Deletion | Finding


def judged(items: Iterable[Item], bench: Bench) -> Iterator[Judged]:
    """In the order of the items, with a bounded number of batches under way."""
    batches = _batches(items)
    for batch in islice(batches, _BATCHES_WITHOUT_POOL):
        yield from _paired(batch, judge(_records(batch), bench))
    under_way: deque[tuple[list[Item], Future[list[Verdict]]]] = deque()
    try:
        for batch in batches:
            under_way.append((batch, _pool().submit(judge, _records(batch), bench)))
            if len(under_way) > 2 * _workers():
                batch, verdicts = under_way.popleft()
                yield from _paired(batch, verdicts.result())
        for batch, verdicts in under_way:
            yield from _paired(batch, verdicts.result())
    except BrokenExecutor as error:
        raise HubError("a worker process died, perhaps for lack of memory; nothing was changed") from error


def _workers() -> int:
    import loky

    return min(int(loky.cpu_count()), _MOST_WORKERS)


def _pool() -> Executor:
    # Unlike multiprocessing, loky does not run the caller's script again in each worker.
    import loky

    pool: Executor = loky.get_reusable_executor(_workers(), initializer=exit_with_parent, initargs=(os.getpid(),))
    return pool


def _batches(items: Iterable[Item]) -> Iterator[list[Item]]:
    batch: list[Item] = []
    size = 0
    for item in items:
        batch.append(item)
        size += item.size if isinstance(item, Record) else 0
        if len(batch) == _BATCH_RECORDS or size > _BATCH_CHARACTERS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _records(batch: list[Item]) -> list[Record]:
    return [item for item in batch if isinstance(item, Record)]


def _paired(batch: list[Item], verdicts: list[Verdict]) -> Iterator[Judged]:
    remaining = iter(verdicts)
    return ((item, next(remaining)) if isinstance(item, Record) else item for item in batch)
