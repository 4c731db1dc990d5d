"""Bytes to records that remember where they came from. Readers know formats, never federations."""

from collections.abc import Iterator

from stook.errors import FatalError
from stook.findings import Finding, Level, quoted
from stook.read.content import is_workbook
from stook.read.conventions import Conventions
from stook.read.delimited import delimited_table
from stook.read.encoding import Text, decoded
from stook.read.json_records import read_json
from stook.read.json_text import json_values
from stook.read.records import Input, Item, Layout, Record
from stook.read.tables import find_header, no_header, read_table
from stook.read.workbook import sheets

__all__ = ["Input", "Item", "Layout", "Record", "read"]

FORMATS = {"table": "delimited text or a spreadsheet", "json": "JSON", "xml": "XML"}


def read(file: Input, layout: Layout) -> Iterator[Item]:
    """The file's records and findings in order, whatever its name. Raises FatalError if it cannot be read."""

    def column(name: str) -> Iterator[object]:
        return (item.values.get(name) for item in _items(file, layout) if isinstance(item, Record))

    conventions = Conventions(layout, column)
    ambiguous = sorted(layout.dated | layout.numeric)
    for item in _items(file, layout):
        if isinstance(item, Record):
            for name in ambiguous:
                if isinstance(value := item.values.get(name), str) and (found := conventions.settle(name, value)):
                    _rewrite(item, name, *found)
        yield item


def _rewrite(record: Record, name: str, settled: str, grounds: str) -> None:
    value = record.values[name]
    column, line = record.locate(name)
    message = f"{column} {quoted(value)} was read as {settled}, as {grounds}."
    finding = Finding(Level.MESSAGE, "repaired", message, record.file, line, None, column, value, record.sheet)
    record.values[name] = settled
    record.findings += (finding,)


def _items(file: Input, layout: Layout) -> Iterator[Item]:
    if is_workbook(file):
        _require("table", file, layout)
        yield from _workbook_items(file, layout)
        return
    text = decoded(file)
    kind = _format_of(text)
    _require(kind, file, layout)
    if kind == "json":
        yield from filter(None, [text.guess])
        with text.open() as stream:
            yield from read_json(json_values(stream, file, layout.envelopes), file, layout)
        return
    table = delimited_table(text, layout)
    header = find_header(table, layout)
    if header is None:
        raise no_header(file, layout, table)
    yield from read_table(file, table, header, layout)


def _format_of(text: Text) -> str:
    with text.open() as stream:
        start = stream.read(1 << 16).lstrip(" \t\r\n\ufeff\x1e")
    if not start:
        raise FatalError("empty-file", "The file is empty.", text.file.name)
    opens_json = start[0] == "{" or (start[0] == "[" and start[1:].lstrip()[:1] in '{["]/')
    if opens_json or start.startswith("//") or (start[0] == "[" and ".json" in text.file.name.lower()):
        return "json"
    return "xml" if start[0] == "<" else "table"


def _require(kind: str, file: Input, layout: Layout) -> None:
    if kind not in layout.formats:
        wanted = " or ".join(FORMATS[name] for name in layout.formats)
        raise FatalError("wrong-format", f"The file is {FORMATS[kind]}; this profile reads {wanted}.", file.name)


def _workbook_items(file: Input, layout: Layout) -> Iterator[Item]:
    """Every sheet with the required columns is read, so that no record is left behind on a second one."""
    with sheets(file) as tables:
        headed = [(table, header) for table in tables if (header := find_header(table, layout))]
        headed = [pair for pair in headed if pair[1].line] or headed[:1]
        if not headed:
            raise no_header(file, layout, next((t for t in tables if next(t.rows(), None)), None))
        whole = [pair for pair in headed if set(layout.required) <= set(map(layout.field_for, pair[1].names))]
        chosen = {table.sheet: header for table, header in whole or headed[:1]}
        partial = {table.sheet for table, _ in headed}
        for table in tables:
            if table.sheet in chosen:
                yield from read_table(file, table, chosen[table.sheet], layout)
            elif next(table.rows(), None):
                level = Level.WARNING if table.sheet in partial else Level.MESSAGE
                message = f"The sheet {quoted(table.sheet or '')} lacks the required columns and was not read."
                yield Finding(level, "sheet-skipped", message, file.name, sheet=table.sheet)
