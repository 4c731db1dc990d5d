"""Findings by their cause, and within a cause by what they say of which value."""

from collections.abc import Iterable
from dataclasses import dataclass
from dataclasses import field as default

from stook.model.codes import MEANINGS
from stook.model.findings import Finding, Level, counted

_LINES_SHOWN = 5
# A column in which every cell is wrong in its own way must not fill the memory.
_MOST_VALUES = 5000
_NOT_TABLES = (".json", ".jsonl", ".ndjson", ".xml")


@dataclass
class ValueGroup:
    """The findings of one cause that say the same of the same value."""

    first: Finding
    last: Finding
    findings: int = 1
    rows: int = 1
    further_lines: list[int] = default(default_factory=list)
    """A few, of the first finding's file and sheet."""

    def add(self, finding: Finding) -> None:
        self.findings += 1
        if _row(finding) == _row(self.last):
            return
        self.rows, self.last = self.rows + 1, finding
        is_same_table = (finding.file, finding.sheet) == (self.first.file, self.first.sheet)
        is_new_line = finding.line not in (self.first.line, *self.further_lines)
        if finding.line and is_same_table and is_new_line and len(self.further_lines) < _LINES_SHOWN - 1:
            self.further_lines.append(finding.line)

    def has(self, finding: Finding) -> bool:
        return _cause(finding) == _cause(self.first) and _value(finding) == _value(self.first)

    @property
    def extent(self) -> str:
        """As in "412 rows". It is empty for a finding about a whole file or column."""
        if self.first.code == "unknown-field" or not (self.first.record or self.first.value or self.rows > 1):
            return ""
        is_row = self.first.line and not (self.first.file or "").lower().removesuffix(".gz").endswith(_NOT_TABLES)
        return counted(self.rows, "row" if is_row else "record")

    @property
    def has_more_places(self) -> bool:
        return self.rows > 1 + len(self.further_lines)


@dataclass
class CauseGroup:
    """All findings of one level and code on one field."""

    level: Level
    code: str
    field: str | None
    count: int = 0
    values: list[ValueGroup] = default(default_factory=list)
    """The most frequent first. Of very many, only the first few thousand that were met."""

    @property
    def meaning(self) -> str:
        return MEANINGS.get(self.code, self.code)

    def has(self, finding: Finding) -> bool:
        return _cause(finding) == (self.level, self.code, self.field)

    def count_after(self, values: int) -> int:
        """How many findings are not among those of the first values."""
        return self.count - sum(value.findings for value in self.values[:values])


def grouped(findings: Iterable[Finding]) -> list[CauseGroup]:
    """Gravest first, then most frequent; what only follows from another cause comes after it."""
    found: dict[tuple[Level, str, str | None], tuple[CauseGroup, dict[object, ValueGroup]]] = {}
    for finding in findings:
        key = _cause(finding)
        if key not in found:
            found[key] = CauseGroup(*key), {}
        cause, values = found[key]
        cause.count += 1
        if same := values.get(_value(finding)):
            same.add(finding)
        elif len(values) < _MOST_VALUES:
            values[_value(finding)] = ValueGroup(first=finding, last=finding)
    for cause, values in found.values():
        cause.values = sorted(values.values(), key=lambda value: -value.rows)
    causes = (cause for cause, _ in found.values())
    return sorted(causes, key=lambda cause: (cause.level.rank, cause.code == "parent-rejected", -cause.count))


def _cause(finding: Finding) -> tuple[Level, str, str | None]:
    # A table of measurements has hundreds of unknown columns, and they are one cause.
    return finding.level, finding.code, None if finding.code == "unknown-field" else finding.field


def _value(finding: Finding) -> tuple[str | None, str]:
    return finding.value, finding.message


def _row(finding: Finding) -> tuple[str, str | None]:
    return finding.place, finding.record
