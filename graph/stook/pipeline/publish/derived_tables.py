"""What else changes in the ledger when records do: shared things, marks, and the sources' counts."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from stook.model import terms
from stook.model.addresses import SHARED_GRAPH, source_iri
from stook.model.batching import batched
from stook.pipeline.publish.counting import count_swaps
from stook.pipeline.publish.hooks import ledger_hooks
from stook.pipeline.publish.things.taxa.claims import count_claims
from stook.storage.ledger import records, sources, statements
from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.records import Swap

_SWAPS_AT_A_TIME = 10_000


def follow_swaps(ledger: Ledger, swaps: Iterator[Swap]) -> None:
    for some in batched(swaps, _SWAPS_AT_A_TIME):
        by_source = defaultdict(list)
        for swap in some:
            by_source[swap.source].append(swap)
        for source, own in by_source.items():
            _count(ledger, source, own)
            count_swaps(ledger, source, own)
            for hooks in ledger_hooks():
                hooks.records_changed(ledger, source, own)
            statements.adjust(ledger, source_iri(source), SHARED_GRAPH, _shared_uses(own))
        count_claims(ledger, some)
        _follow_marks(ledger, some)


def _follow_marks(ledger: Ledger, swaps: list[Swap]) -> None:
    # Marks that stay are touched too, since the evidence for a duplicate may have changed without them.
    touched: set[str] = set()
    removed, added = [], []
    for swap in swaps:
        old, new = set(swap.old.marks), set(swap.new.marks)
        touched |= old | new
        removed += [(mark, swap.id) for mark in old - new]
        added += [(mark, swap.id) for mark in new - old]
    records.change_marks(ledger, touched, removed, added)


def _count(ledger: Ledger, source: str, swaps: list[Swap]) -> None:
    more_records = sum(bool(swap.new.triples) - bool(swap.old.triples) for swap in swaps)
    more_triples = sum(swap.new.triples.count("\n") - swap.old.triples.count("\n") for swap in swaps)
    held = sources.find(ledger, source)
    if held is not None:
        lacking = Counter(held.lacking)
        lacking.update(name for swap in swaps for name in swap.new.lacking.split())
        lacking.subtract(name for swap in swaps for name in swap.old.lacking.split())
        grown = replace(held, records=held.records + more_records, triples=held.triples + more_triples)
        sources.save(ledger, replace(grown, lacking={name: lacking[name] for name in held.lacking}))


def _shared_uses(swaps: list[Swap]) -> Counter[str]:
    blocks = Counter(swap.shown[1].shared for swap in swaps)
    blocks.subtract(swap.shown[0].shared for swap in swaps)
    uses: Counter[str] = Counter()
    for block, step in blocks.items():
        if step:
            for triple in terms.lines(block):
                uses[triple] += step
    return uses
