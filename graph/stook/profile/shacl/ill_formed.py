"""Shapes that SHACL calls ill-formed, which an engine would pass over in silence or never finish reading."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from typing import NamedTuple

import pyoxigraph as ox

from stook.model.addresses import BUNDLED_SHAPES
from stook.model.errors import ProfileError
from stook.model.namespaces import SH, XSD, local_name
from stook.model.property_paths import Graph
from stook.model.terms import TYPE, TermText, iri_of, named, parse_term
from stook.profile.shacl.structure import FIRST, NIL, PATH_OPERATORS, REST, ShapesGraph, sh

Triple = tuple[str, ...]


def _terms(names: str) -> frozenset[TermText]:
    return frozenset(map(sh, names.split()))


_COUNTS = _terms("minCount maxCount minLength maxLength qualifiedMinCount qualifiedMaxCount")
_COUNT = re.compile(rf'"\+?[0-9]{{1,18}}"\^\^<{XSD}integer>')
_LISTS = _terms("in languageIn ignoredProperties and or xone alternativePath")
_NODE_KINDS = _terms("IRI Literal BlankNode BlankNodeOrIRI BlankNodeOrLiteral IRIOrLiteral")
_TARGETS = _terms("targetClass targetNode targetSubjectsOf targetObjectsOf target")
_PATHS = _terms("path inversePath zeroOrMorePath oneOrMorePath zeroOrOnePath")
_TAKE_NO_LITERAL = _PATHS | _terms(
    "class datatype severity targetClass targetSubjectsOf targetObjectsOf equals disjoint lessThan lessThanOrEquals "
    "property node not qualifiedValueShape sparql"
)
_TAKE_A_LITERAL = _terms("pattern flags minInclusive maxInclusive minExclusive maxExclusive select ask")
_SWITCHES = _terms("closed deactivated uniqueLang qualifiedValueShapesDisjoint")
_ONLY_ONCE = _COUNTS | _terms("path datatype nodeKind in")
_NEED_A_PATH = _terms("minCount maxCount uniqueLang lessThan lessThanOrEquals qualifiedValueShape")
_OTHER_TERMS = _terms("NodeShape PropertyShape Violation Warning Info name description message hasValue")
_PARAMETERS = _LISTS | _TARGETS | _TAKE_NO_LITERAL | _TAKE_A_LITERAL | _SWITCHES | _ONLY_ONCE
_USUAL_TERMS = _PARAMETERS | _NODE_KINDS | _OTHER_TERMS
_CLASSES = (named("rdfs:Class"), named("owl:Class"))


class ShapeFlaw(NamedTuple):
    triple: Triple
    """One of the shape's, by which its file and its line are found."""
    cause: str
    is_grave: bool = True
    """Whether the shape cannot be run at all. Otherwise it can, but hardly as its author meant."""


@dataclass(frozen=True)
class WrittenShapes:
    files: Mapping[Triple, str]
    """The file of each triple."""
    texts: Mapping[str, str]
    """The text of each file."""

    def flaws(self) -> Iterator[ShapeFlaw]:
        """A misspelled term comes first, as it may be the cause of the others."""
        yield from self.unknown_terms()
        if broken := next(self.broken_lists(), None):
            yield broken
            return
        for triple in self.files:
            yield from self._of_value(triple)
            for cause in self._of_structure(*triple):
                yield ShapeFlaw(triple, cause, is_grave=triple[0] in self._in_use)
        yield from self._without_path()

    def unknown_terms(self) -> Iterator[ShapeFlaw]:
        used = {term: triple for triple in reversed(list(self.files)) for term in triple[1:]}
        for term, triple in used.items():
            if term.startswith("<" + SH) and term not in _USUAL_TERMS and (cause := _misspelling(term)):
                yield ShapeFlaw(triple, cause, is_grave=triple[1] == sh("nodeKind"))

    def broken_lists(self) -> Iterator[ShapeFlaw]:
        ends_well = {NIL}
        for triple in self.files:
            if triple[1] in _LISTS and not self._is_list(triple[2], ends_well):
                yield ShapeFlaw(triple, f"{_short(triple[1])} takes a list in round brackets")
        yield from self.endless_lists()

    def endless_lists(self) -> Iterator[ShapeFlaw]:
        ends_well = {NIL}
        for triple in self.files:
            if triple[1] == FIRST and not self._is_list(triple[0], ends_well):
                yield ShapeFlaw(triple, "a list does not end")

    def error(self, flaw: ShapeFlaw) -> ProfileError:
        cause = f"in {self._name(flaw.triple[0])}, {flaw.cause}"
        return ProfileError(cause, self.files[flaw.triple], self._line(flaw.triple))

    @cached_property
    def _graph(self) -> ShapesGraph:
        nodes: Graph = {}
        for subject, predicate, value in self.files:
            nodes.setdefault(subject, {}).setdefault(predicate, []).append(value)
        return ShapesGraph(nodes)

    @cached_property
    def _in_use(self) -> set[TermText]:
        """The shapes that a target leads to. No engine looks at the others."""
        waiting = {s for s, p, o in self.files if p in _TARGETS or (p == TYPE and o in _CLASSES)}
        found: set[TermText] = set()
        while waiting := {shape for shape in waiting - found if not self._graph.is_on(shape, "deactivated")}:
            found |= waiting
            waiting = {inner for shape in waiting for inner in self._graph.nested(shape)}
        return found

    def _is_list(self, head: TermText, ends_well: set[TermText]) -> bool:
        passed = set()
        while head not in ends_well:
            if head in passed or not self._graph.about(head).keys() >= {FIRST, REST}:
                return False
            passed.add(head)
            head = self._graph.about(head)[REST][0]
        ends_well |= passed
        return True

    def _of_value(self, triple: Triple) -> Iterator[ShapeFlaw]:
        subject, predicate, value = triple
        name, is_literal = _short(predicate), value.startswith('"')
        if predicate in _COUNTS and not _COUNT.fullmatch(value):
            yield ShapeFlaw(triple, f"{name} takes a whole number, not {value}")
        elif predicate == sh("nodeKind") and value not in _NODE_KINDS:
            yield ShapeFlaw(triple, f"{value} is no value of sh:nodeKind")
        elif predicate in _TAKE_NO_LITERAL and is_literal:
            is_grave = predicate in _PATHS or subject in self._in_use
            yield ShapeFlaw(triple, f"{name} takes an IRI, not {value}", is_grave)
        elif predicate in _TAKE_A_LITERAL and not is_literal:
            yield ShapeFlaw(triple, f"{name} takes a literal, such as a text or a number", subject in self._in_use)
        elif predicate in _SWITCHES and not value.endswith(f"^^<{XSD}boolean>"):
            yield ShapeFlaw(triple, f"{name} takes true or false without quotes, not {value}", is_grave=False)

    def _of_structure(self, subject: TermText, predicate: TermText, value: TermText) -> Iterator[str]:
        values = self._graph.about(subject)[predicate]
        if predicate in _ONLY_ONCE and values[1:2] == [value]:
            yield f"{_short(predicate)} is given more than once"
        if predicate == sh("path") and value.startswith("_:") and not self._is_path(value):
            yield "sh:path is no property, no list of them, and no other form of path"
        if (predicate, value) == (TYPE, sh("NodeShape")) and self._graph.values(subject, "path"):
            yield "a sh:NodeShape may have no sh:path"

    def _is_path(self, node: TermText) -> bool:
        return FIRST in self._graph.about(node) or any(self._graph.values(node, name) for name in PATH_OPERATORS)

    def _without_path(self) -> Iterator[ShapeFlaw]:
        """A profile may speak of a bundled shape, whose path is in another's file."""
        for triple in self.files:
            subject, predicate, value = triple
            shape = value if predicate == sh("property") else subject
            if self._graph.values(shape, "path") or shape.startswith(("<" + BUNDLED_SHAPES, '"')):
                continue
            if predicate == sh("property") and not self._graph.about(shape):
                cause = f"the property shape {shape if shape.startswith('<') else '[]'} is described in no file"
                yield ShapeFlaw(triple, cause, subject in self._in_use)
            elif predicate == sh("property"):
                own, values = next(iter(self._graph.about(shape).items()))
                yield ShapeFlaw((shape, own, values[0]), "sh:path is missing", shape in self._in_use)
            elif predicate in _NEED_A_PATH:
                yield ShapeFlaw(triple, f"sh:path is missing, which {_short(predicate)} needs", shape in self._in_use)

    @cached_property
    def _parents(self) -> dict[TermText, TermText]:
        return {value: subject for subject, _, value in self.files if value.startswith("_:")}

    def _name(self, node: TermText) -> str:
        """A blank shape is named by its path, and by the named shape that it is part of."""
        if node.startswith("<"):
            return f"the shape {node}"
        paths = [path for path in self._graph.values(node, "path") if path.startswith("<")]
        name = f"the shape for {local_name(iri_of(paths[0]))}" if paths else "an unnamed shape"
        passed = set()
        while node in self._parents and node not in passed:
            passed.add(node)
            node = self._parents[node]
        return f"{name} of {node}" if node.startswith("<") else name

    def _line(self, triple: Triple) -> int | None:
        """The parser tells no lines. This is the only one that spells the triple, or else another of its blank node."""
        subject, text = triple[0], self.texts[self.files[triple]]
        about = self._graph.about(subject) if subject.startswith("_:") else {}
        for predicate, value in [triple[1:], *((each, values[0]) for each, values in about.items())]:
            places = [match.start() for match in _spelling(predicate, value).finditer(text)]
            if len(places) == 1:
                return text.count("\n", 0, places[0]) + 1
        return None


def written_turtle(files: Iterable[tuple[str, str]]) -> WrittenShapes:
    texts = dict(files)
    triples = {
        tuple(map(str, quad.triple)): file
        for file, text in texts.items()
        for quad in ox.parse(text, ox.RdfFormat.TURTLE, base_iri="urn:stook:shapes/", rename_blank_nodes=True)
    }
    return WrittenShapes(triples, texts)


def ill_formed(files: Iterable[tuple[str, str]]) -> list[ProfileError]:
    """The first flaw in a profile's own shapes, if they have any."""
    written = written_turtle(files)
    flaw = next(written.flaws(), None)
    return [written.error(flaw)] if flaw else []


def _short(term: TermText) -> str:
    return f"sh:{iri_of(term).removeprefix(SH)}"


def _misspelling(term: TermText) -> str | None:
    # Imported late, as it is slow to load and few shapes have a term that is not usual.
    import rdflib

    known = {name.removeprefix(SH): None for name in map(str, dir(rdflib.SH))}
    name = iri_of(term).removeprefix(SH)
    if not name or name in known or name.partition("-")[0] in known:
        return None
    # Where two terms differ only in case, the one that begins as this one does is the nearer.
    folded = {each.lower(): each for each in sorted(known, key=lambda each: each[0] == name[0])}
    nearest = get_close_matches(name.lower(), folded, n=1)
    return f"sh:{name} is no term of SHACL" + (f"; did you mean sh:{folded[nearest[0]]}?" if nearest else "")


def _spelling(predicate: TermText, value: TermText) -> re.Pattern[str]:
    """How Turtle usually spells a predicate and its first value."""
    start = rf"[:#]{re.escape(local_name(iri_of(predicate)))}\b>?\s*+"
    if value.startswith("<"):
        return re.compile(rf"{start}\S*{re.escape(local_name(iri_of(value)))}\b")
    if value.startswith('"'):
        return re.compile(rf"""{start}["']*{re.escape(parse_term(value).text)}(?!\w)""")
    return re.compile(start)
