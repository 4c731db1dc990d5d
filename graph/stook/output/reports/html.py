"""The report as pages of the site, and as one page that needs no other file. No page grows with the findings."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from math import ceil
from typing import TypeVar

from stook.model.errors import NotFoundError
from stook.model.findings import Finding, Level
from stook.output.reports.clipping import clipped
from stook.output.reports.groups import CauseGroup, ValueGroup, grouped
from stook.output.reports.headline import headline
from stook.output.reports.text import conclusion, ways
from stook.pipeline.report.outcome import Report
from stook.pipeline.report.shapes import ShapesReport

T = TypeVar("T")

TEMPLATES_PACKAGE = "stook.output.reports"

# With the lengths to which findings.html clips each text, these keep a page under 300 kB.
_CAUSES_ON_A_PAGE = 20
_VALUES_OF_A_CAUSE = 5
_LINES_ON_A_PAGE = 100
_MOST_REMARKS = 50
_MOST_BYTES = 300_000


@dataclass(frozen=True)
class ReportPart:
    """By default the causes. Causes, values and pages count from 1, in the order in which they are shown."""

    cause: int | None = None
    """The values of this cause."""
    value: int | None = None
    """The findings of this value of that cause."""
    by_row: bool = False
    """Each finding by itself: those of the cause, or all."""
    page: int = 1


def report_view(report: Report, part: ReportPart | None = None) -> dict[str, object]:
    """What `verdict.html` and `findings.html` show."""
    part, causes = part or ReportPart(), grouped(report.findings)
    cause = _numbered(causes, part.cause) if part.cause else None
    value = _numbered(cause.values, part.value) if cause and part.value else None
    view = _lead(report, causes) | {"part": part, "cause": cause, "value": value, "has_links": True}
    if value or part.by_row:
        rows, total = _findings_of(report, value or cause)
        return view | _page("rows", rows, total=total, number=part.page, size=_LINES_ON_A_PAGE)
    if cause:
        return view | _page("values", cause.values, total=len(cause.values), number=part.page, size=_LINES_ON_A_PAGE)
    shown = _page("causes", causes, total=len(causes), number=part.page, size=_CAUSES_ON_A_PAGE)
    return view | shown | {"most_values": _VALUES_OF_A_CAUSE}


def as_html(report: Report) -> Iterator[str]:
    """It has no further pages, so it shows more at once if that fits."""
    # Imported late, so that a command whose report is text does not load it.
    import jinja2

    loader = jinja2.PackageLoader(TEMPLATES_PACKAGE)
    environment = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    template, causes = environment.get_template("standalone.html"), grouped(report.findings)
    view = _lead(report, causes) | {"part": ReportPart(), "skipped": 0, "has_links": False}
    generous = template.render(view, causes=causes[:100], most_values=25, rows=list(islice(report.findings, 500)))
    if len(generous.encode(errors="replace")) <= _MOST_BYTES:
        yield generous
    else:
        yield template.render(view, causes=causes[:_CAUSES_ON_A_PAGE], most_values=_VALUES_OF_A_CAUSE)


def _lead(report: Report, causes: Sequence[CauseGroup]) -> dict[str, object]:
    is_of_shapes = isinstance(report, ShapesReport)
    return {
        "report": report,
        "headline": headline(report, causes),
        "conclusion": conclusion(report),
        "fatal": [value.first for cause in causes if cause.level is Level.FATAL for value in cause.values],
        "cause_count": len(causes),
        "is_of_shapes": is_of_shapes,
        "ways": ways(report) if isinstance(report, ShapesReport) else [],
        "remarks": report.remarks if isinstance(report, ShapesReport) else [],
        "most_remarks": _MOST_REMARKS,
        "clipped": clipped,
    }


def _findings_of(report: Report, group: CauseGroup | ValueGroup | None) -> tuple[Iterable[Finding], int]:
    if group is None:
        return report.findings, len(report.findings)
    return filter(group.has, report.findings), group.count if isinstance(group, CauseGroup) else group.findings


def _numbered(groups: Sequence[T], number: int) -> T:
    if not 1 <= number <= len(groups):
        raise NotFoundError("the report has no such part")
    return groups[number - 1]


def _page(name: str, entries: Iterable[object], *, total: int, number: int, size: int) -> dict[str, object]:
    pages, skipped = max(ceil(total / size), 1), (number - 1) * size
    if not 1 <= number <= pages:
        raise NotFoundError("the report has no such page")
    return {name: list(islice(entries, skipped, skipped + size)), "pages": pages, "skipped": skipped}
