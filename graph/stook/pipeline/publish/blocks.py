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
    held = sources.public_sources(ledger)
    blocks = (
        (document.triples, source_iri(source.name))
        for source in held
        for _, _, document in records.live(ledger, source.name)
    )
    yield from counted(blocks, "Loading", sum(source.records for source in held), progress)
    yield from statements.everything(ledger)


def changed_blocks(ledger: Ledger, coming: bool, progress: Progress) -> Iterator[Block]:
    step = "Loading" if coming else "Removing"
    for swap in counted(records.swaps(ledger), step, records.swap_count(ledger), progress):
        old, new = swap.shown
        yield only_in(new, old) if coming else only_in(old, new), source_iri(swap.source)
    yield from statements.changed(ledger, coming)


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
