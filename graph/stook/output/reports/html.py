"""The report as a page that needs no other file."""

from collections.abc import Iterator
from itertools import islice
from typing import TypedDict

import jinja2

from stook.model.findings import Finding
from stook.output.reports.text import conclusion, ways
from stook.pipeline.report.outcome import Cause, Report, causes
from stook.pipeline.report.shapes import ShapesReport

LOADER = jinja2.PackageLoader("stook.output.reports")
_MOST_ROWS = 2000


class ReportView(TypedDict):
    """What `findings.html` shows."""

    report: Report
    conclusion: str
    causes: list[Cause]
    rows: list[Finding]
    ways: list[str]
    remarks: list[str]


def report_view(report: Report) -> ReportView:
    return {
        "report": report,
        "conclusion": conclusion(report),
        "causes": causes(report.findings),
        "rows": list(islice(report.findings, _MOST_ROWS)),
        "ways": ways(report) if isinstance(report, ShapesReport) else [],
        "remarks": list(report.remarks) if isinstance(report, ShapesReport) else [],
    }


def as_html(report: Report) -> Iterator[str]:
    environment = jinja2.Environment(loader=LOADER, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    return environment.get_template("standalone.html").generate(report_view(report))
