"""Keeps an external store in step with the ledger.

What the store must be told is written in the transaction that publishes, and sent afterwards. Sending again does no
harm, so a store that goes away, or a writer that dies, is caught up with by sending what is left.
"""

import json
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import TYPE_CHECKING

from stook.model.addresses import HUB, rebased
from stook.model.documents import compress, decompress
from stook.model.limits import MIB
from stook.model.progress import Progress, silent
from stook.model.settings import Settings
from stook.pipeline.publish.blocks import Block, all_blocks, changed_blocks
from stook.storage.endpoints import Endpoints
from stook.storage.ledger.connection import Ledger, set_setting, setting, transaction

if TYPE_CHECKING:
    from stook.storage.external_store import ExternalStore

_CHUNK_CHARACTERS = 2 * MIB
# Past this, loading everything again is no more work than going through the backlog.
_LONGEST_BACKLOG = 10_000


def external_store(ledger: Ledger) -> "ExternalStore | None":
    if not (held := setting(ledger, "store")):
        return None
    # Imported late, so that only a hub with an external store loads the web client.
    from stook.storage.external_store import ExternalStore

    settings = Settings.from_environment()
    graphs = [row[0] for row in ledger.execute("SELECT name FROM external_graphs")]
    return ExternalStore(Endpoints(**json.loads(held)), settings.store_user, settings.store_password, graphs)


def attach(ledger: Ledger, endpoints: Endpoints | None) -> None:
    set_setting(ledger, "store", endpoints.as_json() if endpoints else "")
    ledger.execute("DELETE FROM outbox")


def backlog(ledger: Ledger) -> int:
    return int(ledger.execute("SELECT count(*) FROM outbox").fetchone()[0])


def note_change(ledger: Ledger, afresh: bool) -> None:
    if afresh or backlog(ledger) > _LONGEST_BACKLOG:
        ledger.execute("DELETE FROM outbox")
        ledger.execute("INSERT INTO outbox VALUES (NULL, 'reload', '', NULL)")
        return
    for action, coming in (("remove", False), ("add", True)):
        for graph, triples in _chunks(ledger, changed_blocks(ledger, coming, silent)):
            ledger.execute("INSERT INTO outbox VALUES (NULL, ?, ?, ?)", (action, graph, compress(triples.encode())))


def send(ledger: Ledger, progress: Progress = silent) -> None:
    """The caller holds the writer's lock. Raises HubError if the store cannot take it all."""
    store = external_store(ledger)
    if store is None or not backlog(ledger):
        return
    with store.client() as client:
        if ledger.execute("SELECT 1 FROM outbox WHERE action = 'reload'").fetchone():
            # The names are noted first, so that whatever is written can be found again.
            with transaction(ledger):
                wanted = {graph for graph, _ in _chunks(ledger, all_blocks(ledger, silent))}
            ledger.executemany("INSERT OR IGNORE INTO external_graphs VALUES (?)", [(graph,) for graph in wanted])
            for graph in {*store.graphs, *wanted}:
                store.drop(client, graph)
            for graph, triples in _chunks(ledger, all_blocks(ledger, progress)):
                store.add(client, graph, triples)
            ledger.executemany(
                "DELETE FROM external_graphs WHERE name = ?", [(graph,) for graph in {*store.graphs} - wanted]
            )
            ledger.execute("DELETE FROM outbox")
        while row := ledger.execute("SELECT id, action, graph, chunk FROM outbox ORDER BY id LIMIT 1").fetchone():
            number, action, graph, chunk = row
            ledger.execute("INSERT OR IGNORE INTO external_graphs VALUES (?)", (graph,))
            (store.add if action == "add" else store.remove)(client, graph, decompress(chunk).decode())
            ledger.execute("DELETE FROM outbox WHERE id = ?", (number,))


def _chunks(ledger: Ledger, blocks: Iterable[Block]) -> Iterator[tuple[str, str]]:
    """Each a graph with some of its triples, under the real base URL."""
    base, pending, size = setting(ledger, "base_url"), list[Block](), 0

    def flushed() -> Iterator[tuple[str, str]]:
        for graph, own in groupby(sorted(pending, key=lambda block: block[1]), key=lambda block: block[1]):
            yield base + graph.removeprefix(HUB), rebased("".join(triples for triples, _ in own), base)

    for block in (block for block in blocks if block[0]):
        pending.append(block)
        if (size := size + len(block[0])) > _CHUNK_CHARACTERS:
            yield from flushed()
            pending, size = [], 0
    yield from flushed()
