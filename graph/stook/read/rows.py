"""What delimited text and spreadsheets have in common: numbered rows of cells."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from stook.model.findings import Finding
from stook.read.records import Layout

HEADER_SEARCH_ROWS = 30
_LONGEST_NAME = 100

# What Stook itself adds to the spreadsheets that it hands out, and passes over when they come back.
GUIDE_SHEET, LISTS_SHEET, FINDINGS = "Stook guide", "Stook lists", "Stook findings"


class Row(NamedTuple):
    line: int
    cells: list[str]
    remark: tuple[str, str] | None = None
    """The code and message of something guessed in reading the row."""


@dataclass(frozen=True)
class Table:
    rows: Callable[[], Iterator[Row]]
    """The rows that are not empty, from the top, as often as asked."""
    sheet: str | None = None
    findings: tuple[Finding, ...] = ()


def known_fields(cells: Sequence[str], layout: Layout) -> set[str]:
    return {field for cell in cells if len(cell) < _LONGEST_NAME and (field := layout.field_for(cell))}


def header_among(rows: Sequence[Row], layout: Layout) -> int | None:
    """The index of the row that names most fields. One name alone may be a value, unless it is the only one."""
    counts = [len(known_fields(row.cells, layout)) for row in rows]
    needed = 2 if len(layout.required) > 1 or layout.positional else 1
    best = max(counts, default=0)
    return counts.index(best) if best >= needed else None
