"""A compiled mapping: lifts a record, and can say which cell each triple came from."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from stook.model.terms import TYPE
from stook.model.values import FieldValue
from stook.profile.lift.paths import Item, Path
from stook.profile.lift.templates import Maker, Scope, TermMap


@dataclass(frozen=True)
class PredicateRule:
    predicate: str
    target: TermMap | str
    """The object's term map, or the name of the triples map whose subjects are the objects."""


@dataclass(frozen=True)
class TriplesMap:
    name: str
    iterators: tuple[Path, ...]
    subject: TermMap
    rules: tuple[PredicateRule, ...]

    def items(self, values: Item) -> Iterator[tuple[Path, Item]]:
        """The items to describe. A nested one gains a `position`, from 1, for use in its IRI."""
        for iterator in self.iterators:
            if not iterator.steps:
                yield iterator, values
                continue
            if (first := iterator.steps[0]) not in values and type(first) is str:
                continue
            for position, item in enumerate(iterator.select(values), 1):
                if item is values:
                    yield iterator, item
                elif isinstance(item, dict):
                    yield iterator, {"position": str(position), **item}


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
    """Without `make`, the objects are the subjects of this triples map."""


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
        nodes = self._nodes(values, scope)
        record, part = f"<{scope['_record']}>", f"<{scope['_record']}#"
        own: list[str] = []
        shared: list[str] = []
        for name, steps in self._plan:
            for subject, item, _ in nodes[name]:
                lines = own if subject == record or subject.startswith(part) else shared
                for predicate, needed_key, make, linked_map in steps:
                    if needed_key and needed_key not in item:
                        continue
                    objects = make(item, scope) if make else [linked for linked, _, _ in nodes[linked_map]]
                    for term in objects:
                        lines.append(f"{subject} {predicate} {term} .\n")
        return Lifted("".join(dict.fromkeys(own)), "".join(dict.fromkeys(shared)))

    def trace(self, values: Item, scope: Scope) -> Iterator[Cell]:
        """The triples of `lift`, each with the value that it came from. It is slow, and meant for faulty records."""
        nodes = self._nodes(values, scope)
        for triples_map in self.maps:
            for subject, item, iterator in nodes[triples_map.name]:
                for rule in triples_map.rules:
                    if isinstance(rule.target, str):
                        for node, _, linked_path in nodes[rule.target]:
                            yield Cell(subject, rule.predicate, node, next(iter(linked_path.names), None))
                    else:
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
        return [(triples_map.name, [_step(rule) for rule in triples_map.rules]) for triples_map in self.maps]

    def _nodes(self, values: Item, scope: Scope) -> dict[str, list[tuple[str, Item, Path]]]:
        return {
            triples_map.name: [
                (subject, item, iterator)
                for iterator, item in triples_map.items(values)
                for subject in triples_map.subject.make(item, scope)
                if subject[0] == "<"
            ]
            for triples_map in self.maps
        }


def _step(rule: PredicateRule) -> _Step:
    if isinstance(rule.target, str):
        return _Step(rule.predicate, linked_map=rule.target)
    keys = [key for path in rule.target.references for key in path.keys]
    return _Step(rule.predicate, needed_key=keys[0] if keys else "", make=rule.target.make)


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
