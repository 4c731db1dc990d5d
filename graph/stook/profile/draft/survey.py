"""Reads a whole file as its profile will, and notes what each column holds."""

from collections.abc import Iterator
from dataclasses import dataclass

from stook.model.errors import FatalError
from stook.model.findings import Level
from stook.model.values import RecordValues
from stook.profile.draft.columns import Column, Outline
from stook.profile.draft.json_outline import json_outline
from stook.profile.draft.table_outline import table_outline
from stook.profile.lift.paths import Path
from stook.profile.normalise.fields import FieldRule, FieldRules
from stook.profile.normalise.values import members
from stook.read import Input, Layout, Record, read
from stook.read.archives import files_in
from stook.read.formats import identified, rdf_syntax
from stook.read.records import folded

_FORMATS = ("table", "json")


@dataclass(frozen=True)
class Survey:
    file: Input
    outline: Outline
    columns: list[Column]
    """Those of the outline, except for any that has neither a name nor a value."""
    count: int

    def records(self) -> Iterator[RecordValues]:
        """Reads the file again. The values are under their columns' headers."""
        return _records(self.file, self.outline)


def survey(file: Input) -> Survey:
    outline = _outline(file)
    count = 0
    for values in _records(file, outline):
        count += 1
        for column in outline.columns:
            column.contents.add(members(values.get(column.header)))
            for keys, contents in column.parts.items():
                contents.add(Path((column.header, *keys), ()).select(values))
    columns = [column for column in outline.columns if column.contents.filled or not column.is_unnamed]
    if not any(column.contents.filled for column in columns):
        raise FatalError("no-records", "There are no records to draft a profile from.", file.name)
    return Survey(file, outline, columns, count)


def _outline(file: Input) -> Outline:
    """Of an archive, the first file stands for all. It is only there until the next is asked for."""
    unpacked = files_in(file)
    member = next(unpacked, None)
    if member is None:
        raise FatalError("empty-file", "The file is empty.", file.name)
    if (syntax := rdf_syntax(member)) and syntax.format != "json":
        message = f"The file is {syntax.name}, and a profile is drafted from a table or JSON."
        raise FatalError("wrong-format", message, member.name)
    text, kind = identified(member, Layout((*_FORMATS, "xml"), {}))
    if kind not in _FORMATS:
        raise FatalError("wrong-format", "A profile is drafted from a table or JSON, not from XML.", member.name)
    return json_outline(text) if text and kind == "json" else table_outline(member, text)


def _records(file: Input, outline: Outline) -> Iterator[RecordValues]:
    """Those that can be read. The others get their findings when the file is validated."""
    spelled = str.strip if outline.exact else folded
    layout = Layout(
        formats=(outline.format,),
        fields={spelled(column.header): column.header for column in outline.columns},
        exact=outline.exact,
        sheets=(outline.sheet,) if outline.sheet else (),
        envelopes=(outline.envelope,) if outline.envelope else (),
        nested=frozenset(column.header for column in outline.columns if column.is_nested),
        report_unknown=False,
    )
    rules = FieldRules({column.header: FieldRule(nested=column.is_nested) for column in outline.columns}, {}, {})
    for item in read(file, layout):
        if isinstance(item, Record) and not any(finding.level is Level.ERROR for finding in item.findings):
            yield rules.normalise(item.values, file.limits.max_cell_characters).values
