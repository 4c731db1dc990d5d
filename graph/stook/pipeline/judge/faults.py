"""A fault in a record, from when it is found until a finding reports it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from stook.model.findings import Constraint, Level
from stook.model.values import FieldValue
from stook.profile.lift.paths import Path
from stook.profile.shacl.wording import Wording

# Of two faults at one level in one cell, that with the lower order is reported. Those from shapes come first.
LOOKUP_ORDER = 98
UNREAD_ORDER = 99


@dataclass(frozen=True, slots=True)
class Fault:
    level: Level
    field: str | None
    wording: Wording
    value: FieldValue = None
    path: Path | None = None
    """Where in the record the value is; without it, the fault is the whole field's."""
    constraint: Constraint | None = None
    order: int = 0

    @property
    def identity(self) -> tuple[str, str]:
        """The cell that it is about: a value, or else a property that is missing or repeated."""
        path = "".join(self.constraint.path) if self.constraint else ""
        return self.field or self.wording.phrase, str(self.value) if self.value else self.wording.code + path


def one_for_each_cell(faults: Iterable[Fault], together: Sequence[Sequence[str]]) -> list[Fault]:
    """Keeps the gravest and most telling fault of each value, and of each group of fields that go together."""
    groups = {field: tuple(group) for group in together for field in group}
    kept: dict[object, Fault] = {}
    for fault in sorted(faults, key=lambda each: (each.level.rank, each.value is None, each.order, each.identity)):
        grouped = fault.level is Level.WARNING and fault.field in groups
        kept.setdefault(groups[str(fault.field)] if grouped else fault.identity, fault)
    return list(kept.values())
