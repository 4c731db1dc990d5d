"""What the records of a source or of a shared thing amount to: their counts, their places and the first of them."""

from dataclasses import dataclass

from stook.output.readable.page import Point
from stook.output.readable.values import ShownValue


@dataclass(frozen=True)
class RecordOverview:
    total: int
    records: list[ShownValue]
    points: list[Point]
