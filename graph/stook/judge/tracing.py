"""From a SHACL result back to the record, the field and the value that it is about."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Protocol, TypeVar

from stook import terms
from stook.findings import Constraint
from stook.judge.faults import Fault
from stook.lift.mapping import Cell, Lifted
from stook.profile import Profile
from stook.validate.engines import Result
from stook.validate.shapes import Shape
from stook.validate.wording import TELLING_FIRST, Wording, explain


class _Lifting(Protocol):
    scope: dict[str, str]
    lifted: Lifted


C = TypeVar("C", bound=_Lifting)


def results_by_case(cases: list[C], results: list[Result]) -> Iterator[tuple[C, list[Result]]]:
    """A result about a shared thing goes to every record that mentions the thing."""
    by_owner: dict[str, list[Result]] = defaultdict(list)
    for result in results:
        by_owner[result.focus[1:-1].partition("#")[0]].append(result)
    own = [by_owner.pop(case.scope["_record"], []) for case in cases]
    ownerless = [result for found in by_owner.values() for result in found]
    for case, found in zip(cases, own, strict=True):
        yield (case, found + [result for result in ownerless if any(result.focus in text for text in case.lifted)])


class Trace:
    def __init__(self, profile: Profile, cells: Iterable[Cell]) -> None:
        self._profile = profile
        self._source = cells
        self._cells: dict[tuple[str, str], list[Cell]] | None = None

    def fault(self, result: Result) -> Fault:
        shape = self._profile.shapes.by_iri.get(result.shape) or Shape(result.shape)
        constraint = Constraint(result.focus, result.shape, result.component, shape.path, result.term)
        order = (*TELLING_FIRST, result.component).index(result.component)
        named = shape.facts.get("name")
        named = named if named in self._profile.spec.fields or named in self._profile.spec.derive else None
        if result.term is None and named:
            return Fault(shape.level, named, explain(result.component, shape, None), constraint=constraint)
        cells = self._at(result.focus, shape.path)
        cell = next((cell for cell in cells if result.term and _same(cell.term, result.term)), None)
        if cell is None or cell.path is None:
            field = named or next((each.field for each in [*filter(None, [cell]), *cells] if each.field), None)
            return Fault(shape.level, field, explain(result.component, shape, None), None, None, constraint, order)
        wording = explain(result.component, shape, str(cell.value))
        if isinstance(cell.value, terms.Unread) and cell.value.reason:
            wording = Wording(cell.value.code, cell.value.reason, wording.suggestion)
        return Fault(shape.level, cell.field, wording, cell.value, cell.path, constraint, order)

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


def _same(lifted: str | None, reported: str) -> bool:
    return lifted is not None and (lifted == reported or terms.parse_term(lifted) == terms.parse_term(reported))
