"""One report for the submissions that were published together, or aborted together."""

from collections.abc import Sequence
from dataclasses import astuple, replace
from itertools import chain

from stook.pipeline.report.log import FindingLog
from stook.pipeline.report.outcome import Counts, Report


def merged(reports: Sequence[Report]) -> Report:
    if len(reports) == 1:
        return reports[0]
    counts = Counts(*map(sum, zip(*(astuple(report.counts) for report in reports), strict=True)))
    findings = FindingLog(dict.fromkeys(chain.from_iterable(report.findings for report in reports)))
    whole = replace(reports[0], counts=counts, findings=findings, source=None, submission=None)
    if any(report.status == "aborted" for report in reports):
        return replace(whole, status="aborted", counts=Counts(counts.read, counts.accepted, counts.rejected))
    return whole
