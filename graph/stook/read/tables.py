"""Rows to records: name the columns, and notice rows that do not fit it."""

from collections.abc import Iterator
from dataclasses import replace

from stook.model.errors import FatalError
from stook.model.findings import Finding, Level, counted, quoted
from stook.read.cells import StoredValue
from stook.read.columns import unknown_field
from stook.read.content import too_large
from stook.read.guarded_cells import GUARDS, unguarded
from stook.read.headers import Header
from stook.read.records import Input, Item, Layout, Record
from stook.read.rows import FINDINGS, Row, Table


def read_table(file: Input, table: Table, header: Header, layout: Layout) -> Iterator[Item]:
    if len(header.names) > file.limits.max_columns:
        raise too_large(file, "max_columns", "The number of columns", header.line)
    yield from table.findings
    binding = _TableBinding(file, table, header, layout, trailing_separator=_has_trailing_separator(table, header))
    yield from binding.header_findings()
    for row in table.rows():
        if row.line < header.line:
            message = f"This line stands above the header and was skipped: {quoted(' '.join(row.cells).strip())}."
            yield binding.finding(Level.MESSAGE, "line-skipped", message, row.line)
        elif row.line > header.line:
            yield from binding.items(row)
    yield from binding.closing_findings()


def as_shown(table: Table, header: Header, layout: Layout) -> Table:
    """The table with the cells of its text fields as `read_table` takes them."""
    textual = {index for index, name in enumerate(header.names) if layout.field_for(name) in layout.textual}

    def shown(index: int, cell: str) -> str:
        return cell.shown if isinstance(cell, StoredValue) and index in textual else cell

    def rows() -> Iterator[Row]:
        for row in table.rows():
            yield row._replace(cells=[shown(index, cell) for index, cell in enumerate(row.cells)])

    return replace(table, rows=rows)


def _has_trailing_separator(table: Table, header: Header) -> bool:
    # On one line alone, a cell too many is more likely a stray separator that has shifted the rest.
    count = 0
    for row in table.rows():
        if row.line > header.line:
            if len(row.cells) != len(header.names) + 1 or row.cells[-1].strip():
                return False
            count += 1
    return count > 1


class _TableBinding:
    """Makes records of a table's rows, by the fields that its header names."""

    def __init__(self, file: Input, table: Table, header: Header, layout: Layout, *, trailing_separator: bool) -> None:
        self._file, self._table, self._header, self._layout = file, table, header, layout
        self._fields = [layout.field_for(name) for name in header.names]
        self._columns = {f: name for f, name in zip(self._fields, header.names, strict=True) if f}
        self._width = len(header.names)
        self._unnamed = [index for index, name in enumerate(header.names) if not name]
        self._names = [name.casefold() for name in header.names]
        self._trailing_separator = trailing_separator
        self._rows_without_values = 0
        self._first_without_values: int | None = None
        self._first_guarded: int | None = None

    def finding(self, level: Level, code: str, message: str, line: int | None) -> Finding:
        return Finding(level, code, message, self._file.name, line, sheet=self._table.sheet)

    def header_findings(self) -> Iterator[Finding]:
        file, line = self._file.name, self._header.line
        named = [field for field in self._fields if field]
        for field in dict.fromkeys(named):
            if named.count(field) > 1:
                message = f"Two columns both give {field}. Keep one of them."
                raise FatalError("repeated-field", message, file, line, field)
        missing = [field for field in self._layout.required if field not in named]
        if missing:
            noun = "column" if len(missing) == 1 else "columns"
            message = f"The header lacks the required {noun} {', '.join(missing)}."
            raise FatalError("missing-column", message, file, line, missing[0])
        if not line:
            message = "There is no header, so the columns were taken in the profile's order."
            yield self.finding(Level.MESSAGE, "header-assumed", message, None)
        if self._trailing_separator:
            message = "Every line ends with one separator more than the header; it was ignored."
            yield self.finding(Level.MESSAGE, "trailing-separator", message, None)
        if self._layout.report_unknown:
            for name in dict.fromkeys(self._header.names):
                if name and name != FINDINGS and not self._layout.field_for(name):
                    yield unknown_field(name, self._layout, file, line, self._table.sheet)

    def closing_findings(self) -> Iterator[Finding]:
        if count := self._rows_without_values:
            subject = "This row has" if count == 1 else f"This row and {count - 1:,} more have"
            message = f"{subject} nothing in any column of this profile; skipped."
            yield self.finding(Level.MESSAGE, "line-skipped", message, self._first_without_values)
        if self._first_guarded:
            message = (
                "From here on, cells such as '=1 and list:[...] were read as Stook writes them: as text, as lists."
            )
            yield self.finding(Level.MESSAGE, "repaired", message, self._first_guarded)

    def items(self, row: Row) -> Iterator[Item]:
        cells = row.cells[:-1] if self._trailing_separator else row.cells
        if self._repeats_header(cells):
            yield self.finding(Level.MESSAGE, "line-skipped", "The header is repeated here; skipped.", row.line)
            return
        for index in [index for index in self._unnamed if index < len(cells) and cells[index].strip()]:
            self._unnamed.remove(index)
            message = f"Column {index + 1} has values but no name, and was ignored."
            yield self.finding(Level.WARNING, "unknown-field", message, row.line)
        values = {field: cell for field, cell in zip(self._fields, cells, strict=False) if field and cell}
        # In delimited text, a stray separator may have pushed a record's values out of their columns.
        is_shifted = self._table.sheet is None and len(cells) > self._width
        if not is_shifted and not any(map(str.strip, values.values())):
            self._rows_without_values += 1
            self._first_without_values = self._first_without_values or row.line
            return
        findings = () if len(cells) == self._width and not row.remark else tuple(self._misfits(row, len(cells)))
        size = sum(map(len, cells))
        record = Record(
            self._file.name, row.line, values, self._columns, size=size, sheet=self._table.sheet, findings=findings
        )
        if self._table.sheet is not None:
            self._take_stored_values(record)
        for field, cell in values.items():
            if cell.startswith(GUARDS) and (value := unguarded(cell, self._file.limits.max_nesting)) is not cell:
                values[field] = value
                self._first_guarded = self._first_guarded or row.line
        yield record

    def _take_stored_values(self, record: Record) -> None:
        """Makes plain text of a spreadsheet's numbers and dates: as shown in a text field, and else as stored."""
        for field, cell in record.values.items():
            if not isinstance(cell, StoredValue):
                continue
            is_text = field in self._layout.textual
            record.values[field] = cell.shown if is_text else str(cell)
            if not cell.is_date:
                record.exact |= {field}
            elif is_text:
                record.findings += (self._date_in_text(self._columns[field], cell.shown, record.line),)

    def _date_in_text(self, column: str, shown: str, line: int) -> Finding:
        message = (
            f"{column} {quoted(shown)} is stored as a date or a time, which the spreadsheet may have made of what was "
            "typed. It was kept as text. If it is wrong, format the column as text and type it again."
        )
        return replace(self.finding(Level.WARNING, "date-in-text", message, line), field=column, value=shown)

    def _repeats_header(self, cells: list[str]) -> bool:
        if cells[0].lstrip("#\ufeff ").casefold() != self._names[0] or self._width < 2:
            return False
        return [cell.strip().casefold() for cell in cells[1:]] == self._names[1:]

    def _misfits(self, row: Row, width: int) -> Iterator[Finding]:
        if row.remark:
            yield self.finding(Level.MESSAGE, *row.remark, row.line)
        found = f"The line has {counted(width, 'cell')} for {counted(self._width, 'column')}"
        if width > self._width:
            message = f"{found}. A value may hold a separator, or stand outside the table."
            yield self.finding(Level.ERROR, "long-line", message, row.line)
        elif width < self._width and self._table.sheet is None:
            lack = self._width - width
            message = f"{found}: it is {'a cell' if lack == 1 else f'{lack} cells'} short, and was padded at the end."
            yield self.finding(Level.MESSAGE, "short-line", message, row.line)
