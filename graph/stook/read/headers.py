"""Where a table's header is, and which of a file's tables hold records."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from stook.model.errors import FatalError
from stook.model.findings import Finding, Level, quoted
from stook.read.records import Input, Layout
from stook.read.rows import (
    FINDINGS,
    GUIDE_SHEET,
    HEADER_SEARCH_ROWS,
    LISTS_SHEET,
    Row,
    Table,
    header_among,
    known_fields,
)


@dataclass(frozen=True)
class Header:
    line: int
    """0 where the table has none and its columns are taken by position."""
    names: Sequence[str]


class Chosen(NamedTuple):
    read: list[tuple[Table, Header]]
    skipped: list[Finding]


def choose_tables(file: Input, tables: list[Table], layout: Layout) -> Chosen:
    """Every sheet with the required columns is read, so that no record is left behind on a second one."""
    tables = [table for table in tables if table.sheet not in (GUIDE_SHEET, LISTS_SHEET, FINDINGS)]
    tables = [table for table in tables if not layout.sheets or table.sheet in (None, *layout.sheets)]
    tables = [table for table in tables if next(table.rows(), None)]
    headed = [(table, header) for table in tables if (header := _find_header(table, layout))]
    headed = [(table, header) for table, header in headed if header.line] or headed[:1]
    if not headed:
        raise _no_header(file, layout, tables[0] if tables else None)
    whole = [pair for pair in headed if set(layout.required) <= set(map(layout.field_for, pair[1].names))]
    chosen = Chosen(headed if layout.sheets else whole or headed[:1], [])
    for table in tables:
        if not any(table is taken for taken, _ in chosen.read):
            level = Level.WARNING if any(table is other for other, _ in headed) else Level.MESSAGE
            message = f"The sheet {quoted(table.sheet or '')} lacks the required columns and was not read."
            chosen.skipped.append(Finding(level, "sheet-skipped", message, file.name, sheet=table.sheet))
    return chosen


def _find_header(table: Table, layout: Layout) -> Header | None:
    rows = [_spaced_header(row, layout) for row in islice(table.rows(), HEADER_SEARCH_ROWS)]
    at = header_among(rows, layout)
    if at is not None:
        return Header(rows[at].line, [cell.strip().lstrip("#\ufeff").strip() for cell in rows[at].cells])
    widths = [len(row.cells) for row in rows]
    if layout.positional and any(len(layout.required) <= width <= len(layout.positional) for width in widths):
        return Header(0, layout.positional)
    return None


def _spaced_header(row: Row, layout: Layout) -> Row:
    """A header copied from a web page has spaces where its tabs were."""
    words = row.cells[0].split(maxsplit=len(layout.fields))
    spaced = len(words) > 2 and not any(row.cells[1:]) and len(known_fields(words, layout)) == len(words)
    return Row(row.line, words) if spaced else row


def _no_header(file: Input, layout: Layout, table: Table | None) -> FatalError:
    first = next(table.rows(), None) if table else None
    if first is None:
        return FatalError("empty-file", "The file is empty.", file.name)
    expected = ", ".join(layout.required or dict.fromkeys(layout.fields.values()))
    message = f"No header was found. The first line should name the columns, such as {expected}."
    return FatalError("no-header", message, file.name, first.line)
