"""The report itself."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from typing import Literal

from stook.model.addresses import DEFAULT_BASE_URL
from stook.model.findings import Finding, Level
from stook.model.values import JsonObject
from stook.read.records import Input, Layout

Status = Literal["published", "validated", "aborted"]

_EXAMPLES = 5
_FURTHER_LINES = 20


@dataclass(frozen=True)
class Counts:
    """`read` is always `accepted` plus `rejected`. The other four compare with what the source held before."""

    read: int = 0
    accepted: int = 0
    rejected: int = 0
    added: int = 0
    changed: int = 0
    unchanged: int = 0
    removed: int = 0


@dataclass
class Cause:
    """All findings of one level and code on one field."""

    level: Level
    code: str
    field: str | None
    count: int
    examples: list[Finding]
    further_lines: list[int]


@dataclass(frozen=True)
class Report:
    status: Status
    counts: Counts
    findings: Sequence[Finding]
    profile: str
    source: str | None = None
    submission: int | None = None
    completeness: dict[str, float] = field(default_factory=dict)
    """For each recommended property, the share of accepted records that have it."""
    base_url: str = field(default=DEFAULT_BASE_URL, repr=False)
    origin: Sequence[tuple[Input, Layout]] = field(default=(), repr=False)
    """The files that were read, for the report that shows the provider's own table."""

    def summary(self) -> JsonObject:
        """The JSON report without its findings."""
        keys = {"profile": self.profile, "source": self.source, "submission": self.submission}
        return {"status": self.status, **keys, "counts": asdict(self.counts), "completeness": self.completeness}

    def as_dict(self) -> JsonObject:
        return self.summary() | {"findings": [finding.as_dict() for finding in self.findings]}


def causes(findings: Iterable[Finding]) -> list[Cause]:
    """Gravest first, then most frequent; what only follows from another cause comes after it."""
    found: dict[tuple[Level, str, str | None], Cause] = {}
    for finding in findings:
        # A table of measurements has hundreds of unknown columns, and they are one cause.
        key = finding.level, finding.code, None if finding.code == "unknown-field" else finding.field
        cause = found.get(key) or found.setdefault(key, Cause(*key, 0, [], []))
        cause.count += 1
        if len(cause.examples) < _EXAMPLES:
            cause.examples.append(finding)
        elif finding.line and len(cause.further_lines) < _FURTHER_LINES and finding.line not in cause.further_lines:
            same_file = all((finding.file, finding.sheet) == (shown.file, shown.sheet) for shown in cause.examples)
            if same_file:
                cause.further_lines.append(finding.line)
    return sorted(found.values(), key=lambda cause: (cause.level.rank, cause.code == "parent-rejected", -cause.count))
