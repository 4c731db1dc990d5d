"""Counts, by the change, what the catalogue tells of a graph: its classes' properties, and its records' coverage."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import islice

from stook.model import terms
from stook.model.addresses import source_iri
from stook.model.caching import cached_when_short
from stook.model.documents import Document
from stook.model.predicates import IDENTIFIER, NAME
from stook.model.property_paths import graph_of
from stook.model.terms import TYPE, TermText, named
from stook.pipeline.publish.void import HUB_GRAPHS
from stook.storage.ledger import records, sources, statements, subjects, tallies
from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.records import Swap
from stook.storage.ledger.tallies import Kind, Tally

_TRIPLE = re.compile(r"(<[^>]*>) (<[^>]*>) (.*) \.\n")
_YEAR = re.compile(r'"([0-9]{4})-')
_KEYWORDS, _DATE = named("schema:keywords"), named("stook:date")
# For each class of shared things: what its members count as, and the property that names them.
_COUNTED_THINGS: dict[TermText, tuple[Kind, TermText]] = {
    named("schema:Taxon"): ("keyword", NAME),
    named("schema:Country"): ("country", IDENTIFIER),
    named("schema:Language"): ("language", IDENTIFIER),
}
_LONGEST_KEYWORD = 200
_RECORDS_AT_A_TIME = 1000


def tally_swaps(ledger: Ledger, source: str, swaps: Sequence[Swap]) -> None:
    steps = _of_records(swap.shown[1] for swap in swaps)
    steps.subtract(_of_records(swap.shown[0] for swap in swaps))
    tallies.adjust(ledger, source_iri(source), steps)


def tally_statements(ledger: Ledger) -> None:
    """Each subject that has changed in one of the hub's own graphs is counted as it is now, less as it was."""
    came, went = (_by_subject(statements.changed(ledger, now_held)) for now_held in (True, False))
    steps: dict[str, Tally] = defaultdict(Counter)
    for subject, graph in came.keys() | went.keys():
        now = subjects.described(ledger, subject, graph)
        before = (set(terms.lines(now)) - came[subject, graph]) | went[subject, graph]
        steps[graph].update(_class_properties(_TRIPLE.findall(now)))
        steps[graph].subtract(_class_properties(_TRIPLE.findall("".join(before))))
    for graph, own in steps.items():
        tallies.adjust(ledger, graph, own)


def tally_afresh(ledger: Ledger) -> None:
    tallies.clear(ledger)
    for source in sources.public_sources(ledger):
        documents = (document for _, _, document in records.live(ledger, source.name))
        tallies.adjust(ledger, source_iri(source.name), _of_records(documents))
    for graph in HUB_GRAPHS:
        own: Tally = Counter()
        for subject in statements.subjects(ledger, graph, only_touched=False):
            own.update(_class_properties(_TRIPLE.findall(subjects.described(ledger, subject, graph))))
        tallies.adjust(ledger, graph, own)


def _by_subject(changed: Iterable[tuple[str, str]]) -> dict[tuple[TermText, str], set[str]]:
    found = defaultdict(set)
    for triple, graph in changed:
        if graph in HUB_GRAPHS:
            found[triple.partition(" ")[0], graph].add(triple)
    return found


def _of_records(documents: Iterable[Document]) -> Tally:
    found: Tally = Counter()
    documents = iter(documents)
    while some := list(islice(documents, _RECORDS_AT_A_TIME)):
        triples = _TRIPLE.findall("".join(document.triples for document in some))
        found.update(_class_properties(triples))
        for predicate, value in [
            (predicate, value) for _, predicate, value in triples if predicate in (_KEYWORDS, _DATE)
        ]:
            if predicate == _KEYWORDS and value[0] == '"' and len(value) <= _LONGEST_KEYWORD:
                found["keyword", value] += 1
            elif predicate == _DATE and (year := _YEAR.match(value)):
                found["year", year[1]] += 1
        for shared, uses in Counter(document.shared for document in some).items():
            for thing in _things_in(shared):
                found[thing] += uses
    return found


def _class_properties(triples: Sequence[tuple[str, str, str]]) -> Tally:
    """The term of each count is a class and a property, with a space between."""
    classes: dict[TermText, tuple[TermText, ...]] = {}
    for subject, predicate, value in triples:
        if predicate == TYPE and value[0] == "<":
            classes[subject] = (*classes.get(subject, ()), value)
    found: Tally = Counter()
    for (own, predicate), uses in Counter([(classes.get(each[0], ()), each[1]) for each in triples]).items():
        for each in own:
            found["class property", f"{each} {predicate}"] += uses
    return found


@cached_when_short
def _things_in(shared: str) -> list[tuple[Kind, str]]:
    found = []
    for about in graph_of(shared).values():
        for kind, predicate in (_COUNTED_THINGS[each] for each in about.get(TYPE, ()) if each in _COUNTED_THINGS):
            names = [name for name in about.get(predicate, ()) if name[0] == '"' and len(name) <= _LONGEST_KEYWORD]
            found += [(kind, name) for name in names]
    return found
