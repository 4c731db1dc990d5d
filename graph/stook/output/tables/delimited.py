"""Sheets as CSV."""

import csv
import io
from collections.abc import Iterable, Iterator
from itertools import chain

from stook.output.tables.pieces import encoded, zipped
from stook.output.tables.sheets import MultilineCell, Sheet
from stook.read.delimited import Dialect, parse
from stook.read.guarded_cells import guarded


def as_csv(sheet: Sheet) -> Iterator[bytes]:
    return encoded(_lines(sheet))


def as_zipped_csv(sheets: Iterable[Sheet]) -> Iterator[bytes]:
    return zipped(((f"{sheet.name.replace('/', '_')}.csv", _lines(sheet)) for sheet in sheets), zip64=True)


def csv_line(cells: Iterable[str]) -> str:
    line = io.StringIO()
    csv.writer(line).writerow(cells)
    return line.getvalue()


def _lines(sheet: Sheet) -> Iterator[str]:
    for row in chain([sheet.columns], sheet.rows):
        cells = _guarded(row)
        if any(isinstance(cell, MultilineCell) for cell in row) and not _is_read_back(cells):
            cells = _guarded(cell.on_one_line if isinstance(cell, MultilineCell) else cell for cell in row)
        yield csv_line(cells)


def _guarded(row: Iterable[str]) -> list[str]:
    return [cell and guarded(cell, from_formulas=True) for cell in row]


def _is_read_back(cells: list[str]) -> bool:
    """The reader takes a quote for a stray one if it spans very many lines, or lines that each look like a row."""
    lines = csv_line(cells).removesuffix("\r\n").split("\n")
    return [row.cells for row in parse(enumerate(lines, 1), Dialect(",", len(cells)))] == [cells]
