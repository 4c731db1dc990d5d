"""Which shapes can run in batches on the fast engine, and which must run against the store.

A shape can run in batches if it is SHACL Core and looks a fixed number of steps forward from its focus node. A batch is
given all that lies within those steps, so the result is that of the whole graph.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from stook.model.errors import ProfileError
from stook.model.namespaces import local_name
from stook.model.property_paths import graph_of
from stook.model.terms import TYPE, TermText, iri_of, named, parse_term
from stook.profile.shacl.engines import available, validator
from stook.profile.shacl.shapes import NO_TARGET, UNNAMED, Shapes
from stook.profile.shacl.structure import FIRST, REST, ShapesGraph, sh

SUBCLASS_OF = named("rdfs:subClassOf")

_CLASS = named("rdfs:Class")
_BOUNDS = ("minInclusive", "maxInclusive", "minExclusive", "maxExclusive")
_COMPARED = ("equals", "disjoint")
_CORE = frozenset(
    sh(name)
    for names in (
        ("path", "deactivated", "class", "datatype", "nodeKind", "minCount", "maxCount", "hasValue", "in"),
        ("minLength", "maxLength", "pattern", "flags", "languageIn", "uniqueLang", "closed", "ignoredProperties"),
        ("property", "node", "not", "and", "or", "xone"),
        ("qualifiedValueShape", "qualifiedMinCount", "qualifiedMaxCount"),
        _BOUNDS,
        _COMPARED,
    )
    for name in names
)
_NOT_FOR_BATCHES = frozenset(map(sh, ("sparql", "lessThan", "lessThanOrEquals")))
_WITHIN_A_VALUE = (FIRST, REST, sh("alternativePath"), sh("zeroOrOnePath"))
_NUMBERS = tuple(named(f"xsd:{name}") for name in ("integer", "decimal", "double"))
_ANY_DATATYPE = (named("rdfs:Literal"), named("rdfs:Datatype"))
# Looking around, referring back, and the classes that only XML Schema or only Rust has.
_DIALECT = re.compile(r"\(\?[^:]|\\[1-9pPiIcCZzA]|-\[|\[\[|&&")
_ORDER = "the engines order such values differently"


class _NeedsStoreError(Exception):
    """Carries the reason."""


@dataclass(frozen=True)
class Targets:
    classes: list[TermText]
    subjects_of: list[TermText]
    objects_of: list[TermText]
    nodes: list[TermText]
    has_query: bool

    def __bool__(self) -> bool:
        return bool(self.classes or self.subjects_of or self.objects_of or self.nodes or self.has_query)


@dataclass
class Reach:
    """What some shapes look at."""

    shapes: set[TermText] = field(default_factory=set)
    predicates: set[TermText] = field(default_factory=set)
    followed: set[TermText] = field(default_factory=set)
    """The predicates whose values are looked into."""
    steps: int = 0
    is_closed: bool = False

    def include(self, other: "Reach") -> None:
        self.shapes |= other.shapes
        self.predicates |= other.predicates
        self.followed |= other.followed
        self.steps = max(self.steps, other.steps)
        self.is_closed |= other.is_closed


@dataclass
class PlannedShape:
    """A shape with targets. Its properties may go one way and the rest of it the other."""

    shape: TermText
    targets: Targets
    in_batches: list[TermText] = field(default_factory=list)
    in_store: list[TermText] = field(default_factory=list)
    """These two hold its property shapes and the shape itself, or else only the shape, as a whole."""
    reasons: list[str] = field(default_factory=list)
    is_split: bool = False

    @property
    def name(self) -> str:
        if not self.shape.startswith(UNNAMED):
            return iri_of(self.shape)
        targets = self.targets
        targeted = [*targets.classes, *targets.subjects_of, *targets.objects_of, *targets.nodes]
        return f"an unnamed shape for {', '.join(local_name(term.strip('<>')) for term in targeted) or 'a query'}"


@dataclass(frozen=True)
class ShapesPlan:
    graph: ShapesGraph
    shapes: list[PlannedShape]
    reach: Reach
    """Of all that runs in batches."""

    def for_batches(self) -> str:
        """The shapes that run in batches, as N-Triples. The focus nodes of each are the objects of its `marker`."""
        split = {each.shape: each for each in self.shapes if each.is_split}
        triples = []
        for number, each in enumerate(self.shapes):
            if each.in_batches:
                triples.append(f"{each.shape} {sh('targetObjectsOf')} {marker(number)} .\n")
            if each.is_split:
                triples += (f"{each.shape} {sh('property')} {p} .\n" for p in each.in_batches if p != each.shape)
        for shape in sorted(self.reach.shapes):
            for predicate, values in self.graph.about(shape).items():
                if predicate in _CORE and not (shape in split and predicate == sh("property")):
                    triples += self._with_values(shape, predicate, values)
        return "".join(dict.fromkeys(triples))

    def for_store(self) -> str:
        """All the shapes, without the targets of SHACL Core, and with each split shape apart from its properties."""
        split = {each.shape for each in self.shapes if each.is_split}
        targets = tuple(map(sh, ("targetClass", "targetNode", "targetSubjectsOf", "targetObjectsOf")))
        triples = [
            f"{subject} {predicate} {value} .\n"
            for subject, about in self.graph.nodes.items()
            for predicate, values in about.items()
            if predicate not in targets and not (subject in split and predicate == sh("property"))
            for value in values
        ]
        for shape in (shape for each in self.shapes for shape in (each.shape, *each.in_store)):
            kind = "PropertyShape" if self.graph.values(shape, "path") else "NodeShape"
            triples.append(f"{shape} {TYPE} {sh(kind)} .\n")
        return "".join(triples)

    def _with_values(self, subject: TermText, predicate: TermText, values: list[TermText]) -> Iterator[str]:
        """The triples, with the lists and paths that are their values."""
        waiting = [(subject, predicate, value) for value in values]
        passed = set()
        while waiting:
            triple = waiting.pop()
            yield f"{' '.join(triple)} .\n"
            if (node := triple[2]) not in passed:
                passed.add(node)
                about = self.graph.about(node)
                waiting += [(node, link, value) for link in _WITHIN_A_VALUE for value in about.get(link, ())]


def marker(number: int) -> TermText:
    return f"<urn:stook:focus:{number}>"


def plan(shapes: Shapes, name: str, remarks: Sequence[str] = ()) -> ShapesPlan:
    """The remarks on the shapes may tell why none has a target."""
    planner = _Planner(ShapesGraph(graph_of(shapes.triples)))
    targeted = {shape: targets for shape in planner.graph.nodes if (targets := planner.targets(shape))}
    if not targeted:
        raise ProfileError(". ".join([NO_TARGET, *remarks[-1:]]), name)
    active = [shape for shape in targeted if not planner.graph.is_on(shape, "deactivated")]
    try:
        return ShapesPlan(planner.graph, [planner.planned(shape, targeted[shape]) for shape in active], planner.reach)
    except RecursionError:
        raise ProfileError("the shapes nest too deeply, or a path contains itself", name) from None


@dataclass
class _Planner:
    graph: ShapesGraph
    reach: Reach = field(default_factory=Reach)
    _known: dict[TermText, Reach] = field(default_factory=dict)

    def targets(self, shape: TermText) -> Targets:
        is_class = not self._kinds_of_class.isdisjoint(self.graph.about(shape).get(TYPE, ()))
        is_implicit = is_class and self._is_shape(shape)
        return Targets(
            classes=self.graph.values(shape, "targetClass") + ([shape] if is_implicit else []),
            subjects_of=self.graph.values(shape, "targetSubjectsOf"),
            objects_of=self.graph.values(shape, "targetObjectsOf"),
            nodes=self.graph.values(shape, "targetNode"),
            has_query=bool(self.graph.values(shape, "target")),
        )

    def planned(self, shape: TermText, targets: Targets) -> PlannedShape:
        if targets.has_query or targets.objects_of:
            reason = "its targets come from a query" if targets.has_query else "it targets the objects of a property"
            return PlannedShape(shape, targets, in_store=[shape], reasons=[reason])
        planned = PlannedShape(shape, targets, is_split=self._can_split(shape))
        properties = self.graph.values(shape, "property") if planned.is_split else []
        parts = list(properties)
        own = self.graph.about(shape).keys() - {sh("property")}
        if not properties or own & (_CORE | _NOT_FOR_BATCHES | self._parameters):
            parts.append(shape)
        for part in parts:
            try:
                is_rest = planned.is_split and part == shape
                self.reach.include(self._own_reach(part, (), properties) if is_rest else self._reach(part, ()))
                planned.in_batches.append(part)
            except _NeedsStoreError as error:
                planned.in_store.append(part)
                planned.reasons.append(str(error))
        return planned

    def _is_shape(self, node: TermText) -> bool:
        about = self.graph.about(node)
        is_declared = not {sh("NodeShape"), sh("PropertyShape")}.isdisjoint(about.get(TYPE, ()))
        return is_declared or sh("property") in about or sh("node") in about or node in self._referred

    def _can_split(self, shape: TermText) -> bool:
        properties = self.graph.values(shape, "property")
        needs_siblings = any(self.graph.values(each, "qualifiedValueShapesDisjoint") for each in properties)
        is_whole = self.graph.values(shape, "path") or self.graph.values(shape, "closed") or shape in self._referred
        return not (needs_siblings or is_whole)

    @cached_property
    def _kinds_of_class(self) -> set[TermText]:
        return {_CLASS, *(node for node, about in self.graph.nodes.items() if _CLASS in about.get(SUBCLASS_OF, ()))}

    @cached_property
    def _referred(self) -> set[TermText]:
        return {inner for shape in self.graph.nodes for inner in self.graph.nested(shape)}

    @cached_property
    def _parameters(self) -> set[TermText]:
        """Those of the constraint components that the shapes define."""
        parameters = (each for node in self.graph.nodes for each in self.graph.values(node, "parameter"))
        return {path for each in parameters for path in self.graph.values(each, "path")} - _CORE

    def _reach(self, shape: TermText, within: tuple[TermText, ...]) -> Reach:
        if shape in within:
            raise _NeedsStoreError("it is recursive")
        if shape not in self._known:
            self._known[shape] = self._own_reach(shape, within, [])
        return self._known[shape]

    def _own_reach(self, shape: TermText, within: tuple[TermText, ...], without: list[TermText]) -> Reach:
        graph = self.graph
        if reason := next(self._objections(shape), None):
            raise _NeedsStoreError(reason)
        reach = Reach({shape}, is_closed=graph.is_on(shape, "closed"))
        nested = graph.nested(shape)
        for each in without:
            nested.remove(each)
        for inner in nested:
            reach.include(self._reach(inner, (*within, shape)))
        steps = [step for path in graph.values(shape, "path") for step in self._steps(path)]
        reach.predicates.update(steps, *(graph.values(shape, name) for name in _COMPARED))
        if nested or reach.is_closed or graph.values(shape, "class") or len(steps) > 1:
            reach.followed.update(steps)
            reach.steps += len(steps)
        return reach

    def _steps(self, path: TermText) -> list[TermText]:
        if path.startswith("<"):
            return [path]
        if self.graph.values(path, "inversePath"):
            raise _NeedsStoreError("it has an inverse path")
        if self.graph.values(path, "zeroOrMorePath") or self.graph.values(path, "oneOrMorePath"):
            raise _NeedsStoreError("it has a path of any length")
        inner = [*self.graph.values(path, "alternativePath"), *self.graph.values(path, "zeroOrOnePath")]
        if not (parts := inner or list(self.graph.members(path))):
            raise _NeedsStoreError("it has a path of no known form")
        return [step for part in parts for step in self._steps(part)]

    def _objections(self, shape: TermText) -> Iterator[str]:
        """pySHACL is the reference, so it also gets the few constraints that the fast engine reads differently."""
        values = self.graph.values
        if values(shape, "sparql") or not self._parameters.isdisjoint(self.graph.about(shape)):
            yield "it uses SPARQL"
        if values(shape, "qualifiedValueShapesDisjoint"):
            yield "its qualified shapes are disjoint"
        if values(shape, "lessThan") or values(shape, "lessThanOrEquals"):
            yield _ORDER
        if not all(bound.endswith(_NUMBERS) for name in _BOUNDS for bound in values(shape, name)):
            yield _ORDER
        if any(datatype in _ANY_DATATYPE for datatype in values(shape, "datatype")):
            yield "it takes any datatype"
        has_rare_flags = any(parse_term(flags).text.strip("im") for flags in values(shape, "flags"))
        if has_rare_flags or not all(map(_is_read_alike, values(shape, "pattern"))):
            yield "the engines read its pattern differently"


def _is_read_alike(pattern: TermText) -> bool:
    if _DIALECT.search(parse_term(pattern).text):
        return False
    try:
        validator(
            f"{marker(0)} {sh('targetNode')} {marker(0)} .\n{marker(0)} {sh('pattern')} {pattern} .\n", available(None)
        )
    except ProfileError:
        return False
    return True
