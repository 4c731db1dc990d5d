"""Judges a stream of records in batches: here while there are few, and by workers once there are many."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from functools import partial

from stook.findings import Finding
from stook.judge import Bench, Verdict, judge
from stook.limits import MIB
from stook.read import Deletion, Item, Record
from stook.submit.executors import Workers, workers
from stook.submit.memory import Memory, remembered

_BATCH_RECORDS = 1000
_BATCH_CHARACTERS = 4 * MIB
# Starting the local pool takes about as long as judging this many records.
_RECORDS_WITHOUT_POOL = 2000
_NOT_WORTH_SENDING = 100

Judged = tuple[Record, Verdict] | Deletion | Finding


def judged(items: Iterable[Item], bench: Bench, memory: Memory, scheduler: str) -> Iterator[Judged]:
    """In the order of the items, with a bounded number of batches under way."""
    under_way: deque[Iterator[Judged]] = deque()
    helpers: Workers | None = None
    count = 0
    with ExitStack() as stack:
        for batch in _batches(items):
            records = [item for item in batch if isinstance(item, Record)]
            marks = [memory.fingerprint(record) for record in records]
            known = memory.recalled(marks)
            new = [record for record, mark in zip(records, marks, strict=True) if mark not in known]
            count += len(new)
            verdicts: Callable[[], list[Verdict]] = partial(judge, new, bench)
            if new and (scheduler or (count > _RECORDS_WITHOUT_POOL and len(new) > _NOT_WORTH_SENDING)):
                helpers = helpers or stack.enter_context(workers(scheduler))
                verdicts = helpers.executor.submit(judge, new, bench).result
            under_way.append(_paired(batch, marks, known, verdicts))
            if len(under_way) > (2 * helpers.size if helpers else 0):
                yield from under_way.popleft()
        for pairs in under_way:
            yield from pairs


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


def _paired(
    batch: list[Item],
    marks: list[bytes | None],
    known: dict[bytes | None, Verdict],
    verdicts: Callable[[], list[Verdict]],
) -> Iterator[Judged]:
    fresh = iter(verdicts())
    each = (known[mark] if mark in known else remembered(next(fresh), mark) for mark in marks)
    for item in batch:
        yield (item, next(each)) if isinstance(item, Record) else item
