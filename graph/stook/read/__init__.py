"""Bytes to records that remember where they came from. Readers know formats, never federations."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial

from stook.model import extensions
from stook.model.errors import FatalError
from stook.read.archives import files_in
from stook.read.columns import named_once
from stook.read.conventions import settled_items
from stook.read.delimited import delimited_table
from stook.read.dwca import read_archive
from stook.read.dwca.members import Members, loose_members, packed_members
from stook.read.encoding import Text
from stook.read.formats import identified
from stook.read.headers import Chosen, choose_tables, sheets_read
from stook.read.json_records import read_json
from stook.read.json_text import json_values
from stook.read.records import Deletion, Input, Item, Layout, Record
from stook.read.rows import Table
from stook.read.tables import as_shown, read_table
from stook.read.workbook import sheets
from stook.read.xml_records import read_xml

__all__ = ["Deletion", "Input", "Item", "Layout", "Record", "all_tables", "chosen_tables", "read", "read_all"]


def read_all(files: Sequence[Input], layout: Layout, source: str) -> Iterator[Item]:
    """A file that cannot be read ends in its fatal finding, and the others are still looked at."""
    return named_once(_all_items(files, layout, source))


def _all_items(files: Sequence[Input], layout: Layout, source: str) -> Iterator[Item]:
    if layout.protocol:
        yield from extensions.load("readers", layout.protocol)(files, layout, source)
        return
    unpacked = loose_members(files) if layout.archive else None
    readings = [_archive_items(unpacked, layout)] if unpacked else [read(file, layout) for file in files]
    for items in readings:
        try:
            yield from items
        except FatalError as error:
            yield error.finding


def read(file: Input, layout: Layout) -> Iterator[Item]:
    """The file's records and findings in order, whatever its name. Raises FatalError if it cannot be read."""
    with packed_members(file) if layout.archive else nullcontext() as members:
        if members:
            yield from _archive_items(members, layout)
            return
    for each in files_in(file):
        yield from settled_items(partial(_items, each, layout), layout)


def _archive_items(members: Members, layout: Layout) -> Iterator[Item]:
    if layout.archive and (meta := members.meta):
        yield from read_archive(members, meta, layout, layout.archive)
    elif table := members.lone_table:
        yield from settled_items(partial(_items, members.get(table), layout), layout)


def _items(file: Input, layout: Layout) -> Iterator[Item]:
    text, kind = identified(file, layout)
    if text is not None and kind == "xml":
        yield from read_xml(text, layout)
        return
    if text is not None and kind == "json":
        if text.guess:
            yield text.guess
        with text.open() as stream:
            yield from read_json(json_values(stream, file, layout.envelopes), file, layout)
        return
    with _tables(file, text, layout) as tables:
        yield from _table_items(file, tables, layout)


def _table_items(file: Input, tables: Chosen, layout: Layout) -> Iterator[Item]:
    rows: dict[str, int] = {}
    for table, header in tables.read:
        count = 0
        for item in read_table(file, table, header, layout):
            if isinstance(item, Record):
                count += 1
            yield item
        rows[table.sheet or ""] = count
    if len(tables.read) + len(tables.skipped) > 1:
        yield sheets_read(file, rows, layout)
    yield from tables.skipped


@contextmanager
def chosen_tables(file: Input, layout: Layout) -> Iterator[Chosen]:
    """The tables that `read` takes the file's records from: none, if it is no table."""
    text, kind = identified(file, layout)
    if kind != "table":
        yield Chosen([], [])
        return
    with _tables(file, text, layout) as tables:
        yield Chosen([(as_shown(table, header, layout), header) for table, header in tables.read], tables.skipped)


@contextmanager
def _tables(file: Input, text: Text | None, layout: Layout) -> Iterator[Chosen]:
    with all_tables(file, text, layout) as tables:
        yield choose_tables(file, tables, layout)


def all_tables(file: Input, text: Text | None, layout: Layout) -> AbstractContextManager[list[Table]]:
    return nullcontext([delimited_table(text, layout)]) if text else sheets(file)
