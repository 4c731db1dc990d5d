"""Keeps the counts of the published graph in step with the statements. Those of records follow their swaps."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import islice

from stook.model.addresses import CATALOG
from stook.model.progress import silent
from stook.pipeline.publish.blocks import Block, all_blocks
from stook.storage.ledger import partitions, statements
from stook.storage.ledger.connection import Ledger

_BLOCKS_AT_A_TIME = 10_000


def count_statements(ledger: Ledger, of_catalog: bool) -> None:
    """The catalogue states the counts of the other graphs, so it is counted after them."""
    for coming in (False, True):
        changed = statements.changed(ledger, coming)
        _count(ledger, (block for block in changed if (block[1] == CATALOG) == of_catalog), coming)


def count_afresh(ledger: Ledger) -> None:
    partitions.clear(ledger)
    _count(ledger, all_blocks(ledger, silent), coming=True)


def _count(ledger: Ledger, blocks: Iterable[Block], coming: bool) -> None:
    blocks = iter(blocks)
    while some := list(islice(blocks, _BLOCKS_AT_A_TIME)):
        by_graph = defaultdict(list)
        for triples, graph in some:
            by_graph[graph].append(triples)
        for graph, own in by_graph.items():
            text = "".join(own)
            partitions.adjust(ledger, graph, removed="" if coming else text, added=text if coming else "")
