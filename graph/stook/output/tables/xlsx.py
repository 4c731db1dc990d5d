"""Sheets as an xlsx workbook, in which every cell is text.

XlsxWriter and openpyxl give no byte until they have every row, and the first cuts long cells short.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from xml.sax.saxutils import escape

from xlsxwriter.utility import xl_col_to_name

from stook.model.limits import GIB
from stook.output.tables.pieces import zipped
from stook.output.tables.rendering import rendered
from stook.output.tables.sheets import Sheet
from stook.read.guarded_cells import guarded

_LAST_ROW = 1_048_576
# A character takes up to four bytes, and a member of the zip file must stay under 2 GiB.
_MOST_CHARACTERS = GIB * 2 // 5
# Excel allows 31 characters, and a number may have to be added.
_LONGEST_NAME = 26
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
    """The rows that a sheet cannot hold go on to another."""
    return zipped(_parts(sheets), zip64=False)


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
    name = re.sub(r"[^\w .-]", "_", wanted)[:_LONGEST_NAME]
    return f"{name} {len(taken) + 1}" if name.lower() in map(str.lower, taken) else name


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
    return _LIKE_AN_ESCAPE.sub("_x005F_", escape(guarded(cell, from_formulas=False))).replace("\r", "&#13;")
