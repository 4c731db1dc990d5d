"""Keeps the counts of each published graph in step with its records and its statements."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter

from stook.model import terms
from stook.model.addresses import CATALOG, source_iri
from stook.model.batching import batched
from stook.model.terms import TermText
from stook.pipeline.publish.tallying import tally_documents, tally_triples
from stook.pipeline.publish.void import HUB_GRAPHS
from stook.storage.ledger import records, sources, statements, subjects, tallies
from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.records import Swap
from stook.storage.ledger.tallies import Kind, Tally

_AT_A_TIME = 10_000


def count_swaps(ledger: Ledger, source: str, swaps: Sequence[Swap]) -> None:
    steps = tally_documents([swap.new for swap in swaps if swap.is_shown])
    steps.subtract(tally_documents([swap.old for swap in swaps if swap.was_shown]))
    tallies.adjust(ledger, source_iri(source), steps)


def count_statements(ledger: Ledger, of_catalog: bool) -> None:
    """The catalogue states the counts of the other graphs, so it is counted after them."""
    came, went = (_by_subject(statements.changed(ledger, now_held), of_catalog) for now_held in (True, False))
    changed = defaultdict(list)
    for subject, graph in came.keys() | went.keys():
        changed[graph].append(subject)
    for graph, own in changed.items():
        for some in batched(own, _AT_A_TIME):
            now, before = [], []
            for subject in some:
                gained, lost = came[subject, graph], went[subject, graph]
                # The properties of a class are counted from all that is said of each member.
                held = set(terms.lines(subjects.described(ledger, subject, graph))) if graph in HUB_GRAPHS else gained
                now.append("".join(held))
                before.append("".join((held - gained) | lost))
            steps = _of_statements(graph, now)
            steps.subtract(_of_statements(graph, before))
            tallies.adjust(ledger, graph, steps)


def count_afresh(ledger: Ledger) -> None:
    tallies.clear(ledger)
    for source in sources.public_sources(ledger):
        held = (document for _, _, document in records.live(ledger, source.name))
        for documents in batched(held, _AT_A_TIME):
            tallies.adjust(ledger, source_iri(source.name), tally_documents(documents))
    for some in batched(_descriptions(ledger), _AT_A_TIME):
        by_graph = defaultdict(list)
        for description in some:
            for graph, triples in description.items():
                by_graph[graph].append(triples)
        for graph, blocks in by_graph.items():
            tallies.adjust(ledger, graph, _of_statements(graph, blocks))


def _of_statements(graph: str, blocks: list[str]) -> Tally:
    kinds: list[Kind] = ["property", "class", "class property"] if graph in HUB_GRAPHS else ["property", "class"]
    return Counter({(kind, term): uses for (kind, term), uses in tally_triples(blocks).items() if kind in kinds})


def _by_subject(changed: Iterable[tuple[str, str]], of_catalog: bool) -> dict[tuple[TermText, str], set[str]]:
    found = defaultdict(set)
    for triple, graph in changed:
        if (graph == CATALOG) == of_catalog:
            found[triple.partition(" ")[0], graph].add(triple)
    return found


def _descriptions(ledger: Ledger) -> Iterator[dict[str, str]]:
    """For each subject of statements, its triples by their graph."""
    for _, rows in groupby(statements.everything(ledger), key=lambda row: row[0].partition(" ")[0]):
        by_graph = groupby(sorted(rows, key=itemgetter(1)), key=itemgetter(1))
        yield {graph: "".join(triple for triple, _ in own) for graph, own in by_graph}
