"""Makes a generation from the ledger: as a copy of the last with the change applied, or from nothing."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

from stook.model import terms
from stook.model.addresses import rebased
from stook.model.progress import Progress
from stook.pipeline.publish.blocks import Block, changed_records, counted, only_in, record_blocks
from stook.pipeline.publish.indexing import Entries
from stook.storage.generations import Generation, Wear
from stook.storage.index import writing
from stook.storage.ledger import records, sources, statements, tallies
from stook.storage.ledger.connection import Ledger, setting
from stook.storage.loading import StoreWriter, store_writer

# Removing a triple takes about as long as bulk-loading this many.
_REMOVAL_COST = 4
_SAMPLED_SWAPS = 200
# A small hub is rebuilt so quickly that it need not count its churn exactly.
_HARMLESS_CHURN = 10_000
# Compacting rewrites the whole store, so it waits until this share of it, and this many triples, have come since.
_UNCOMPACTED_SHARE = 0.2
_HARMLESS_UNCOMPACTED = 200_000


@dataclass
class Build:
    ledger: Ledger
    current: Generation | None
    upcoming: Generation
    progress: Progress
    stack: ExitStack
    _is_begun: bool = False
    _base: Generation | None = None
    _store: StoreWriter | None = None
    """A hub with an external store has none."""

    def begin(self) -> None:
        """Starts on the records' triples, if anything has changed so far. No record may change after this."""
        ledger, current = self.ledger, self.current
        if current is not None and not current.damage():
            removed, added = _estimate(ledger)
            if not (removed or added or next(records.outdated(ledger), None)):
                return
            self._base = current if _is_worth_patching(current, removed, added) else None
        self._is_begun = True
        self.upcoming.start(self._base)
        if setting(ledger, "store"):
            return
        self._store = self.stack.enter_context(store_writer(self.upcoming.graph))
        if self._base:
            self._store.remove(as_quads(ledger, changed_records(ledger, False, self.progress)))
            self._store.add(as_quads(ledger, changed_records(ledger, True, self.progress)))
        else:
            self._store.add(as_quads(ledger, record_blocks(ledger, self.progress)))

    def finish(self) -> bool:
        """Returns False, and makes nothing, if the current generation already is what the ledger says."""
        if not self._is_begun:
            self.begin()
        if not self._is_begun:
            return False
        self.upcoming.keep_counts(tallies.by_graph(self.ledger, setting(self.ledger, "base_url")))
        wear = self._end_store(self._store) if self._store else Wear()
        self._index()
        if self._store:
            self._store.wait()
        self.stack.close()
        self.upcoming.finish(wear)
        return True

    def _end_store(self, store: StoreWriter) -> Wear:
        ledger = self.ledger
        if self._base:
            store.remove(as_quads(ledger, statements.changed(ledger, now_held=False)))
            store.add(as_quads(ledger, statements.changed(ledger, now_held=True)))
        else:
            store.add(as_quads(ledger, statements.everything(ledger)))
        before = self._base.wear if self._base else Wear()
        uncompacted = before.uncompacted + store.added
        compact = uncompacted > max(_UNCOMPACTED_SHARE * self.upcoming.triples, _HARMLESS_UNCOMPACTED)
        store.end(compact)
        return Wear(before.churn + store.removed, 0 if compact else uncompacted)

    def _index(self) -> None:
        ledger = self.ledger
        if self._base:
            entries, total = Entries(ledger).outdated(), records.swap_count(ledger)
        else:
            entries, total = Entries(ledger).all(), sum(source.records for source in sources.public_sources(ledger))
        removed = records.outdated(ledger) if self._base else ()
        writing.write(self.upcoming.index, removed, counted(entries, "Indexing", total, self.progress))


@contextmanager
def begun_build(
    ledger: Ledger, current: Generation | None, upcoming: Generation, progress: Progress
) -> Iterator[Build]:
    """The store is written to from the start of the block, which may go on to change the statements."""
    with ExitStack() as stack:
        build = Build(ledger, current, upcoming, progress, stack)
        build.begin()
        yield build


def _is_worth_patching(current: Generation, removed: int, added: int) -> bool:
    size = current.triples - removed + added
    is_quicker = removed * _REMOVAL_COST + added < size
    return is_quicker and current.wear.churn + removed < max(size, _HARMLESS_CHURN)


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
