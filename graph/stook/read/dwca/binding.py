"""Puts the cells of a record's rows, from all its tables, into the profile's fields."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from stook.model.findings import Finding, Level, quoted
from stook.model.values import FieldValue
from stook.read.archive_layout import ArchiveLayout, ColumnRule
from stook.read.dwca.member_rows import MemberRow
from stook.read.dwca.meta import TableMeta
from stook.read.records import CellOrigin, Layout, Record, RowOrigin, folded

_DATE_PARTS = {"YYYY": "(?P<year>[0-9]{4})", "MM": "(?P<month>[0-9]{2})", "DD": "(?P<day>[0-9]{2})"}
_DATE_FORMAT = re.compile(r"(YYYY|MM|DD)([-/.]?)(?!\1)(YYYY|MM|DD)\2(?!\1|\3)(YYYY|MM|DD)")


class Given(NamedTuple):
    """One value for a field, with where it stands."""

    field: str
    value: FieldValue
    origin: CellOrigin
    row: RowOrigin | None = None
    """That of an object, which has several cells."""


@dataclass(frozen=True)
class TableBinding:
    table: TableMeta
    layout: Layout
    archive: ArchiveLayout
    by_name: bool
    """Whether a column gives the field of its own name. An image's licence, for one, is not its record's."""
    unread: dict[str, CellOrigin] = field(default_factory=dict)
    """The first place of each column that has had a value which no field took."""

    def values(self, row: MemberRow) -> Iterator[Given]:
        rest = dict(row.cells)
        if rules := self.archive.rules.get(self.table.name):
            spelled = {folded(column): column for column in row.cells}
            for rule in rules:
                yield from self._by_rule(rule, row, spelled, rest)
        for column, cell in rest.items():
            origin = CellOrigin(row.file, column.rstrip(), row.line)
            if name := self.by_name and self.layout.field_for(column):
                yield from (Given(name, value, origin) for value in self._in_cell(name, column, cell))
            else:
                self.unread.setdefault(origin.column, origin)

    def _by_rule(
        self, rule: ColumnRule, row: MemberRow, spelled: dict[str, str], rest: dict[str, str]
    ) -> Iterator[Given]:
        """Takes the cells that it uses out of `rest`."""
        if any(row.cells.get(spelled.get(name, ""), "").strip() != wanted for name, wanted in rule.when.items()):
            return
        columns = {name: spelled[folded(name)] for name in rule.columns if folded(name) in spelled}
        is_object = rule.field in self.layout.nested
        # The columns before the last only qualify it, as an institute's code does a number.
        if not columns or not (is_object or rule.columns[-1] in columns):
            return
        for column in (*columns.values(), *(spelled.get(name, "") for name in rule.when)):
            rest.pop(column, None)
        cells = {name: row.cells[column].strip() for name, column in columns.items()}
        if is_object:
            renamed = {name: column.rstrip() for name, column in columns.items() if column != name}
            origin = CellOrigin(row.file, rule.field, row.line)
            yield Given(rule.field, cells, origin, RowOrigin(row.file, row.line, renamed))
        else:
            text = ":".join(cells.values())
            origin = CellOrigin(row.file, columns[rule.columns[-1]].rstrip(), row.line)
            yield Given(rule.field, rule.values.get(text, text), origin)

    def _in_cell(self, name: str, column: str, cell: str) -> list[str]:
        if name in self.layout.dated and self._date and (match := self._date.fullmatch(cell.strip())):
            return ["-".join(match.group("year", "month", "day"))]
        if name in self.archive.lists and column in self._delimiters:
            return cell.split(self._delimiters[column])
        return [cell]

    @cached_property
    def _delimiters(self) -> dict[str, str]:
        return {column.name: column.delimiter for column in self.table.columns if column.delimiter}

    @cached_property
    def _date(self) -> re.Pattern[str] | None:
        match = _DATE_FORMAT.fullmatch(self.table.date_format.upper())
        return match and re.compile(re.escape(match[2]).join(_DATE_PARTS[part] for part in match.group(1, 3, 4)))


def record_of(row: MemberRow, values: list[Given], layout: Layout, archive: ArchiveLayout) -> Record:
    """A field of one value takes the first that it is given."""
    by_field: dict[str, list[Given]] = {}
    for given in values:
        by_field.setdefault(given.field, []).append(given)
    columns = {name: found[0].origin.column for name, found in by_field.items()}
    record = Record(row.file, row.line, {}, columns, findings=row.findings)
    for name, found in by_field.items():
        if name in layout.nested:
            record.values[name] = [given.value for given in found]
        elif name in archive.lists and len(found) > 1:
            split = archive.lists[name].split
            found = [given._replace(value=part.strip()) for given in found for part in split(given.value)]
            record.values[name] = [given.value for given in found]
        else:
            first, *others = found
            record.values[name] = first.value
            record.findings += tuple(_left_out(each, first) for each in others if each.value != first.value.strip())
            found = [first]
        if found and all(given.row for given in found):
            record.rows = (record.rows or {}) | {name: [given.row for given in found if given.row]}
        elif any(given.origin.file != row.file for given in found):
            record.joined = (record.joined or {}) | {name: _origins(found)}
    return record


def _origins(found: list[Given]) -> dict[str | None, CellOrigin]:
    origins: dict[str | None, CellOrigin] = {None: found[0].origin}
    for given in found:
        if isinstance(given.value, str):
            origins.setdefault(given.value.strip(), given.origin)
    return origins


def _left_out(given: Given, kept: Given) -> Finding:
    file, column, line = given.origin
    message = (
        f"{column} {quoted(given.value)} was left out, as {given.field} takes one value and "
        f"{kept.origin.short} gives {quoted(kept.value)}."
    )
    return Finding(Level.WARNING, "too-many-values", message, file, line, field=column, value=given.value)
