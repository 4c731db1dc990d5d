"""What readers are told, and what they give back."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from stook.model.caching import cached_when_short
from stook.model.findings import Finding, Level
from stook.model.limits import Limits
from stook.model.values import FieldValue, RecordValues
from stook.read.archive_layout import ArchiveLayout

_NOT_PART_OF_A_NAME = re.compile(r"[\s_\-*#\ufeff\u200b]+")


@dataclass(frozen=True)
class Input:
    """A file to read, with the name by which its provider knows it."""

    path: Path
    name: str
    limits: Limits = field(default_factory=Limits)
    encoding: str | None = None
    within: str | None = None
    """The identifier of the entity whose list this is, where the file does not say."""
    defaults: Mapping[str, str] = field(default_factory=dict)
    """Values that the source's descriptor gives for records that lack them."""


@dataclass(frozen=True)
class Layout:
    """What a profile expects to find in a file."""

    formats: tuple[str, ...]
    fields: Mapping[str, str]
    """The field for each folded spelling of a column or key."""
    required: tuple[str, ...] = ()
    protocol: str | None = None
    """Names a reader that takes all files together, as their records refer to one another."""
    exact: bool = False
    """Whether `fields` holds the spellings as they are, and nothing else matches."""
    sheets: tuple[str, ...] = ()
    """The sheets to read, where the profile names them."""
    positional: tuple[str, ...] = ()
    """The columns of a table without a header, where the profile allows one."""
    dated: frozenset[str] = frozenset()
    numeric: frozenset[str] = frozenset()
    """The fields of numbers that may be in the thousands."""
    fractional: frozenset[str] = frozenset()
    """The fields of numbers that never are, such as degrees."""
    textual: frozenset[str] = frozenset()
    """The fields that take a spreadsheet's number or date as it is shown, not as it is stored."""
    strict_line_endings: bool = False
    envelopes: tuple[str, ...] = ()
    """Dotted paths at which a JSON object may hold the array of records."""
    elements: frozenset[str] = frozenset()
    """The local names of the XML elements that are records."""
    nested: frozenset[str] = frozenset()
    report_unknown: bool = True
    unknown_level: Level = Level.WARNING
    """A message, where the format is expected to hold more than the profile reads."""
    archive: ArchiveLayout | None = None
    """Without it, the profile takes no Darwin Core Archive."""

    def field_for(self, column: str) -> str | None:
        return self.fields.get(column.strip() if self.exact else folded(column))


class CellOrigin(NamedTuple):
    """Where one of a record's values stands."""

    file: str
    column: str
    line: int

    @property
    def short(self) -> str:
        return f"{self.file.rpartition('/')[2]}:{self.line}"


class RowOrigin(NamedTuple):
    """The row from which one of a field's objects was made."""

    file: str
    line: int
    columns: Mapping[str, str]
    """The provider's own name for each of the object's keys, where it has another."""

    def cell(self, key: str) -> CellOrigin:
        return CellOrigin(self.file, self.columns.get(key, key), self.line)


@dataclass(slots=True)
class Record:
    """One entry of a provider's file, which remembers where it came from."""

    file: str
    line: int
    values: RecordValues
    columns: Mapping[str, str]
    """The provider's own name for each field."""
    size: int = 0
    """In characters, roughly: it keeps a batch of long records small."""
    sheet: str | None = None
    findings: tuple[Finding, ...] = ()
    text: str | None = None
    """The record as written, where it spans lines, so that a finding can name its field's line."""
    places: dict[str, list[tuple[str, int]]] | None = None
    """The element and line of each value, where a field may be given by several elements."""
    exact: frozenset[str] = frozenset()
    """The fields that a spreadsheet stores as numbers, in which a point can only be a decimal point."""
    joined: dict[str, dict[str | None, CellOrigin]] | None = None
    """For each field that was joined from another file, the origin of each value, and under None that of the first."""
    rows: dict[str, list[RowOrigin]] | None = None
    """For each field of objects that were made from an archive's rows, the row of each object."""
    _in_rows: dict[str, dict[str | None, CellOrigin]] | None = field(default=None, init=False, compare=False)
    _located: dict[str, dict[str | None, tuple[str, int]]] | None = field(default=None, init=False, compare=False)
    """What `locate` has worked out, as one field may have thousands of findings."""

    def locate(self, field: str, value: str | None = None) -> tuple[str, int]:
        """The provider's name for a field, and the line on which it stands in the record's own file."""
        if self._located is None:
            self._located = {}
        if field not in self._located:
            self._located[field] = self._places_of(field)
        return self._located[field].get(value) or self._located[field][None]

    def origin(self, field: str, value: str | None = None) -> CellOrigin:
        if self.joined and field in self.joined:
            return self.joined[field].get(value) or self.joined[field][None]
        if self.rows and field in self.rows:
            if self._in_rows is None:
                self._in_rows = {name: _cells_of(name, self.values[name], rows) for name, rows in self.rows.items()}
            return self._in_rows[field].get(value) or self._in_rows[field][None]
        return CellOrigin(self.file, *self.locate(field, value))

    def _places_of(self, field: str) -> dict[str | None, tuple[str, int]]:
        """The first place of each value that has its own, and under None that of the field."""
        if self.places and field in self.places:
            texts = [held.get("text") if isinstance(held, dict) else held for held in self.values[field]]
            pairs = list(zip(texts, self.places[field], strict=False))
            return dict(reversed(pairs)) | {None: self.places[field][0]}
        column = self.columns.get(field, field)
        if self.text is None or field not in self.values:
            return {None: (column, self.line)}
        key = re.compile(f'"{re.escape(column.partition(".")[0])}"\\s*:')
        # A nested object may have a key of the same name; the record's own is the least indented.
        lines = enumerate(self.text.split("\n"))
        found = [(match.start(), offset) for offset, line in lines if (match := key.search(line))]
        return {None: (column, self.line + min(found, default=(0, 0))[1])}


def _cells_of(field: str, objects: FieldValue, rows: list[RowOrigin]) -> dict[str | None, CellOrigin]:
    """The origin of each text in a field's objects, and under None that of the field."""
    found: dict[str | None, list[CellOrigin]] = {None: [CellOrigin(row.file, field, row.line) for row in rows]}
    for members, row in zip(objects, rows, strict=True):
        for key, text in members.items():
            found.setdefault(text, []).append(row.cell(key))
    return {text: _in_common(field, cells, is_value=text is not None) for text, cells in found.items()}


def _in_common(field: str, cells: list[CellOrigin], is_value: bool) -> CellOrigin:
    """A value that is repeated within one column is given where it first stands. Otherwise a line may be unknown."""
    first = cells[0]
    if is_value and all(cell.column == first.column for cell in cells):
        return first
    is_one_row = all((cell.file, cell.line) == (first.file, first.line) for cell in cells)
    return CellOrigin(first.file, field, first.line if is_one_row else 0)


@dataclass(frozen=True, slots=True)
class Deletion:
    """A notice that the record with this key is gone. It is not a record that was read."""

    key: str


Item = Record | Deletion | Finding
"""Readers yield records, and between them findings about the file as a whole."""


@cached_when_short
def folded(column: str) -> str:
    """A column's name without what people vary: case, spaces, a leading `#`, a star for "required"."""
    return _NOT_PART_OF_A_NAME.sub("", column).casefold()
