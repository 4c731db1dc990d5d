"""What the published graph holds, and how the open transaction changes it, in blocks of N-Triples."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from stook.model.addresses import source_iri
from stook.model.documents import Document
from stook.model.progress import Progress
from stook.storage.ledger import records, sources, statements
from stook.storage.ledger.connection import Ledger

Block = tuple[str, str]
"""Triples and their graph, under the placeholder base."""

T = TypeVar("T")

_ITEMS_BETWEEN_UPDATES = 1000


def all_blocks(ledger: Ledger, progress: Progress) -> Iterator[Block]:
    yield from record_blocks(ledger, progress)
    yield from statements.everything(ledger)


def record_blocks(ledger: Ledger, progress: Progress) -> Iterator[Block]:
    held = [source.name for source in sources.public_sources(ledger)]
    blocks = ((document.triples, source_iri(name)) for name in held for _, _, document in records.live(ledger, name))
    return counted(blocks, "Loading", sum(records.live_count(ledger, name) for name in held), progress)


def changed_blocks(ledger: Ledger, coming: bool, progress: Progress) -> Iterator[Block]:
    yield from changed_records(ledger, coming, progress)
    yield from statements.changed(ledger, coming)


def changed_records(ledger: Ledger, coming: bool, progress: Progress) -> Iterator[Block]:
    step = "Loading" if coming else "Removing"
    swaps = records.swaps(ledger) if coming else records.swaps_of_shown(ledger)
    for swap in counted(swaps, step, records.swap_count(ledger), progress):
        old, new = swap.shown
        yield only_in(new, old) if coming else only_in(old, new), source_iri(swap.source)


def only_in(document: Document, other: Document) -> str:
    if not (document.triples and other.triples):
        return document.triples
    kept = set(other.triples.split("\n"))
    return "".join([line + "\n" for line in document.triples.split("\n") if line not in kept])


def counted(items: Iterable[T], step: str, total: int, progress: Progress) -> Iterator[T]:
    for done, item in enumerate(items, 1):
        if done % _ITEMS_BETWEEN_UPDATES == 0:
            progress(step, done, total)
        yield item
