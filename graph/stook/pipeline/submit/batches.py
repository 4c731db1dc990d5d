"""Judges a stream of records in batches: here while there are few, and by workers once there are many."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from functools import partial

from stook.model.findings import Finding
from stook.model.limits import MIB
from stook.pipeline.judge import JudgeContext, Verdict, judge
from stook.pipeline.submit.executors import Workers, workers
from stook.pipeline.submit.known_verdicts import KnownVerdicts
from stook.read import Deletion, Item, Record

_BATCH_RECORDS = 1000
_BATCH_CHARACTERS = 4 * MIB
# Starting the local pool takes about as long as judging this many records.
_RECORDS_WITHOUT_POOL = 2000
_NOT_WORTH_SENDING = 100
_BATCHES_FOR_A_WORKER = 2

Judged = tuple[Record, Verdict] | Deletion | Finding


def judged(items: Iterable[Item], context: JudgeContext, known: KnownVerdicts, scheduler: str) -> Iterator[Judged]:
    """In the order of the items, with a bounded number of batches under way."""
    under_way: deque[Iterator[Judged]] = deque()
    pool: Workers | None = None
    count = 0
    with ExitStack() as stack:
        for batch in _batches(items):
            records = [item for item in batch if isinstance(item, Record)]
            fingerprints = [known.fingerprint(record) for record in records]
            recalled = known.recalled(records, fingerprints)
            new = [record for record, verdict in zip(records, recalled, strict=True) if verdict is None]
            count += len(new)
            judge_new: Callable[[], list[Verdict]] = partial(judge, new, context)
            if new and (scheduler or (count > _RECORDS_WITHOUT_POOL and len(new) > _NOT_WORTH_SENDING)):
                pool = pool or stack.enter_context(workers(scheduler))
                judge_new = pool.executor.submit(judge, new, context).result
            under_way.append(_paired(batch, _verdicts(known, records, fingerprints, recalled, judge_new)))
            if len(under_way) > (_BATCHES_FOR_A_WORKER * pool.size if pool else 0):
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


def _verdicts(
    known: KnownVerdicts,
    records: list[Record],
    fingerprints: list[bytes | None],
    recalled: list[Verdict | None],
    judge_new: Callable[[], list[Verdict]],
) -> Iterator[Verdict]:
    """One for each record of a batch, in order. The workers are not waited for until the first is wanted."""
    new = iter(judge_new())
    for record, fingerprint, verdict in zip(records, fingerprints, recalled, strict=True):
        yield verdict or known.remembered(next(new), record, fingerprint)


def _paired(batch: list[Item], verdicts: Iterator[Verdict]) -> Iterator[Judged]:
    for item in batch:
        yield (item, next(verdicts)) if isinstance(item, Record) else item
