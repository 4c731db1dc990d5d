"""The report for reading: findings grouped by cause, then what became of the records."""

from collections import Counter
from collections.abc import Iterator

from stook.model.findings import Finding, Level, counted, printable, quoted
from stook.output.reports.command_line import command_line_advice
from stook.pipeline.report.outcome import Cause, Report, causes
from stook.pipeline.report.shapes import ShapesReport

_WAYS = {"batches": "in batches", "store": "against the store", "both": "in batches, and in part against the store"}


def as_text(report: Report, *, with_flags: bool = True) -> Iterator[str]:
    for cause in causes(report.findings):
        yield from _cause(cause)
        if with_flags:
            advice = dict.fromkeys(command_line_advice(finding, report) for finding in cause.examples)
            yield from (f"  On the command line: {printable(each)}\n" for each in advice if each)
        yield "\n"
    if isinstance(report, ShapesReport):
        yield from (printable(line) + "\n" for line in (*ways(report), *report.remarks))
    if report.completeness:
        shares = ", ".join(f"{name} {share:.0%}" for name, share in report.completeness.items())
        yield f"Completeness: {shares}.\n"
    yield conclusion(report) + "\n"


def ways(report: ShapesReport) -> list[str]:
    """Which way each shape went."""
    return [f"Ran {shape} {_WAYS[way]}{f', as {reason}' if reason else ''}." for shape, way, reason in report.shapes]


def conclusion(report: Report) -> str:
    counts = report.counts
    if isinstance(report, ShapesReport):
        levels = Counter(finding.level for finding in report.findings)
        found = ", ".join(counted(levels[level], level) for level in (Level.ERROR, Level.WARNING, Level.MESSAGE))
        return f"{counted(counts.read, 'record')} checked, {counts.rejected:,} with errors. In all: {found}."
    tally = f"{counted(counts.read, 'record')} read: {counts.accepted:,} accepted, {counts.rejected:,} rejected."
    changes = ", ".join(f"{getattr(counts, kind):,} {kind}" for kind in ("added", "changed", "unchanged", "removed"))
    if report.status == "aborted":
        return f"{tally} Aborted: nothing was changed."
    if report.status == "published":
        # An upload to several expeditions has no one source.
        return (
            f"{tally} Published as {report.source}: {changes}." if report.source else f"{tally} Published: {changes}."
        )
    compared = counts.added or counts.changed or counts.unchanged or counts.removed
    if not compared:
        return f"{tally} Nothing was stored."
    subject = f"In {report.source} it" if report.source else "It"
    return f"{tally} Nothing was stored. {subject} would give {changes}."


def _cause(cause: Cause) -> Iterator[str]:
    subject = f" in {printable(cause.field)}" if cause.field else ""
    yield f"{cause.code}{subject}: {counted(cause.count, 'finding')}\n"
    for finding in cause.examples:
        parts = finding.place, finding.level, finding.message, _record(finding)
        yield "".join(f"  {printable(part)}" for part in parts if part) + "\n"
    if rest := cause.count - len(cause.examples):
        lines = ", ".join(map(str, cause.further_lines))
        more = " …" if len(cause.further_lines) < rest else ""
        yield f"  and {rest:,} more" + (f", on lines {lines}{more}\n" if len(cause.further_lines) > 1 else "\n")


def _record(finding: Finding) -> str:
    """The record's key in brackets, since a line number says little in a file that is all one line."""
    if not finding.record or finding.record == finding.value:
        return ""
    shortened = quoted(finding.record).removeprefix('"').removesuffix('"')
    return f"[{shortened}]"
