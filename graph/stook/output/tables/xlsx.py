"""Sheets as an xlsx workbook, in which every cell is text.

XlsxWriter and openpyxl give no byte until they have every row, and the first cuts long cells short.
"""

import re
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from xml.sax.saxutils import escape

from xlsxwriter.utility import xl_col_to_name

from stook.model.limits import GIB
from stook.output.tables.long_cells import LongTexts
from stook.output.tables.pieces import zipped
from stook.output.tables.rendering import rendered
from stook.output.tables.sheets import Sheet
from stook.read.guarded_cells import guarded

_LAST_ROW = 1_048_576
# A character takes up to four bytes, and a member of the zip file must stay under 2 GiB.
_MOST_CHARACTERS = GIB * 2 // 5
_LONGEST_NAME = 31
_NOT_IN_A_NAME = re.compile(r"[\[\]:*?/\\]|^'|'$")
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
_TEXT_STYLE, _HEADER_STYLE = 1, 2
_OTHER_PARTS = {
    "[Content_Types].xml": "content_types.xml",
    "_rels/.rels": "package_relations.xml",
    "xl/workbook.xml": "workbook.xml",
    "xl/_rels/workbook.xml.rels": "workbook_relations.xml",
    "xl/styles.xml": "styles.xml",
}


def as_xlsx(sheets: Iterable[Sheet]) -> Iterator[bytes]:
    """The rows that a sheet cannot hold go on to another, and so does the end of a long text."""
    with tempfile.TemporaryFile("w+", encoding="utf-8") as waiting:
        long_texts = LongTexts(waiting)
        written = (_as_written(sheet, long_texts) for sheet in sheets)
        yield from zipped(_parts(chain(written, long_texts.sheets())), zip64=False)


def _as_written(sheet: Sheet, long_texts: LongTexts) -> Sheet:
    def written(cell: str) -> str:
        return long_texts.shortened(guarded(cell, from_formulas=False))

    return Sheet(sheet.name, sheet.columns, ([cell and written(cell) for cell in row] for row in sheet.rows))


def _parts(sheets: Iterable[Sheet]) -> Iterator[tuple[str, Iterable[str]]]:
    names: list[str] = []
    for sheet in sheets:
        rows = iter(sheet.rows)
        first = next(rows, None)
        while True:
            names.append(_sheet_name(sheet.name, names))
            lines = _rows(sheet.columns, chain([first] if first else [], rows))
            yield f"xl/worksheets/sheet{len(names)}.xml", rendered("sheet.xml", columns=sheet.columns, rows=lines)
            if (first := next(rows, None)) is None:
                break
    for path, template in _OTHER_PARTS.items():
        yield path, rendered(template, names=names)


def _sheet_name(wanted: str, taken: Sequence[str]) -> str:
    name = first_choice = _NOT_IN_A_NAME.sub("_", wanted[:_LONGEST_NAME])
    number = 1
    while name.lower() in map(str.lower, taken):
        number += 1
        ending = f" {number}"
        name = first_choice[: _LONGEST_NAME - len(ending)] + ending
    return name


def _rows(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    letters = [xl_col_to_name(index) for index in range(len(columns))]
    size = 0
    for number, row in enumerate(chain([columns], rows), 1):
        style = _HEADER_STYLE if number == 1 else _TEXT_STYLE
        cells = "".join(
            f'<c r="{letter}{number}" s="{style}" t="inlineStr"><is><t xml:space="preserve">{_text(cell)}</t></is></c>'
            for letter, cell in zip(letters, row, strict=True)
            if cell
        )
        yield f'<row r="{number}">{cells}</row>'
        size += len(cells)
        if number == _LAST_ROW or size > _MOST_CHARACTERS:
            return


def _text(cell: str) -> str:
    return _LIKE_AN_ESCAPE.sub("_x005F_", escape(cell)).replace("\r", "&#13;")
