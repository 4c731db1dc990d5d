"""Sheets as CSV."""

import csv
import io
from collections.abc import Iterable, Iterator
from itertools import chain

from stook.output.tables.pieces import encoded, zipped
from stook.output.tables.sheets import Sheet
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
        yield csv_line(cell and guarded(cell, from_formulas=True) for cell in row)
