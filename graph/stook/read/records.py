"""What readers are told, and what they give back."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from stook.model.caching import cached_when_short
from stook.model.findings import Finding, Level
from stook.model.limits import Limits
from stook.model.values import RecordValues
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
