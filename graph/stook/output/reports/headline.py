"""What a report comes to, in one sentence."""

from collections import Counter
from collections.abc import Sequence
from typing import Literal, NamedTuple

from stook.model.findings import Level, counted
from stook.output.reports.groups import CauseGroup
from stook.pipeline.report.outcome import Report
from stook.pipeline.report.shapes import ShapesReport

Tone = Literal["good", "mixed", "bad"]


class Headline(NamedTuple):
    tone: Tone
    """It is good only if there is nothing to put right."""
    text: str


def headline(report: Report, causes: Sequence[CauseGroup]) -> Headline:
    levels: Counter[Level] = Counter()
    for cause in causes:
        levels[cause.level] += cause.count
    if report.status == "aborted":
        return Headline("bad", _of_abort(report, causes))
    if report.counts.rejected:
        return Headline("bad", _of_rejections(report))
    text = _of_success(report, causes)
    troubles = [counted(levels[level], level) for level in (Level.ERROR, Level.WARNING) if levels[level]]
    if troubles:
        text += f", with {' and '.join(troubles)}"
    would_remove = report.status == "validated" and report.counts.removed
    if would_remove:
        text += f"; {counted(report.counts.removed, 'published record')} would go"
    if levels[Level.ERROR]:
        return Headline("bad", text)
    return Headline("mixed" if troubles or would_remove else "good", text)


def _of_abort(report: Report, causes: Sequence[CauseGroup]) -> str:
    counts = report.counts
    if not report.profile:
        return "This could not be checked"
    if counts.rejected and not counts.accepted:
        return f"None of the {counts.read:,} records is acceptable" if counts.read > 1 else "The record is rejected"
    if any(cause.code == "source-would-shrink" for cause in causes):
        return "Stopped, since over half of the source would go"
    return "Stopped: nothing was published" if report.source else "This cannot be accepted as it is"


def _of_rejections(report: Report) -> str:
    some, is_one = f"{report.counts.rejected:,} of {counted(report.counts.read, 'record')}", report.counts.rejected == 1
    if isinstance(report, ShapesReport):
        return f"{some} {'fails' if is_one else 'fail'} the shapes"
    if report.status == "published":
        return f"Published, but {some} {'was' if is_one else 'were'} rejected"
    return f"{some} would be rejected"


def _of_success(report: Report, causes: Sequence[CauseGroup]) -> str:
    read = report.counts.read
    if any(cause.code == "rolled-back" for cause in causes):
        return "The source was rolled back"
    if not read:
        return f"{counted(report.counts.removed, 'record')} removed" if report.status == "published" else "No records"
    if isinstance(report, ShapesReport):
        return "No record fails the shapes"
    if report.status == "published":
        return f"Published: all {read:,} records were accepted" if read > 1 else "Published: the record was accepted"
    return f"All {read:,} records are acceptable" if read > 1 else "The record is acceptable"
