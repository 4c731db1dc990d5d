"""Makes a generation from the ledger: as a copy of the last with the change applied, or from nothing."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import TypeVar

from stook import terms
from stook.addresses import rebased, source_iri
from stook.documents import Document
from stook.ledger import records, sources, statements
from stook.ledger.connection import Ledger, setting
from stook.progress import Progress
from stook.publish.indexing import Entries
from stook.search import writing
from stook.store import loading
from stook.store.generations import Generation

# Removing a triple takes about as long as bulk-loading this many.
_REMOVAL_COST = 4
_SAMPLED_SWAPS = 200
# A small hub is rebuilt so quickly that it need not count its churn exactly.
_HARMLESS_CHURN = 10_000

T = TypeVar("T")


def build(ledger: Ledger, current: Generation | None, upcoming: Generation, progress: Progress) -> bool:
    """Returns False, and makes nothing, if the current generation already is what the ledger says."""
    base = setting(ledger, "base_url")
    if current is not None and not current.damage():
        removed, added = _estimate(ledger)
        if not (removed or added or records.swap_count(ledger)):
            return False
        size = sum(source.triples for source in sources.all_sources(ledger))
        churn = current.churn + removed
        if removed * _REMOVAL_COST + added < size and churn < max(size, _HARMLESS_CHURN):
            upcoming.start(current)
            going, coming = _delta(ledger, False, progress), _delta(ledger, True, progress)
            entries = _counted(Entries(ledger).outdated(), "Indexing", records.swap_count(ledger), progress)
            index = partial(writing.write, upcoming.index, records.outdated(ledger), entries)
            loading.write(upcoming.graph, _under(base, going), _under(base, coming), index)
            upcoming.finish(churn)
            return True
    upcoming.start(None)
    total = sum(source.records for source in sources.all_sources(ledger))
    index = partial(writing.write, upcoming.index, (), _counted(Entries(ledger).all(), "Indexing", total, progress))
    loading.write(upcoming.graph, (), _under(base, all_quads(ledger, progress)), index)
    upcoming.finish(0)
    return True


def all_quads(ledger: Ledger, progress: Progress) -> Iterator[str]:
    held = sources.all_sources(ledger)
    total = sum(source.records for source in held)
    blocks = (
        terms.in_graph(document.triples, source_iri(source.name))
        for source in held
        for _, _, document in records.live(ledger, source.name)
    )
    yield from _counted(blocks, "Loading", total, progress)
    yield from (terms.in_graph(*statement) for statement in statements.everything(ledger))


def _delta(ledger: Ledger, coming: bool, progress: Progress) -> Iterator[str]:
    step = "Loading" if coming else "Removing"
    for swap in _counted(records.swaps(ledger), step, records.swap_count(ledger), progress):
        old, new = swap.shown
        triples = _only_in(new, old) if coming else _only_in(old, new)
        yield terms.in_graph(triples, source_iri(swap.source))
    yield from (terms.in_graph(*statement) for statement in statements.changed(ledger, coming))


def _estimate(ledger: Ledger) -> tuple[int, int]:
    """The triples to remove and to add, from a sample of the records."""
    every = records.swap_count(ledger) // _SAMPLED_SWAPS + 1
    removed, added = (sum(1 for _ in statements.changed(ledger, coming)) for coming in (False, True))
    for old, new in (swap.shown for swap in records.swaps(ledger, every)):
        removed += every * _only_in(old, new).count("\n")
        added += every * _only_in(new, old).count("\n")
    return removed, added


def _only_in(document: Document, other: Document) -> str:
    if not (document.triples and other.triples):
        return document.triples
    kept = set(other.triples.split("\n"))
    return "".join([line + "\n" for line in document.triples.split("\n") if line not in kept])


def _under(base: str, blocks: Iterable[str]) -> Iterator[str]:
    return (rebased(block, base) for block in blocks)


def _counted(items: Iterable[T], step: str, total: int, progress: Progress) -> Iterator[T]:
    for done, item in enumerate(items, 1):
        if done % 1000 == 0:
            progress(step, done, total)
        yield item
