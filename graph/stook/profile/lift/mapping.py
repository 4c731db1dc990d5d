"""A compiled mapping: lifts a record, and can say which cell each triple came from."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from stook.model.terms import TYPE
from stook.model.values import FieldValue
from stook.profile.lift.conditions import Condition, hold
from stook.profile.lift.links import Link, LinkedNodes, Node
from stook.profile.lift.paths import POSITION, Filter, Item, Path, StandIn, Starred
from stook.profile.lift.templates import Maker, Scope, TermMap


@dataclass(frozen=True)
class PredicateRule:
    predicate: str
    target: TermMap | str
    """The object's term map, or the name of the triples map whose subjects are the objects."""
    conditions: tuple[Condition, ...] = ()
    link: Link | None = None
    """Says which of those subjects."""


@dataclass(frozen=True)
class TriplesMap:
    name: str
    iterators: tuple[Path, ...]
    subject: TermMap
    rules: tuple[PredicateRule, ...]
    conditions: tuple[Condition, ...] = ()
    counter: str = ""
    """The key under which nested items are numbered from 1, if the map refers to their numbers."""

    @cached_property
    def predicates(self) -> frozenset[str]:
        return frozenset(rule.predicate for rule in self.rules)

    def items(self, values: Item) -> list[tuple[Item, Path, int]]:
        """The items to describe, each with its iterator and its number there."""
        found = []
        for iterator in self.iterators:
            steps = iterator.steps
            if not steps:
                found.append((values, iterator, 1))
            elif type(steps[0]) is str and steps[0] not in values:
                continue
            elif len(steps) == 1 and isinstance(steps[0], Filter):
                if steps[0].test(values):
                    found.append((values, iterator, 1))
            else:
                for number, item in enumerate(self._selected(iterator, values), 1):
                    if isinstance(item, dict):
                        found.append((item, iterator, number))
        return found

    def _selected(self, iterator: Path, values: Item) -> list[FieldValue]:
        selected = iterator.select(values)
        if type(first := iterator.steps[0]) is Starred and len(iterator.steps) == 1:
            selected = _or_lone_object(selected, values.get(first))
        if self.counter and selected and selected[0] is not values:
            selected = self._numbered(selected)
        return selected

    def _numbered(self, items: list[FieldValue]) -> list[FieldValue]:
        is_data = self.counter == POSITION and any(isinstance(item, dict) and POSITION in item for item in items)
        kind = StandIn if is_data else str
        return [
            {self.counter: kind(number), **item} if isinstance(item, dict) else item
            for number, item in enumerate(items, 1)
        ]


def _or_lone_object(members: list[FieldValue], field: FieldValue) -> list[FieldValue]:
    """A field's array of one object is that object by now. If it holds no objects, `.*` is taken to mean the array."""
    return members if any(isinstance(member, dict) for member in members) else [field]


class Lifted(NamedTuple):
    triples: str
    """About the record and the parts under its IRI."""
    shared: str
    """About shared things, such as the record's taxon."""


class _Step(NamedTuple):
    """A rule, prepared so that lifting looks nothing up."""

    predicate: str
    needed_key: str = ""
    """If there is one, the rule gives nothing for an item that lacks this key."""
    make: Maker | None = None
    linked_map: str = ""
    """Without `make`, the objects are all subjects of this triples map."""
    rule: PredicateRule | None = None
    """Without either, the objects are some subjects of another map, which this rule chooses."""


class Cell(NamedTuple):
    """What one rule made of one value. Without a term, it is a rule that found no value."""

    subject: str
    predicate: str
    term: str | None
    field: str | None
    path: Path | None = None
    value: FieldValue = None


@dataclass(frozen=True)
class Mapping:
    maps: tuple[TriplesMap, ...]

    def lift(self, values: Item, scope: Scope) -> Lifted:
        nodes = _nodes(self.maps, values, scope)
        record, part = f"<{scope['_record']}>", f"<{scope['_record']}#"
        own: list[str] = []
        shared: list[str] = []
        linked = LinkedNodes(nodes, scope)
        for name, steps in self._plan:
            for node in nodes[name]:
                subject, item, _, _ = node
                lines = own if subject == record or subject.startswith(part) else shared
                for predicate, needed_key, make, linked_map, rule in steps:
                    if needed_key and needed_key not in item:
                        continue
                    if make:
                        objects = make(item, scope)
                    else:
                        others = _linked(rule, node, linked) if rule else nodes[linked_map]
                        objects = [other for other, _, _, _ in others]
                    for term in objects:
                        lines.append(f"{subject} {predicate} {term} .\n")
        return Lifted("".join(dict.fromkeys(own)), "".join(dict.fromkeys(shared)))

    def trace(self, values: Item, scope: Scope, predicates: Collection[str] | None = None) -> Iterator[Cell]:
        """The triples of `lift`, each with the value that it came from. It is slow, and meant for faulty records.

        With `predicates`, only the triples that have one of those.
        """
        maps = self.maps if predicates is None else self._needed_for(predicates)
        nodes = _nodes(maps, values, scope)
        linked = LinkedNodes(nodes, scope)
        for triples_map in maps:
            for node in nodes[triples_map.name]:
                subject, item, iterator, _ = node
                for rule in triples_map.rules:
                    if predicates is not None and rule.predicate not in predicates:
                        continue
                    if isinstance(rule.target, str):
                        for other, _, linked_path, _ in _linked(rule, node, linked):
                            yield Cell(subject, rule.predicate, other, next(iter(linked_path.names), None))
                    elif hold(rule.conditions, item, scope):
                        yield from _cells(
                            subject, rule.predicate, rule.target, iterator=iterator, item=item, scope=scope
                        )

    def fields_for(self, predicate: str) -> set[str]:
        """The record's fields that any rule publishes with a predicate."""
        return {
            (*iterator.keys, *reference.keys)[0]
            for triples_map in self.maps
            for rule in triples_map.rules
            if rule.predicate == predicate and isinstance(rule.target, TermMap)
            for iterator in triples_map.iterators
            for reference in rule.target.references
        }

    def may_give(self, classes: Collection[str]) -> bool:
        """Whether any rule could give a node one of these classes."""
        targets = [rule.target for each in self.maps for rule in each.rules if rule.predicate == TYPE]
        constants = [target.constant for target in targets if isinstance(target, TermMap)]
        return any(constant is None or f"<{constant}>" in classes for constant in constants)

    @cached_property
    def _plan(self) -> list[tuple[str, list[_Step]]]:
        """The name of each triples map, with its prepared rules."""
        return [(each.name, [_step(rule, each) for rule in each.rules]) for each in self.maps]

    def _needed_for(self, predicates: Collection[str]) -> list[TriplesMap]:
        """The maps that give one of the predicates; or all, if one of those may link to another map."""
        if not self._linking.isdisjoint(predicates):
            return list(self.maps)
        return [each for each in self.maps if not each.predicates.isdisjoint(predicates)]

    @cached_property
    def _linking(self) -> frozenset[str]:
        return frozenset(rule.predicate for each in self.maps for rule in each.rules if isinstance(rule.target, str))


def _nodes(maps: Iterable[TriplesMap], values: Item, scope: Scope) -> dict[str, list[Node]]:
    nodes: dict[str, list[Node]] = {}
    for triples_map in maps:
        own = nodes[triples_map.name] = []
        for item, iterator, number in triples_map.items(values):
            if triples_map.conditions and not hold(triples_map.conditions, item, scope):
                continue
            for subject in triples_map.subject.make(item, scope):
                if subject[0] == "<":
                    own.append((subject, item, iterator, number))
    return nodes


def _step(rule: PredicateRule, triples_map: TriplesMap) -> _Step:
    target = rule.target
    if isinstance(target, str):
        is_joined = rule.link is not None and bool(rule.link.joins)
        takes_all = not (rule.conditions or is_joined or any(path.keys for path in triples_map.iterators))
        return _Step(rule.predicate, linked_map=target) if takes_all else _Step(rule.predicate, rule=rule)

    def make_if_it_holds(item: Item, scope: Scope) -> list[str]:
        return target.make(item, scope) if hold(rule.conditions, item, scope) else []

    needed_key = next((key for path in target.references for key in path.keys), "")
    return _Step(rule.predicate, needed_key, make_if_it_holds if rule.conditions else target.make)


def _linked(rule: PredicateRule, node: Node, linked: LinkedNodes) -> list[Node]:
    assert rule.link is not None
    _, item, _, _ = node
    return linked.reached(rule.link, node) if hold(rule.conditions, item, linked.scope) else []


def _cells(
    subject: str, predicate: str, target: TermMap, *, iterator: Path, item: Item, scope: Scope
) -> Iterator[Cell]:
    if not target.references:
        yield from (Cell(subject, predicate, term, None) for term in target.make(item, scope))
        return
    path = Path(iterator.steps + target.references[0].steps, ())
    yield Cell(subject, predicate, None, path.keys[0])
    for term, values in target.each(item, scope):
        yield Cell(subject, predicate, term, field=path.keys[0], path=path, value=values[0])
