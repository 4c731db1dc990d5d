"""Finds the header of a table of which no column is known."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice

from stook.model.errors import FatalError
from stook.profile.draft.columns import Column, Outline
from stook.profile.draft.contents import Form, form_of
from stook.read.content import too_large
from stook.read.delimited import Dialect, parse
from stook.read.encoding import Text
from stook.read.records import Input, folded
from stook.read.repeated_names import distinct_names
from stook.read.rows import FINDINGS, GUIDE_SHEET, HEADER_SEARCH_ROWS, LISTS_SHEET, Row, Table
from stook.read.workbook import sheets

_SEPARATORS = "\t,;|"
_ROWS_COMPARED = 1000
_SAMPLED_LINES = 200
_NO_NAMES = (Form.DECIMAL, Form.DECIMAL_COMMA, Form.URL)


def table_outline(file: Input, text: Text | None) -> Outline:
    rows, sheet = (_delimited_rows(text), None) if text else _sheet_rows(file)
    if not rows:
        raise FatalError("empty-file", "The file is empty.", file.name)
    header = _header(rows)
    names = [cell.strip().lstrip("#\ufeff").strip() for cell in header.cells]
    if len(names) > file.limits.max_columns:
        raise too_large(file, "max_columns", "The number of columns", header.line)
    if _are_values(names):
        message = "This line seems to hold values. To draft a profile, the table needs a line that names its columns."
        raise FatalError("no-header", message, file.name, header.line)
    pairs = zip(names, distinct_names(names), strict=True)
    columns = [Column(distinct, is_unnamed=not name) for name, distinct in pairs if name != FINDINGS]
    loose = {folded(column.header) for column in columns} - {""}
    return Outline("table", columns, exact=len(loose) < len(columns), sheet=sheet)


def _delimited_rows(text: Text) -> list[Row]:
    """The first rows, under the separator that splits most of them into the same number of cells."""
    with text.open() as stream:
        lines = [stream.readline(text.file.limits.max_record_characters) for _ in range(_SAMPLED_LINES)]
    numbered = list(enumerate((line.rstrip("\r\n") for line in lines), 1))
    parsed = [list(islice(parse(numbered, Dialect(each, 0)), HEADER_SEARCH_ROWS)) for each in _SEPARATORS]
    return max(parsed, key=_regularity)


def _regularity(rows: Sequence[Row]) -> tuple[int, int]:
    """How many rows agree on a width of several cells, and that width. A lone column's commas do not split its name."""
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    count, width = max(((count, width) for width, count in widths.items()), default=(0, 0))
    return (count, width) if rows and (len(rows[0].cells) > 1 or 2 * count > len(rows)) else (0, 0)


def _sheet_rows(file: Input) -> tuple[list[Row], str | None]:
    with sheets(file) as tables:
        own = [table for table in tables if table.sheet not in (GUIDE_SHEET, LISTS_SHEET, FINDINGS)]
        if not own:
            return [], None
        fullest = max(own, key=_cells)
        return list(islice(fullest.rows(), HEADER_SEARCH_ROWS)), fullest.sheet if len(own) > 1 else None


def _cells(table: Table) -> int:
    return sum(map(_filled, islice(table.rows(), _ROWS_COMPARED)))


def _header(rows: Sequence[Row]) -> Row:
    """The first row that is not much emptier than the fullest, as a title above the table is."""
    fullest = max(map(_filled, rows))
    has_unnamed_first = len(rows[0].cells) == fullest and not rows[0].cells[0].strip()
    if has_unnamed_first and _filled(rows[0]) == fullest - 1:
        return rows[0]
    return next((row for row in rows if 2 * _filled(row) > fullest), rows[0])


def _filled(row: Row) -> int:
    return sum(bool(cell.strip()) for cell in row.cells)


def _are_values(names: Sequence[str]) -> bool:
    return 3 * sum(form_of(name) in _NO_NAMES for name in names) >= len(names)
