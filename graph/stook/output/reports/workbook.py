"""The report as the provider's own table, with the faulty cells coloured and explained.

Rows stand at their line numbers, and the file can be corrected and handed in again as it is.
"""

import re
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import xlsxwriter

from stook.model.errors import FatalError
from stook.model.findings import Finding, Level
from stook.model.limits import MIB
from stook.output.reports.text import conclusion
from stook.pipeline.report.outcome import Report
from stook.read import chosen_tables
from stook.read.headers import Header
from stook.read.rows import FINDINGS, Table

_COLOURS = {Level.FATAL: "#F4A6A0", Level.ERROR: "#F4A6A0", Level.WARNING: "#FBDD8B", Level.MESSAGE: "#D6E6F5"}
_COLUMNS = {"level": 10, "message": 100, "file": 24, "sheet": 12, "line": 8, "field": 18, "value": 24, "code": 20}
_ROWS, _LONGEST_CELL = 1_048_576, 32_767
# Spreadsheets grow sluggish beyond this many notes; the findings column explains every row regardless.
_MOST_NOTES = 5000


def as_xlsx(report: Report) -> Iterator[bytes]:
    by_table: dict[tuple[str | None, str | None], dict[int, list[Finding]]] = defaultdict(lambda: defaultdict(list))
    for finding in report.findings:
        # Delimited text is one table, whichever sheet it stands for.
        for sheet in {finding.sheet, None}:
            by_table[finding.file, sheet][finding.line or 0].append(finding)
    with tempfile.TemporaryFile() as output:
        with xlsxwriter.Workbook(output, {"constant_memory": True, "use_zip64": True}) as book:
            styles = {level: book.add_format({"bg_color": fill, "num_format": "@"}) for level, fill in _COLOURS.items()}
            for file, layout in report.origin:
                with suppress(FatalError), chosen_tables(file, layout) as tables:
                    for table, header in tables.read:
                        name = table.sheet or (file.name.partition(".")[0] if layout.sheets else file.name)
                        _write_table(
                            book.add_worksheet(_sheet_name(name, book)),
                            table,
                            header,
                            by_table[file.name, table.sheet],
                            styles,
                        )
            _write_findings(book.add_worksheet(FINDINGS), report, styles)
        output.seek(0)
        yield from iter(lambda: output.read(MIB), b"")


def _sheet_name(wanted: str, book: Any) -> str:
    name = re.sub(r"[^\w .-]", "_", wanted)[:26]
    taken = {FINDINGS.lower(), "history", *(sheet.name.lower() for sheet in book.worksheets())}
    return f"{name} {len(taken)}" if name.lower() in taken else name


def _write_table(sheet: Any, table: Table, header: Header, findings: dict[int, list[Finding]], styles: Any) -> None:
    remarks_at = max(len(header.names), *(len(row.cells) for row in table.rows()))
    remarks_at = header.names.index(FINDINGS) if FINDINGS in header.names else remarks_at
    sheet.set_column(0, remarks_at, 18)
    sheet.set_column(remarks_at, remarks_at, 100)
    shift, notes = (1 if header.line else 0), 0
    if not header.line:
        for column, name in enumerate([*header.names, *[""] * (remarks_at - len(header.names)), FINDINGS]):
            sheet.write_string(0, column, name)
    sheet.freeze_panes(max(header.line, 1), 0)
    for line, cells, _ in table.rows():
        row, own = line - shift, sorted(findings.get(line, []), key=lambda finding: finding.level.rank)
        if row >= _ROWS:
            break
        by_column = defaultdict(list)
        for finding in own:
            by_column[header.names.index(finding.field) if finding.field in header.names else None].append(finding)
        for column, cell in enumerate([*cells, *[""] * (remarks_at - len(cells))]):
            here = by_column.get(column)
            if (cell or here) and column != remarks_at:
                _write_text(sheet, row, column, cell, styles[here[0].level] if here else None)
            if here and (notes := notes + 1) <= _MOST_NOTES:
                sheet.write_comment(row, column, "\n".join(f.message for f in here)[:2000], {"x_scale": 2.5})
        remarks = [f"{finding.level}: {finding.message}" for finding in own]
        remarks += ["A cell is too long for a spreadsheet, and is cut off here."] * (
            max(map(len, cells)) > _LONGEST_CELL
        )
        if line == header.line:
            sheet.write_string(row, remarks_at, FINDINGS)
        elif remarks:
            _write_text(sheet, row, remarks_at, " ".join(remarks), styles[own[0].level] if own else None)


def _write_findings(sheet: Any, report: Report, styles: Any) -> None:
    sheet.write_string(0, 0, conclusion(report))
    for column, (key, width) in enumerate(_COLUMNS.items()):
        sheet.set_column(column, column, width)
        sheet.write_string(1, column, key)
    sheet.freeze_panes(2, 0)
    for row, finding in zip(range(2, _ROWS), report.findings, strict=False):
        for column, value in enumerate(getattr(finding, key) for key in _COLUMNS):
            if isinstance(value, int):
                sheet.write_number(row, column, value)
            elif value:
                _write_text(sheet, row, column, value, styles[finding.level] if column == 0 else None)


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    """Never a formula. XlsxWriter would also take text between <r> and </r> for its own markup."""
    sheet.write_string(row, column, text + " " * (text.startswith("<r>") and text.endswith("</r>")), style)
