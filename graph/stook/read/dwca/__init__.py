"""Darwin Core Archives: tables of delimited text, which meta.xml describes and which are joined into records."""

from collections.abc import Iterator
from functools import partial

from stook.model.errors import FatalError
from stook.model.findings import Finding, Level, quoted
from stook.read.archive_layout import ArchiveLayout
from stook.read.conventions import settled_items
from stook.read.dwca.joining import joined_items
from stook.read.dwca.member_rows import member_file
from stook.read.dwca.members import Members
from stook.read.dwca.meta import described_tables
from stook.read.records import Item, Layout

_MOST_NAMES_LISTED = 10


def read_archive(members: Members, meta_name: str, layout: Layout, archive: ArchiveLayout) -> Iterator[Item]:
    meta = members.get(meta_name)
    tables = described_tables(members, meta)
    kinds = [table.name for table in tables]
    main = next((kinds.index(kind) for kind in archive.records if kind in kinds), None)
    if main is None:
        message = f"The archive has tables of {', '.join(kinds)}; this profile reads {' or '.join(archive.records)}."
        raise FatalError("wrong-format", message, meta.name)
    if kinds.count(kinds[main]) > 1:
        message = f"Two tables are of {kinds[main]}. Give one table the locations of both."
        raise FatalError("bad-descriptor", message, meta.name)
    files = [(table, [member_file(table, members.get(name), layout) for name in table.members]) for table in tables]
    yield from settled_items(partial(joined_items, meta, files, main, layout=layout, archive=archive), layout)
    described = {meta_name, *(name for table in tables for name in table.members)}
    if others := [name for name in members.names if name not in described]:
        listed = ", ".join(map(quoted, others[:_MOST_NAMES_LISTED]))
        if len(others) > _MOST_NAMES_LISTED:
            listed += f" and {len(others) - _MOST_NAMES_LISTED:,} more"
        yield Finding(
            Level.MESSAGE, "file-skipped", f"These are not its tables, and were not read: {listed}.", meta.name
        )
