"""Counts what triples hold: their properties and classes, and what the records among them are about."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from stook.model.caching import cached_when_short
from stook.model.documents import Document
from stook.model.predicates import DATE, IDENTIFIER, NAME
from stook.model.property_paths import graph_of
from stook.model.terms import TYPE, TermText, named
from stook.storage.ledger.tallies import Kind, Tally

_YEAR = re.compile(r'"([0-9]{4})-')
_KEYWORDS = named("schema:keywords")
_COUNTED_VALUES = frozenset((TYPE, _KEYWORDS, DATE))
# For each class of shared things: what its members count as, and the property that names them.
_COUNTED_THINGS: dict[TermText, tuple[Kind, TermText]] = {
    named("schema:Taxon"): ("keyword", NAME),
    named("schema:Country"): ("country", IDENTIFIER),
    named("schema:Language"): ("language", IDENTIFIER),
}
_LONGEST_KEYWORD = 200

_Outline = tuple[tuple[TermText, ...], tuple[TermText, ...]]
"""A subject's classes, and the predicate of each of its triples. Many subjects have the same."""


def tally_documents(documents: Sequence[Document]) -> Tally:
    found = tally_triples([document.triples for document in documents])
    for shared, uses in Counter(document.shared for document in documents).items():
        for thing in _things_in(shared):
            found[thing] += uses
    return found


def tally_triples(blocks: Sequence[str]) -> Tally:
    """A class's properties are counted only among the triples of one block."""
    found: Tally = Counter()
    outlines: Counter[_Outline] = Counter()
    for block in blocks:
        predicates: dict[TermText, list[TermText]] = defaultdict(list)
        classes: dict[TermText, list[TermText]] = defaultdict(list)
        for line in block.split("\n")[:-1]:
            subject, predicate, rest = line.split(" ", 2)
            predicates[subject].append(predicate)
            if predicate not in _COUNTED_VALUES:
                continue
            value = rest.removesuffix(" .")
            if predicate == TYPE and value[0] == "<":
                classes[subject].append(value)
            elif predicate == _KEYWORDS and _is_keyword(value):
                found["keyword", value] += 1
            elif predicate == DATE and (year := _YEAR.match(value)):
                found["year", year[1]] += 1
        for subject, own in predicates.items():
            outlines[tuple(classes[subject]), tuple(own)] += 1
    for outline, subjects in outlines.items():
        _add_outline(found, outline, subjects)
    return found


def _add_outline(found: Tally, outline: _Outline, subjects: int) -> None:
    classes, predicates = outline
    for each in classes:
        found["class", each] += subjects
    for predicate, triples in Counter(predicates).items():
        found["property", predicate] += triples * subjects
        for each in classes:
            found["class property", f"{each} {predicate}"] += triples * subjects


def _is_keyword(value: TermText) -> bool:
    return value[0] == '"' and len(value) <= _LONGEST_KEYWORD


@cached_when_short
def _things_in(shared: str) -> list[tuple[Kind, str]]:
    found = []
    for about in graph_of(shared).values():
        for kind, predicate in (_COUNTED_THINGS[each] for each in about.get(TYPE, ()) if each in _COUNTED_THINGS):
            found += [(kind, name) for name in about.get(predicate, ()) if _is_keyword(name)]
    return found
