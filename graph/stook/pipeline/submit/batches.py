"""Judges a stream of records in batches: here while there are few, and by workers once there are many."""

from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack
from dataclasses import dataclass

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


@dataclass
class _WaitingBatch:
    items: list[Item]
    fingerprints: list[bytes | None]
    recalled: list[Verdict | None]
    """This and the fingerprints have an entry for each record among the items."""
    new: list[Record]
    sent: Future[list[Verdict]] | None = None


def judged(items: Iterable[Item], context: JudgeContext, known: KnownVerdicts, scheduler: str) -> Iterator[Judged]:
    """In the order of the items, with a bounded number of batches under way.

    It reads ahead before it judges, so that the first records of a long file go to the workers too.
    """
    under_way: deque[_WaitingBatch] = deque()
    pool: Workers | None = None
    count = 0
    with ExitStack() as stack:
        for some in _batches(items):
            under_way.append(_looked_up(some, known))
            count += len(under_way[-1].new)
            for batch in under_way:
                is_worth_sending = count > _RECORDS_WITHOUT_POOL and len(batch.new) > _NOT_WORTH_SENDING
                if batch.new and not batch.sent and (scheduler or is_worth_sending):
                    pool = pool or stack.enter_context(workers(scheduler))
                    batch.sent = pool.executor.submit(judge, batch.new, context)
            if len(under_way) > _BATCHES_FOR_A_WORKER * (pool.size if pool else 1):
                yield from _paired(under_way.popleft(), context, known)
        while under_way:
            yield from _paired(under_way.popleft(), context, known)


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


def _looked_up(items: list[Item], known: KnownVerdicts) -> _WaitingBatch:
    records = [item for item in items if isinstance(item, Record)]
    fingerprints = [known.fingerprint(record) for record in records]
    recalled = known.recalled(records, fingerprints)
    new = [record for record, verdict in zip(records, recalled, strict=True) if verdict is None]
    return _WaitingBatch(items, fingerprints, recalled, new)


def _paired(batch: _WaitingBatch, context: JudgeContext, known: KnownVerdicts) -> Iterator[Judged]:
    new: Iterator[Verdict] = iter(())
    if batch.new:
        new = iter(batch.sent.result() if batch.sent else judge(batch.new, context))
    looked_up = zip(batch.fingerprints, batch.recalled, strict=True)
    for item in batch.items:
        if isinstance(item, Record):
            fingerprint, verdict = next(looked_up)
            yield item, verdict or known.remembered(next(new), item, fingerprint)
        else:
            yield item
