"""A shapes graph, and what a curator needs to know of each shape in it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import pyoxigraph as ox

from stook.model import terms, vocabulary
from stook.model.errors import ProfileError
from stook.model.findings import Level
from stook.model.namespaces import RDF, SCHEMA, SCHEMA_HTTPS, SH, STOOK, local_name
from stook.profile.shacl.ill_formed import WrittenShapes, written_turtle

UNNAMED = "<urn:stook:shape:"
"""Engines label blank nodes each in their own way, so blank shapes are given IRIs under this."""

NO_TARGET = "no shape has a target, so nothing would be checked"

SEVERITIES = {Level.ERROR: f"<{SH}Violation>", Level.WARNING: f"<{SH}Warning>", Level.MESSAGE: f"<{SH}Info>"}

_LEVELS = {severity: level for level, severity in SEVERITIES.items()}
_NOT_CORE = ("sparql", "js", "rule", "target", "validator", "ask", "select")
_TARGETS = frozenset(f"<{SH}{name}>" for name in ("targetClass", "targetNode", "targetSubjectsOf", "targetObjectsOf"))
_ONLY_ON_SHAPES = _TARGETS | {f"<{SH}path>", f"<{SH}target>"}


@dataclass(frozen=True)
class Option:
    """A member of an `sh:in` list, as a provider writes it."""

    value: str
    label: str | None = None
    spellings: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.value} ({self.label})" if self.label else self.value


@dataclass(frozen=True)
class Shape:
    iri: str
    level: Level = Level.ERROR
    path: tuple[str, ...] = ()
    """The predicates of a plain or sequence path."""
    options: tuple[Option, ...] = ()
    facts: Mapping[str, str] = field(default_factory=dict)
    """The text of each other property by its local name: `name`, `minCount`, `datatype` and so on."""
    targeted: bool = False
    """Whether it is a property of a node shape with a target, and so speaks of the record itself."""
    classes: frozenset[str] = frozenset()
    """The classes that this node shape targets."""

    @property
    def requires_value(self) -> bool:
        count = self.facts.get("minCount", "").removeprefix("+")
        return count.isdecimal() and int(count) > 0

    @property
    def recommends_value(self) -> bool:
        return self.requires_value and self.level is Level.MESSAGE


@dataclass(frozen=True)
class Shapes:
    triples: str
    by_iri: Mapping[str, Shape]

    def __iter__(self) -> Iterator[Shape]:
        return iter(self.by_iri.values())

    @cached_property
    def target_classes(self) -> frozenset[str]:
        return frozenset(o for _, p, o in terms.split(self.triples) if p == f"<{SH}targetClass>")

    @cached_property
    def list_predicates(self) -> frozenset[str]:
        """The predicates that may have several values, and so are always arrays in JSON-LD."""
        simple = [shape for shape in self if len(shape.path) == 1]
        single = {shape.path[0] for shape in simple if shape.facts.get("maxCount") == "1"}
        return frozenset({shape.path[0] for shape in simple} - single)


def parse_shapes(files: Mapping[str, str]) -> Shapes:
    """A profile's shapes, which are SHACL Core."""
    triples = _triples(files)
    if not any(predicate in _TARGETS for _, predicate, _ in triples):
        written = written_turtle(files.items())
        misspelled = next(written.unknown_terms(), None)
        raise written.error(misspelled) if misspelled else ProfileError(NO_TARGET, ", ".join(files))
    if endless := next(WrittenShapes(dict.fromkeys(triples, ""), {}).endless_lists(), None):
        raise ProfileError(endless.cause, ", ".join(files))
    return shapes_of(triples)


def shapes_of(given: list[tuple[str, ...]]) -> Shapes:
    graph: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for subject, predicate, value in _named_shapes(given):
        graph[subject][predicate].append(value)
    targets = [about for about in graph.values() if not _TARGETS.isdisjoint(about)]
    targeted: dict[str, set[str]] = defaultdict(set)
    for about in targets:
        for shape in about.get(f"<{SH}property>", ()):
            targeted[shape].update(about.get(f"<{SH}targetClass>", ()))
    triples = "".join(f"{s} {p} {o} .\n" for s, about in graph.items() for p in about for o in about[p])
    named = [subject for subject in graph if subject.startswith("<")]
    return Shapes(triples, {iri: _shape(iri, graph, targeted.get(iri)) for iri in named})


def _triples(files: Mapping[str, str]) -> list[tuple[str, ...]]:
    found = []
    labels: dict[str, str] = {}
    for file, text in files.items():
        try:
            quads = list(ox.parse(text, ox.RdfFormat.TURTLE, base_iri="urn:stook:shapes/", rename_blank_nodes=True))
        except SyntaxError as error:
            raise ProfileError(f"this is not valid Turtle: {error.msg}", file, error.lineno) from None
        for quad in quads:
            if quad.predicate.value in (SH + name for name in _NOT_CORE):
                raise ProfileError(f"sh:{local_name(quad.predicate.value)} is not SHACL Core", file)
            written = [str(term).replace("<" + SCHEMA_HTTPS, "<" + SCHEMA) for term in quad.triple]
            found.append(tuple(_numbered(term, labels) for term in written))
    return found


def _numbered(term: str, labels: dict[str, str]) -> str:
    """Labels blank nodes in the order of their appearance, so that the same files always give the same triples."""
    return labels.setdefault(term, f"_:b{len(labels)}") if term.startswith("_:") else term


def _named_shapes(triples: list[tuple[str, ...]]) -> Iterator[list[str]]:
    blank_shapes = (s for s, p, _ in triples if p in _ONLY_ON_SHAPES and s.startswith("_:"))
    names = {blank: f"{UNNAMED}{blank.removeprefix('_:')}>" for blank in blank_shapes}
    return ([names.get(term, term) for term in triple] for triple in triples)


def _shape(iri: str, graph: Mapping[str, Mapping[str, list[str]]], classes: set[str] | None) -> Shape:
    about = graph[iri]

    def members(head: str) -> Iterator[str]:
        while f"<{RDF}first>" in graph.get(head, ()):
            yield graph[head][f"<{RDF}first>"][0]
            head = graph[head][f"<{RDF}rest>"][0]

    def first(name: str) -> str:
        return about.get(f"<{SH}{name}>", [""])[0]

    path = first("path")
    steps = (path,) if path.startswith("<") else tuple(members(path))
    return Shape(
        iri=iri,
        level=_LEVELS.get(first("severity"), Level.ERROR),
        path=steps if all(step.startswith("<") for step in steps) else (),
        options=tuple(_option(term) for term in members(first("in"))),
        facts={
            local_name(terms.iri_of(predicate)): terms.parse_term(values[0]).text
            for predicate, values in about.items()
            if predicate.startswith((f"<{SH}", f"<{STOOK}"))
        },
        targeted=classes is not None,
        classes=frozenset(classes or ()),
    )


def _option(term: str) -> Option:
    parsed = terms.parse_term(term)
    if parsed.is_literal:
        return Option(parsed.text)
    concept = vocabulary.concept(parsed.text)
    return Option(concept.notation, concept.label, concept.spellings) if concept else Option(local_name(parsed.text))
