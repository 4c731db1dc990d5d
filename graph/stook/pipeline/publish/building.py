"""Makes a generation from the ledger: as a copy of the last with the change applied, or from nothing."""

from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import closing

from stook.model import terms
from stook.model.addresses import rebased
from stook.model.progress import Progress
from stook.pipeline.publish.blocks import Block, all_blocks, changed_blocks, counted, only_in
from stook.pipeline.publish.indexing import Entries
from stook.storage import loading
from stook.storage.generations import Generation
from stook.storage.index import writing
from stook.storage.ledger import records, sources, statements, tallies
from stook.storage.ledger.connection import Ledger, setting

# Removing a triple takes about as long as bulk-loading this many.
_REMOVAL_COST = 4
_SAMPLED_SWAPS = 200
# A small hub is rebuilt so quickly that it need not count its churn exactly.
_HARMLESS_CHURN = 10_000


def build(ledger: Ledger, current: Generation | None, upcoming: Generation, progress: Progress) -> bool:
    """Returns False, and makes nothing, if the current generation already is what the ledger says."""
    held, base, churn = sources.public_sources(ledger), None, 0
    if current is not None and not current.damage():
        removed, added = _estimate(ledger)
        if not (removed or added or next(records.outdated(ledger), None)):
            return False
        size = sum(source.triples for source in held) + statements.count(ledger)
        if removed * _REMOVAL_COST + added < size and current.churn + removed < max(size, _HARMLESS_CHURN):
            base, churn = current, current.churn + removed
    upcoming.start(base)
    going: Iterable[Block] = ()
    if base:
        going, coming = changed_blocks(ledger, False, progress), changed_blocks(ledger, True, progress)
        entries = counted(Entries(ledger).outdated(), "Indexing", records.swap_count(ledger), progress)
    else:
        coming = all_blocks(ledger, progress)
        entries = counted(Entries(ledger).all(), "Indexing", sum(source.records for source in held), progress)
    index = writing.steps(upcoming.index, records.outdated(ledger) if base else (), entries)
    with closing(index):
        if setting(ledger, "store"):
            deque(index, maxlen=0)
        else:
            loading.write(upcoming.graph, as_quads(ledger, going), as_quads(ledger, coming), index)
    upcoming.keep_counts(tallies.by_graph(ledger, setting(ledger, "base_url")))
    upcoming.finish(churn)
    return True


def as_quads(ledger: Ledger, blocks: Iterable[Block]) -> Iterator[str]:
    """Under the real base URL."""
    base = setting(ledger, "base_url")
    return (rebased(terms.in_graph(*block), base) for block in blocks)


def _estimate(ledger: Ledger) -> tuple[int, int]:
    """The triples to remove and to add, from a sample of the records."""
    every = records.swap_count(ledger) // _SAMPLED_SWAPS + 1
    removed, added = (sum(1 for _ in statements.changed(ledger, coming)) for coming in (False, True))
    for old, new in (swap.shown for swap in records.swaps(ledger, every)):
        removed += every * only_in(old, new).count("\n")
        added += every * only_in(new, old).count("\n")
    return removed, added
