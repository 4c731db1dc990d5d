"""From a SHACL result back to the record, the field and the value that it is about."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple, Protocol, TypeVar

from stook.model import terms
from stook.model.findings import Constraint
from stook.pipeline.judge.faults import Fault
from stook.profile import Profile
from stook.profile.lift.mapping import Cell, Lifted
from stook.profile.shacl.engines import Result
from stook.profile.shacl.shapes import Shape
from stook.profile.shacl.wording import TELLING_FIRST, Wording, explain

_IRI = re.compile("<[^<> ]*>")


class _Lifting(Protocol):
    lifted: Lifted

    @property
    def scope(self) -> dict[str, str]: ...


R = TypeVar("R", bound=_Lifting)


def results_by_record(records: list[R], results: list[Result]) -> Iterator[tuple[R, list[Result]]]:
    """A result about a shared thing goes to every record that mentions the thing."""
    by_owner: dict[str, list[Result]] = defaultdict(list)
    for result in results:
        by_owner[terms.iri_of(result.focus).partition("#")[0]].append(result)
    own = [by_owner.pop(record.scope["_record"], []) for record in records]
    ownerless: dict[str, list[Result]] = defaultdict(list)
    for result in chain.from_iterable(by_owner.values()):
        ownerless[result.focus].append(result)
    for record, found in zip(records, own, strict=True):
        mentioned = dict.fromkeys(_IRI.findall("".join(record.lifted))) if ownerless else {}
        yield record, found + [result for iri in mentioned for result in ownerless.get(iri, ())]


class _Reached(NamedTuple):
    """The cells that a path leads to from a node."""

    by_term: dict[terms.Term, Cell]
    field: str | None
    """The first field that any of them has."""


class Trace:
    """Finds the cells behind one record's triples. They are only gone through once one is asked for."""

    def __init__(self, profile: Profile, cells: Iterable[Cell]) -> None:
        self._profile = profile
        self._source = cells
        self._cells: dict[tuple[str, str], list[Cell]] | None = None
        self._reached: dict[tuple[str, tuple[str, ...]], _Reached] = {}

    def fault(self, result: Result) -> Fault:
        shape = self._profile.shapes.by_iri.get(result.shape) or Shape(result.shape)
        constraint = Constraint(result.focus, result.shape, result.component, shape.path, result.term)
        order = (*TELLING_FIRST, result.component).index(result.component)
        named = shape.facts.get("name")
        named = named if named in self._profile.spec.fields or named in self._profile.spec.derive else None
        if result.term is None and named:
            return Fault(shape.level, named, explain(result.component, shape, None), constraint=constraint)
        reached = self._reach(result.focus, shape.path)
        cell = reached.by_term.get(terms.parse_term(result.term)) if result.term else None
        if cell is None or cell.path is None:
            field = named or (cell.field if cell else None) or reached.field
            wording = explain(result.component, shape, None)
            return Fault(shape.level, field, wording, constraint=constraint, order=order)
        wording = explain(result.component, shape, str(cell.value))
        if isinstance(cell.value, terms.Unread) and cell.value.reason:
            wording = Wording(cell.value.code, cell.value.reason, wording.suggestion)
        return Fault(
            shape.level, cell.field, wording, value=cell.value, path=cell.path, constraint=constraint, order=order
        )

    def _reach(self, focus: str, path: tuple[str, ...]) -> _Reached:
        if (focus, path) not in self._reached:
            cells = self._at(focus, path)
            by_term = {terms.parse_term(cell.term): cell for cell in reversed(cells) if cell.term}
            self._reached[focus, path] = _Reached(by_term, next((cell.field for cell in cells if cell.field), None))
        return self._reached[focus, path]

    def _at(self, focus: str, path: tuple[str, ...]) -> list[Cell]:
        """The cells at the end of a path, or the last ones on the way where it breaks off."""
        if self._cells is None:
            self._cells = defaultdict(list)
            for cell in self._source:
                self._cells[cell.subject, cell.predicate].append(cell)
        nodes, cells = [focus], list[Cell]()
        for predicate in path:
            cells = [cell for node in nodes for cell in self._cells.get((node, predicate), ())] or cells
            nodes = [cell.term for cell in cells if cell.term]
        return cells
