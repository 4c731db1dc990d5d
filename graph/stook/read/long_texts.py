"""The texts that Stook's own workbooks continue on a further sheet, as they are too long for one of Excel's cells."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from stook.model.errors import FatalError
from stook.read.records import Input
from stook.read.rows import Row, Table

SHEET = "Stook long texts"
NOTE_END = f" on the sheet {SHEET}]"
_NOTE = re.compile(rf" \[continued as text ([0-9]{{1,9}}){re.escape(NOTE_END)}\Z")


def note(number: int) -> str:
    """What ends a cell whose text goes on."""
    return f" [continued as text {number}{NOTE_END}"


def part_names(count: int) -> list[str]:
    """What ends the rows of one text. It shows their order and that none is missing, and keeps a blank part a cell."""
    return [f"{number} of {count}" for number in range(1, count + 1)]


def with_whole_texts(file: Input, tables: list[Table]) -> list[Table]:
    """A workbook's other sheets, in which each long text is whole again."""
    continuations = _Continuations(file, next((table for table in tables if table.sheet == SHEET), None))
    return [replace(table, rows=partial(continuations.rows_of, table)) for table in tables if table.sheet != SHEET]


@dataclass
class _Continuations:
    file: Input
    table: Table | None
    places: dict[str, tuple[str | None, int, int]] = field(default_factory=dict)
    """The sheet, line and column of each text. It has only one, so that a small file cannot unfold without end."""

    def rows_of(self, table: Table) -> Iterator[Row]:
        for row in table.rows():
            for column, cell in enumerate(row.cells):
                if cell.endswith(NOTE_END) and (match := _NOTE.search(cell)):
                    row.cells[column] = cell[: match.start()] + self._rest(match[1], table.sheet, row.line, column)
            yield row

    def _rest(self, number: str, sheet: str | None, line: int, column: int) -> str:
        pieces = self._pieces.get(number, {})
        parts = part_names(len(pieces))
        if not pieces or pieces.keys() != set(parts):
            cause = "is not there in full. Download the workbook again, and keep that sheet as it is"
        elif self.places.setdefault(number, (sheet, line, column)) != (sheet, line, column):
            cause = "belongs to another cell. Give the copy a text of its own"
        else:
            return "".join(pieces[part] for part in parts)
        message = f'A cell of the sheet "{sheet}" goes on as text {number} on the sheet "{SHEET}", which {cause}.'
        raise FatalError("unreadable-file", message, self.file.name, line)

    @cached_property
    def _pieces(self) -> dict[str, dict[str, str]]:
        """For each text, its pieces by the names of their parts."""
        pieces: dict[str, dict[str, str]] = defaultdict(dict)
        for row in self.table.rows() if self.table else ():
            number, piece, part, *_ = [*row.cells, "", ""]
            pieces[number][part] = piece
        return pieces
