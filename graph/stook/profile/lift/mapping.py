"""A compiled mapping: lifts a record, and can say which cell each triple came from."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from stook.model.terms import TYPE
from stook.profile.lift.paths import Item, Path
from stook.profile.lift.templates import Scope, TermMap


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
        """Nested items come with their `position`, from 1, which gives their IRIs something to differ by."""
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


class Cell(NamedTuple):
    """What one rule made of one value. Without a term, it is a rule that found no value."""

    subject: str
    predicate: str
    term: str | None
    field: str | None
    path: Path | None = None
    value: Any = None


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
                for predicate, needed, make, linked in steps:
                    if not needed or needed in item:
                        for term in make(item, scope) if make else [node[0] for node in nodes[linked]]:
                            lines.append(f"{subject} {predicate} {term} .\n")
        return Lifted("".join(dict.fromkeys(own)), "".join(dict.fromkeys(shared)))

    def trace(self, values: Item, scope: Scope) -> Iterator[Cell]:
        """The slow twin of `lift`, for the few records that have a fault."""
        nodes = self._nodes(values, scope)
        for triples_map in self.maps:
            for subject, item, iterator in nodes[triples_map.name]:
                for rule in triples_map.rules:
                    if isinstance(rule.target, str):
                        for node, _, way in nodes[rule.target]:
                            yield Cell(subject, rule.predicate, node, next(iter(way.names), None))
                    else:
                        yield from _cells(subject, rule.predicate, rule.target, iterator, item, scope)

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
        targets = [rule.target for each in self.maps for rule in each.rules if rule.predicate == TYPE]
        constants = [target.constant for target in targets if isinstance(target, TermMap)]
        return any(constant is None or f"<{constant}>" in classes for constant in constants)

    @cached_property
    def _plan(self) -> list[tuple[str, list[tuple[str, str, Any, str]]]]:
        """For each rule: its predicate, a key without which it gives nothing, and its term maker or linked map."""

        def step(rule: PredicateRule) -> tuple[str, str, Any, str]:
            if isinstance(rule.target, str):
                return rule.predicate, "", None, rule.target
            return (
                rule.predicate,
                next((key for path in rule.target.references for key in path.keys), ""),
                rule.target.make,
                "",
            )

        return [(triples_map.name, [step(rule) for rule in triples_map.rules]) for triples_map in self.maps]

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


def _cells(subject: str, predicate: str, target: TermMap, iterator: Path, item: Item, scope: Scope) -> Iterator[Cell]:
    if not target.references:
        yield from (Cell(subject, predicate, term, None) for term in target.make(item, scope))
        return
    path = Path(iterator.steps + target.references[0].steps, ())
    yield Cell(subject, predicate, None, path.keys[0])
    for term, values in target.each(item, scope):
        yield Cell(subject, predicate, term, path.keys[0], path, values[0])
