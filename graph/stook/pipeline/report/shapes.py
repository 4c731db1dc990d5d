"""The report of running shapes over what a hub holds."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from stook.model.values import JsonObject
from stook.pipeline.report.outcome import Report


class ShapeRun(NamedTuple):
    """Which way a shape with targets went."""

    shape: str
    way: Literal["batches", "store", "both"]
    reason: str
    """Why it needed the store."""


@dataclass(frozen=True)
class ShapesReport(Report):
    """Its findings are the validation results and nothing else. A record with an error counts as rejected."""

    shapes: Sequence[ShapeRun] = ()
    remarks: Sequence[str] = ()

    def summary(self) -> JsonObject:
        return super().summary() | {"shapes": [run._asdict() for run in self.shapes], "remarks": list(self.remarks)}
