"""Holds a generation against the ledger that it was derived from."""

import json
import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator

import pyoxigraph as ox
import zstandard

from stook.model.errors import QueryError
from stook.model.limits import Limits
from stook.model.progress import Progress
from stook.pipeline.publish import outbox
from stook.pipeline.publish.blocks import all_blocks
from stook.pipeline.publish.building import as_quads
from stook.pipeline.publish.hooks import ledger_hooks
from stook.pipeline.publish.indexing import Entries
from stook.storage.data_folder import DataFolder
from stook.storage.external_store import ExternalStore
from stook.storage.generations import Generation
from stook.storage.index.writing import contents
from stook.storage.ledger import records, sources
from stook.storage.ledger.connection import Ledger

_REMEDY = "`stook rebuild` makes the generation again from the ledger"


def check(folder: DataFolder, progress: Progress) -> list[str]:
    """What is wrong with the hub; nothing, if it is sound."""
    with folder.reading() as ledger:
        generation = folder.generation(ledger)
        missing = not generation.path.exists() or generation.damage()
    if missing and generation == folder.collect():
        return [f"{generation.damage()}; {_REMEDY}"]
    with folder.snapshot() as (ledger, generation):
        try:
            return list(ledger_faults(ledger)) or [
                *_graph_faults(ledger, generation, progress),
                *_index_faults(ledger, generation),
                *(fault for hooks in ledger_hooks() for fault in hooks.faults(ledger)),
            ]
        except (sqlite3.DatabaseError, zstandard.ZstdError) as error:
            return [f"the ledger is damaged: {error}"]


def ledger_faults(ledger: Ledger) -> Iterator[str]:
    for (fault,) in ledger.execute("PRAGMA main.integrity_check").fetchall():
        if fault != "ok":
            yield f"the ledger is damaged: {fault}"
    for source in sources.all_sources(ledger):
        held = sum(1 for _ in records.live(ledger, source.name))
        if held != source.records:
            yield f"the ledger holds {held:,} records of {source.name}, and counts {source.records:,}"


def _graph_faults(ledger: Ledger, generation: Generation, progress: Progress) -> Iterator[str]:
    blocks = as_quads(ledger, all_blocks(ledger, lambda _, done, total: progress("Comparing", done, total)))
    quads = (quad for block in blocks for quad in ox.parse(block, ox.RdfFormat.N_QUADS))
    if store := outbox.external_store(ledger):
        yield from _store_faults(ledger, store, Counter(str(quad.graph_name) for quad in quads))
        return
    expected = _digests(quads)
    try:
        found = _digests(ox.Store.read_only(str(generation.graph)))
    except (OSError, RuntimeError) as error:
        yield f"the store in {generation.path} is damaged: {error}; {_REMEDY}"
        return
    for graph in sorted(expected.keys() | found.keys()):
        if expected[graph] != found[graph]:
            yield f"the graph {graph} differs from the ledger; {_REMEDY}"


def _store_faults(ledger: Ledger, store: ExternalStore, expected: Counter[str]) -> Iterator[str]:
    """Stores respell literals each in their own way, so only the numbers of triples are compared."""
    if outbox.backlog(ledger):
        yield "the store is behind the ledger; the server, or the next query or submission, sends it what it lacks"
        return
    query = "SELECT ?g (COUNT(*) AS ?n) { GRAPH ?g { ?s ?p ?o } } GROUP BY ?g"
    try:
        _, body = store.ask(query, {"named-graph-uri": store.graphs}, "application/sparql-results+json", Limits())
    except QueryError as error:
        yield f"the store cannot be checked: {error}"
        return
    found = Counter(
        {f"<{row['g']['value']}>": int(row["n"]["value"]) for row in json.loads(body)["results"]["bindings"]}
    )
    for graph in sorted(graph for graph in {*expected, *found} if expected[graph] != found[graph]):
        yield f"the store has {found[graph]:,} triples in {graph}, and the ledger {expected[graph]:,}; {_REMEDY}"


def _index_faults(ledger: Ledger, generation: Generation) -> Iterator[str]:
    expected = sum(hash((record, entry.as_fields(record)["shown"])) for record, entry in Entries(ledger).all())
    try:
        found = sum(hash(pair) for pair in contents(generation.index))
    except (OSError, ValueError) as error:
        yield f"the search index in {generation.path} is damaged: {error}; {_REMEDY}"
        return
    if found != expected:
        yield f"the search index differs from the ledger; {_REMEDY}"


def _digests(quads: Iterable[ox.Quad]) -> Counter[str]:
    """For each graph, a number that depends on its triples and not on their order."""
    digests: Counter[str] = Counter()
    for quad in quads:
        digests[str(quad.graph_name)] += hash(quad)
    return digests
