"""The report as the provider's own table, with the faulty cells coloured and explained.

Rows stand at their line numbers, and the file can be corrected and handed in again as it is.
"""

import re
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from stook.model.errors import FatalError
from stook.model.findings import Finding, Level
from stook.model.limits import MIB
from stook.output.reports.text import conclusion
from stook.pipeline.report.outcome import Report
from stook.read import chosen_tables
from stook.read.headers import Header
from stook.read.rows import FINDINGS, Table

_COLOURS = {Level.FATAL: "#F4A6A0", Level.ERROR: "#F4A6A0", Level.WARNING: "#FBDD8B", Level.MESSAGE: "#D6E6F5"}
_FINDING_COLUMN_WIDTHS = {
    "level": 10,
    "message": 100,
    "file": 24,
    "sheet": 12,
    "line": 8,
    "field": 18,
    "value": 24,
    "code": 20,
}
_COLUMN_WIDTH = 18
_REMARKS_WIDTH = 100
# These two are Excel's limits.
_ROWS = 1_048_576
_LONGEST_CELL = 32_767
# Excel allows 31 characters, and a number may have to be added.
_LONGEST_SHEET_NAME = 26
_LONGEST_NOTE = 2000
# Spreadsheets grow sluggish beyond this many notes; the findings column explains every row regardless.
_MOST_NOTES = 5000

_Styles = dict[Level, Format]


def as_xlsx(report: Report) -> Iterator[bytes]:
    by_table: dict[tuple[str | None, str | None], dict[int, list[Finding]]] = defaultdict(lambda: defaultdict(list))
    for finding in report.findings:
        # Delimited text is one table, whichever sheet it stands for.
        for sheet_name in {finding.sheet, None}:
            by_table[finding.file, sheet_name][finding.line or 0].append(finding)
    with tempfile.TemporaryFile() as output:
        with Workbook(output, {"constant_memory": True, "use_zip64": True}) as book:
            styles = {level: book.add_format({"bg_color": fill, "num_format": "@"}) for level, fill in _COLOURS.items()}
            for file, layout in report.origin:
                with suppress(FatalError), chosen_tables(file, layout) as tables:
                    for table, header in tables.read:
                        name = table.sheet or (file.name.partition(".")[0] if layout.sheets else file.name)
                        sheet = book.add_worksheet(_sheet_name(name, book))
                        _write_table(sheet, table, header, by_table[file.name, table.sheet], styles)
            _write_findings(book.add_worksheet(FINDINGS), report, styles)
        output.seek(0)
        yield from iter(lambda: output.read(MIB), b"")


def _sheet_name(wanted: str, book: Workbook) -> str:
    name = re.sub(r"[^\w .-]", "_", wanted)[:_LONGEST_SHEET_NAME]
    taken = {FINDINGS.lower(), "history", *(sheet.name.lower() for sheet in book.worksheets())}
    return f"{name} {len(taken)}" if name.lower() in taken else name


def _write_table(
    sheet: Worksheet, table: Table, header: Header, findings: dict[int, list[Finding]], styles: _Styles
) -> None:
    remarks_column = _remarks_column(table, header)
    sheet.set_column(0, remarks_column, _COLUMN_WIDTH)
    sheet.set_column(remarks_column, remarks_column, _REMARKS_WIDTH)
    if not header.line:
        for column, name in enumerate([*_padded(header.names, remarks_column), FINDINGS]):
            sheet.write_string(0, column, name)
    sheet.freeze_panes(max(header.line, 1), 0)
    writer = _RowWriter(sheet, header, remarks_column, styles)
    for line, cells, _ in table.rows():
        # Lines count from 1 and rows from 0. A header that we add pushes the rows down by one.
        row = line - 1 if header.line else line
        if row >= _ROWS:
            break
        gravest_first = sorted(findings.get(line, []), key=lambda finding: finding.level.rank)
        writer.write_cells(row, cells, gravest_first)
        if line == header.line:
            sheet.write_string(row, remarks_column, FINDINGS)
        else:
            writer.write_remarks(row, cells, gravest_first)


def _remarks_column(table: Table, header: Header) -> int:
    """The column of an earlier report's remarks, or else the first that is free."""
    if FINDINGS in header.names:
        return header.names.index(FINDINGS)
    return max(len(header.names), *(len(row.cells) for row in table.rows()))


def _padded(cells: Sequence[str], length: int) -> list[str]:
    return [*cells, *[""] * (length - len(cells))]


@dataclass
class _RowWriter:
    sheet: Worksheet
    header: Header
    remarks_column: int
    styles: _Styles
    notes_written: int = 0

    def write_cells(self, row: int, cells: Sequence[str], findings: list[Finding]) -> None:
        by_column = defaultdict(list)
        for finding in findings:
            if finding.field in self.header.names:
                by_column[self.header.names.index(finding.field)].append(finding)
        for column, cell in enumerate(_padded(cells, self.remarks_column)):
            here = by_column.get(column, [])
            if (cell or here) and column != self.remarks_column:
                _write_text(self.sheet, row, column, cell, self._style(here))
            if here and self.notes_written < _MOST_NOTES:
                note = "\n".join(finding.message for finding in here)
                self.sheet.write_comment(row, column, note[:_LONGEST_NOTE], {"x_scale": 2.5})
                self.notes_written += 1

    def write_remarks(self, row: int, cells: Sequence[str], findings: list[Finding]) -> None:
        remarks = [f"{finding.level}: {finding.message}" for finding in findings]
        if max(map(len, cells)) > _LONGEST_CELL:
            remarks.append("A cell is too long for a spreadsheet, and is cut off here.")
        if remarks:
            _write_text(self.sheet, row, self.remarks_column, " ".join(remarks), self._style(findings))

    def _style(self, findings: list[Finding]) -> Format | None:
        return self.styles[findings[0].level] if findings else None


def _write_findings(sheet: Worksheet, report: Report, styles: _Styles) -> None:
    sheet.write_string(0, 0, conclusion(report))
    for column, (key, width) in enumerate(_FINDING_COLUMN_WIDTHS.items()):
        sheet.set_column(column, column, width)
        sheet.write_string(1, column, key)
    sheet.freeze_panes(2, 0)
    for row, finding in zip(range(2, _ROWS), report.findings, strict=False):
        for column, value in enumerate(getattr(finding, key) for key in _FINDING_COLUMN_WIDTHS):
            if isinstance(value, int):
                sheet.write_number(row, column, value)
            elif value:
                _write_text(sheet, row, column, value, styles[finding.level] if column == 0 else None)


def _write_text(sheet: Worksheet, row: int, column: int, text: str, style: Format | None) -> None:
    """Writes text, never a formula. XlsxWriter would take text between <r> and </r> for its own markup."""
    if text.startswith("<r>") and text.endswith("</r>"):
        text += " "
    sheet.write_string(row, column, text, style)
