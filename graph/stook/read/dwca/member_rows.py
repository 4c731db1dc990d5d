"""The rows of one file of an archive, with its columns named by meta.xml or by its own header."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from stook.model.errors import FatalError
from stook.model.findings import Finding, Level, counted, quoted
from stook.read.content import is_compressed, too_large
from stook.read.delimited import Dialect, numbered_lines, parse
from stook.read.dwca.backslashes import first_escaping_line, with_doubled_quotes
from stook.read.dwca.meta import ColumnMeta, TableMeta
from stook.read.encoding import Text, decoded
from stook.read.records import Input, Layout, folded
from stook.read.rows import HEADER_SEARCH_ROWS, Row


class MemberRow(NamedTuple):
    file: str
    line: int
    key: str
    """Its `id`, or in an extension its `coreid`."""
    cells: dict[str, str]
    """Those that are not empty, by the names of their columns, with the defaults filled in."""
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True)
class MemberFile:
    table: TableMeta
    text: Text
    columns: Sequence[ColumnMeta]
    width: int
    header_lines: int
    findings: Sequence[Finding]

    def rows(self, layout: Layout) -> Iterator[MemberRow]:
        name, at = self.text.file.name, self.table.key_index
        defaults = {column.name: column.default for column in self.columns if column.default}
        indexed = [(column.name, column.index) for column in self.columns if column.index is not None]
        for row in _split_rows(self.text, self.table, self.width, layout):
            if row.line > self.header_lines:
                cells = row.cells + [""] * (self.width - len(row.cells))
                given = {column: cells[index] for column, index in indexed if cells[index].strip()}
                key = "" if at is None else cells[at].strip()
                yield MemberRow(name, row.line, key, defaults | given, tuple(self._misfits(row)))

    def _misfits(self, row: Row) -> Iterator[Finding]:
        name, width = self.text.file.name, len(row.cells)
        if row.remark:
            yield Finding(Level.MESSAGE, *row.remark, name, row.line)
        if width == self.width:
            return
        found = f"The line has {counted(width, 'cell')} for {counted(self.width, 'column')}"
        if width > self.width:
            yield Finding(Level.ERROR, "long-line", f"{found}. A value may hold a separator.", name, row.line)
        else:
            yield Finding(Level.MESSAGE, "short-line", f"{found}, and was padded at the end.", name, row.line)


def member_file(table: TableMeta, file: Input, layout: Layout) -> MemberFile:
    if is_compressed(file):
        raise FatalError("wrong-format", "A table of an archive must be plain text.", file.name)
    text = decoded(replace(file, encoding=file.encoding or table.encoding))
    findings = [text.guess] if text.guess else []
    if table.quote == '"' and (line := first_escaping_line(numbered_lines(text, layout), table.separator)):
        table = replace(table, has_backslashes=True)
        message = "The file puts a backslash before a quote within a cell, and was read so."
        findings.append(Finding(Level.MESSAGE, "repaired", message, file.name, line))
    sample = list(islice(_split_rows(text, table, 0, layout), HEADER_SEARCH_ROWS))
    _check_separator(sample, table, file.name)
    # The last of the lines that are to be ignored is the header, if any is.
    top = next((row for row in sample if row.line >= table.header_lines), Row(0, []))
    names = [cell.strip() for cell in top.cells] if _is_header(top, table, layout) else []
    columns, header_lines = list(table.columns), top.line if names else table.header_lines
    if names and (top.line > table.header_lines or (layout.archive and layout.archive.prefers_headers)):
        columns = _by_header(names, table)
        message = "The columns were named by this header row, and not by meta.xml."
        findings.append(Finding(Level.MESSAGE, "header-preferred", message, file.name, top.line))
    else:
        _check_order(names, table, file.name, top.line)
    indexes = {column.index for column in columns} | {table.key_index}
    usual = Counter(len(row.cells) for row in sample if row.line > header_lines).most_common(1)
    width = max(len(names) or (usual[0][0] if usual else 0), *(index + 1 for index in indexes if index is not None), 0)
    if width > file.limits.max_columns:
        raise too_large(file, "max_columns", "The number of columns", top.line)
    # These are named so that a finding can say that they were not read.
    columns += [ColumnMeta(f"column {index + 1}", index) for index in range(width) if index not in indexes]
    return MemberFile(table, text, _named_apart(columns), width=width, header_lines=header_lines, findings=findings)


def _split_rows(text: Text, table: TableMeta, width: int, layout: Layout) -> Iterator[Row]:
    lines = numbered_lines(text, layout)
    if not table.quote:
        return (Row(number, line.split(table.separator)) for number, line in lines if line.strip())
    dialect = Dialect(table.separator, width, longest_row=text.file.limits.max_record_characters, from_excel=False)
    if table.quote == '"':
        return parse(with_doubled_quotes(lines) if table.has_backslashes else lines, dialect)
    # The parser knows one kind of quote, so the two change places while it works.
    swap = str.maketrans(table.quote + '"', '"' + table.quote)
    rows = parse(((number, line.translate(swap)) for number, line in lines), dialect)
    return (row._replace(cells=[cell.translate(swap) for cell in row.cells]) for row in rows)


def _is_header(row: Row, table: TableMeta, layout: Layout) -> bool:
    """Whether at least two of its cells, and half of those that are filled, are names of columns."""
    rules = layout.archive.rules.get(table.name, ()) if layout.archive else ()
    terms = {folded(column.name) for column in table.columns} | {
        folded(name) for rule in rules for name in rule.columns
    }
    filled = [cell for cell in row.cells if cell.strip()]
    known = {folded(cell) for cell in filled if folded(cell) in terms or layout.field_for(cell)}
    return len(known) >= max(2, len(filled) / 2)


def _by_header(names: Sequence[str], table: TableMeta) -> list[ColumnMeta]:
    """What meta.xml says of a term still holds, but for its place. The key's column is a value only as a term."""
    described = {folded(column.name): column for column in table.columns}
    columns = [
        replace(described.get(folded(name), ColumnMeta(name, None)), name=name, index=index)
        for index, name in enumerate(names)
        if name and (index != table.key_index or folded(name) in described)
    ]
    return [column for column in table.columns if column.index is None] + columns


def _check_order(names: Sequence[str], table: TableMeta, file: str, line: int) -> None:
    """meta.xml may call a column what it likes, but where the header has its terms in other places, one is wrong."""
    headed, terms = [folded(name) for name in names], {folded(column.name) for column in table.columns}
    for column in table.columns:
        index, term = column.index, folded(column.name)
        if index is not None and index < len(names) and term in headed and headed[index] in terms - {term}:
            message = (
                f"meta.xml has {column.name} at index {index}, where the header has {quoted(names[index])}. "
                "Correct the one that is wrong."
            )
            raise FatalError("bad-descriptor", message, file, line, names[index])


def _check_separator(sample: Sequence[Row], table: TableMeta, file: str) -> None:
    if sample and all(len(row.cells) == 1 for row in sample) and any(column.index for column in table.columns):
        message = (
            f"meta.xml says that cells are separated by {quoted(table.separator)}, but the file has no such cells."
        )
        raise FatalError("bad-descriptor", message, file, sample[0].line)


def _named_apart(columns: Sequence[ColumnMeta]) -> list[ColumnMeta]:
    """Two namespaces may have a term of one name. Names are compared without spaces, so each keeps its meaning."""
    seen: Counter[str] = Counter()
    named = []
    for column in columns:
        named.append(replace(column, name=column.name.ljust(len(column.name) + seen[column.name])))
        seen[column.name] += 1
    return named
