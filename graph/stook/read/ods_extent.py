"""Measures an ods sheet before it is read. A few bytes can say "repeat this a million times"."""

from typing import IO
from xml.parsers import expat

from stook.read.content import too_large
from stook.read.records import Input

_CELLS = ("table:table-cell", "table:covered-table-cell")


def check_extent(file: Input, content: IO[bytes]) -> None:
    extent = _Extent(file)
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.CharacterDataHandler = extent.start, extent.text
    parser.ParseFile(content)


class _Extent:
    def __init__(self, file: Input) -> None:
        self._file = file
        self._row = self._column = self._widest = self._characters = 0
        self._row_repeats = self._cell_repeats = 1
        self._has_value = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "table:table":
            self._row = self._widest = 0
            self._row_repeats = self._cell_repeats = 1
        elif name == "table:table-row":
            self._row_repeats = _count(attributes, "table:number-rows-repeated")
            self._row += self._row_repeats
            self._column, self._cell_repeats = 0, 1
        elif name in _CELLS:
            self._cell(attributes)
        elif name == "text:s":
            self._add_characters(_count(attributes, "text:c"))

    def text(self, text: str) -> None:
        if self._has_value:
            self._add_characters(len(text))

    def _cell(self, attributes: dict[str, str]) -> None:
        self._cell_repeats = _count(attributes, "table:number-columns-repeated")
        self._column += self._cell_repeats
        self._has_value = "office:value-type" in attributes
        if self._has_value:
            self._widest = max(self._widest, self._column)
            if self._row * self._widest > self._file.limits.max_sheet_cells:
                raise too_large(self._file, "max_sheet_cells", "The number of cells in a sheet")
            self.text(attributes.get("office:string-value", ""))

    def _add_characters(self, count: int) -> None:
        self._characters += count * self._row_repeats * self._cell_repeats
        if self._characters > self._file.limits.max_workbook_bytes:
            raise too_large(self._file, "max_workbook_bytes", "The text of the spreadsheet, with its repeats,")


def _count(attributes: dict[str, str], name: str) -> int:
    return max(int(attributes.get(name, 1)), 1)
