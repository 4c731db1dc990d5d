"""What a profile expects to find in a Darwin Core Archive. A table is named by its row type, or else by its file."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

ROW_TYPE = "rowType"
"""The field, if the profile has it, that is told which table a record is from."""


@dataclass(frozen=True)
class ColumnRule:
    """Gives a field a value from a table's row. Columns are named as loosely as in any header."""

    field: str
    columns: tuple[str, ...]
    """Their cells are joined by colons. For a field of objects, these are the object's keys."""
    when: Mapping[str, str]
    """The cells that a row must have for the rule to apply, by the folded names of their columns."""
    values: Mapping[str, str]
    """What stands for what, where the archive has other words than the profile."""


@dataclass(frozen=True)
class ArchiveLayout:
    records: Mapping[str, str]
    """The tables that may hold the records, the likeliest first, each with the field that its `id` stands in for."""
    rules: Mapping[str, tuple[ColumnRule, ...]] = field(default_factory=dict)
    """For each table. An extension that has none is not read."""
    prefers_headers: bool = False
    """Whether a header row names the columns even where meta.xml knows of it."""
    lists: Mapping[str, re.Pattern[str]] = field(default_factory=dict)
    """The fields that take several values, each with what separates those in one cell."""
