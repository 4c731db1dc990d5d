"""Where a table's header is, and which of a file's tables hold records."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from stook.model.errors import FatalError
from stook.model.findings import Finding, Level, counted, quoted
from stook.read.placeholders import placeholders
from stook.read.records import Input, Layout
from stook.read.repeated_names import told_apart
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

_OWN_SHEETS = (GUIDE_SHEET, LISTS_SHEET, FINDINGS)
# "DATA_EXAMPLE", "Example 1" and "ExampleData" all have the word.
_WORD = re.compile(r"[A-Z]?[a-z]{3,}(?=[A-Z])|[^\W\d_]+")


@dataclass(frozen=True)
class Header:
    line: int
    """0 where the table has none and its columns are taken by position."""
    names: Sequence[str]


class Chosen(NamedTuple):
    read: list[tuple[Table, Header]]
    skipped: list[Finding]


def choose_tables(file: Input, tables: list[Table], layout: Layout) -> Chosen:
    """Every sheet with the required columns is read, so that no record is left behind on a second one.

    A template's example is the exception, unless no other sheet has a header.
    """
    filled = [table for table in tables if table.sheet not in _OWN_SHEETS and next(table.rows(), None)]
    wanted = [table for table in filled if not layout.sheets or table.sheet in (None, *layout.sheets)]
    headed = [(table, header) for table in wanted if (header := _find_header(table, layout))]
    headed = [(table, header) for table, header in headed if header.line] or headed[:1]
    if not headed:
        raise _no_header(file, layout, wanted[0] if wanted else None)
    if layout.sheets:
        read = headed
    else:
        own = [(table, header) for table, header in headed if not _is_example(table)] or headed
        read = [(table, header) for table, header in own if _is_whole(header, layout)] or own[:1]
    unread = [table for table in filled if table not in dict(read)]
    return Chosen(read, [_skipped(file, table, dict(headed).get(table), layout) for table in unread])


def sheets_read(file: Input, rows: dict[str, int], layout: Layout) -> Finding:
    """Says which sheets gave how many records. That several did is a warning, unless the profile names them."""
    listed = ", ".join(f"{quoted(sheet)} ({counted(count, 'row')})" for sheet, count in rows.items())
    if len(rows) == 1:
        return Finding(Level.MESSAGE, "sheets-read", f"The records were read from the sheet {listed}.", file.name)
    message = f"The records were read from {len(rows)} sheets: {listed}."
    if layout.sheets:
        return Finding(Level.MESSAGE, "sheets-read", message, file.name)
    return Finding(Level.WARNING, "sheets-read", f"{message} Remove any that is not to be published.", file.name)


def _is_example(table: Table) -> bool:
    return not placeholders("example_sheets").isdisjoint(map(str.lower, _WORD.findall(table.sheet or "")))


def _is_whole(header: Header, layout: Layout) -> bool:
    return set(layout.required) <= set(map(layout.field_for, header.names))


def _skipped(file: Input, table: Table, header: Header | None, layout: Layout) -> Finding:
    level, cause = Level.WARNING if header else Level.MESSAGE, "lacks the required columns"
    if layout.sheets and table.sheet not in layout.sheets:
        cause = f"is none of {', '.join(layout.sheets)}"
    elif header and _is_example(table):
        level, cause = Level.MESSAGE, "is named as an example"
    message = f"The sheet {quoted(table.sheet or '')} {cause} and was not read."
    return Finding(level, "sheet-skipped", message, file.name, sheet=table.sheet)


def _find_header(table: Table, layout: Layout) -> Header | None:
    rows = [_spaced_header(row, layout) for row in islice(table.rows(), HEADER_SEARCH_ROWS)]
    at = header_among(rows, layout)
    if at is not None:
        names = [cell.strip().lstrip("#\ufeff").strip() for cell in rows[at].cells]
        return Header(rows[at].line, told_apart(names, layout))
    # Every line may end with a separator.
    widths = {len(row.cells) for row in rows} | {len(row.cells) - 1 for row in rows if not row.cells[-1].strip()}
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
