"""Joins an archive's tables into records, and accounts for every row."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from stook.model.findings import Finding, Level, counted, quoted
from stook.read.archive_layout import ROW_TYPE, ArchiveLayout
from stook.read.columns import unknown_field
from stook.read.content import check_expansion, too_large
from stook.read.dwca.binding import Given, TableBinding, record_of
from stook.read.dwca.member_rows import MemberFile, MemberRow
from stook.read.dwca.meta import TableMeta
from stook.read.dwca.waiting_rows import WaitingRows, waiting_rows
from stook.read.records import CellOrigin, Input, Item, Layout, Record

Tables = Sequence[tuple[TableMeta, Sequence[MemberFile]]]
"""The core first."""
_CORE = 0


def joined_items(meta: Input, tables: Tables, main: int, *, layout: Layout, archive: ArchiveLayout) -> Iterator[Item]:
    """The rows of the table numbered `main` are the records. If that is an extension, each gains its core row."""
    # Where two tables give one field, the profile's order says which counts.
    ruled = [number for name in archive.rules for number, (table, _) in enumerate(tables) if table.name == name]
    bindings = {
        number: TableBinding(tables[number][0], layout, archive, by_name=number in (_CORE, main))
        for number in (main, _CORE, *ruled)
    }
    with waiting_rows() as waiting:
        yield from _Join(meta, tables, main, bindings, waiting).items()


@dataclass
class _Join:
    meta: Input
    tables: Tables
    main: int
    bindings: dict[int, TableBinding]
    waiting: WaitingRows
    rows_read: Counter[str] = field(default_factory=Counter)
    characters: int = 0

    @property
    def _layout(self) -> Layout:
        return self.bindings[self.main].layout

    @property
    def _archive(self) -> ArchiveLayout:
        return self.bindings[self.main].archive

    @property
    def _id_field(self) -> str:
        return self._archive.records[self.tables[self.main][0].name]

    def items(self) -> Iterator[Item]:
        for number, (_, files) in enumerate(self.tables):
            for file in files:
                if number not in self.bindings:
                    yield from self._skipped(file)
                    continue
                yield from file.findings
                if number != self.main:
                    yield from self._set_waiting(number, file)
        self.waiting.index()
        for file in self.tables[self.main][1]:
            yield from map(self._record, self._counted_rows(file))
        for number, binding in self.bindings.items():
            yield from (self._left_over(number, row) for row in self.waiting.left_over(number))
            yield from self._unread_columns(binding)
        if len(self.rows_read) > 1:
            rows = (f"{name.rpartition('/')[2]} ({counted(count, 'row')})" for name, count in self.rows_read.items())
            yield Finding(Level.MESSAGE, "tables-joined", f"These were joined: {', '.join(rows)}.", self.meta.name)

    def _counted_rows(self, file: MemberFile) -> Iterator[MemberRow]:
        for row in file.rows(self._layout):
            self.rows_read[row.file] += 1
            self._count(row)
            yield row

    def _count(self, row: MemberRow) -> None:
        """Defaults, and rows that many records share, can make much of little, as compression can."""
        self.characters += _size(row)
        check_expansion(self.meta, self._bytes, self.characters)

    @cached_property
    def _bytes(self) -> int:
        return sum(file.text.file.path.stat().st_size for _, files in self.tables for file in files)

    def _skipped(self, file: MemberFile) -> Iterator[Finding]:
        if count := sum(1 for _ in file.rows(self._layout)):
            message = f"This profile does not read a table of {file.table.name}; {counted(count, 'row')} left out."
            yield Finding(Level.WARNING, "table-skipped", message, file.text.file.name)

    def _set_waiting(self, number: int, file: MemberFile) -> Iterator[Finding]:
        """Beside an extension that holds the records, another names its record by that record's own identifier."""
        by_identifier = _CORE not in (number, self.main)
        for row in self._counted_rows(file):
            errors = [finding for finding in row.findings if finding.level is Level.ERROR]
            for finding in errors:
                yield replace(finding, level=Level.WARNING, message=f"{finding.message} The row was left out.")
            if errors:
                continue
            yield from row.findings
            if by_identifier:
                column = next((name for name in row.cells if self._layout.field_for(name) == self._id_field), "")
                row = row._replace(key=row.cells.pop(column, "").strip())
            self.waiting.add(number, row)

    def _record(self, row: MemberRow) -> Record:
        table = self.tables[self.main][0]
        values = list(self.bindings[self.main].values(row))
        identifier = next((str(given.value).strip() for given in values if given.field == self._id_field), "")
        id_is_term = any(column.index == table.key_index for column in table.columns)
        if table.is_core and row.key and self._id_field and not (identifier or id_is_term):
            values.append(Given(self._id_field, row.key, CellOrigin(row.file, "id", row.line)))
        if name := self._layout.field_for(ROW_TYPE):
            values.append(Given(name, table.name, CellOrigin(row.file, ROW_TYPE, row.line)))
        findings, size = list(row.findings), _size(row)
        for number in (number for number in self.bindings if number != self.main):
            key = row.key if _CORE in (number, self.main) else identifier
            for other in self._rows_for(number, key, row, findings):
                if (size := size + _size(other)) > self.meta.limits.max_record_characters:
                    file = replace(self.meta, name=other.file)
                    raise too_large(file, "max_record_characters", "The length of the rows of one record", other.line)
                values += self.bindings[number].values(other)
        record = record_of(row._replace(findings=tuple(findings)), values, self._layout, self._archive)
        record.size = size
        return record

    def _rows_for(self, number: int, key: str, row: MemberRow, findings: list[Finding]) -> Iterator[MemberRow]:
        """A table's rows that go with a record's. What keeps them from it is added to `findings`."""
        name = self.tables[number][0].members[0]
        if number == _CORE:
            rows = self.waiting.take(number, key)
            parent, another = next(rows, None), next(rows, None)
            if parent and not another:
                self._count(parent)
                yield parent
            elif parent:
                message = f"The id {quoted(key)} names more than one row of {name}."
                findings.append(Finding(Level.ERROR, "duplicate-key", message, row.file, row.line, value=key))
            else:
                message = f"The id {quoted(key)} names no row of {name}, so the record has only its own values."
                findings.append(Finding(Level.WARNING, "unknown-parent", message, row.file, row.line, value=key))
        elif self.waiting.is_taken(number, key):
            message = f"An earlier row has the id {quoted(key)} too, and the rows of {name} went to that one."
            findings.append(Finding(Level.ERROR, "duplicate-key", message, row.file, row.line, value=key))
        else:
            yield from self.waiting.take(number, key)

    def _left_over(self, number: int, row: MemberRow) -> Finding:
        records = self.tables[self.main][0].members[0]
        if number == _CORE:
            level, code, cause = Level.MESSAGE, "line-skipped", f"No row of {records} belongs to {quoted(row.key)}"
        elif row.key:
            level, code, cause = Level.WARNING, "unknown-parent", f"The id {quoted(row.key)} names no row of {records}"
        else:
            level, code, cause = Level.WARNING, "unknown-parent", f"The row names no row of {records}"
        return Finding(level, code, f"{cause}; left out.", row.file, row.line, value=row.key or None)

    def _unread_columns(self, binding: TableBinding) -> Iterator[Finding]:
        """An archive is a database's export, and is expected to hold more than the profile reads."""
        quiet = replace(self._layout, unknown_level=Level.MESSAGE)
        for file, column, line in binding.unread.values():
            name = column if binding is self.bindings[self.main] else f"{column} in {file.rpartition('/')[2]}"
            yield unknown_field(name, quiet, file, line)


def _size(row: MemberRow) -> int:
    return sum(len(column) + len(cell) for column, cell in row.cells.items()) + 1
