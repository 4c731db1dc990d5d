"""The report as a page that needs no other file."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import jinja2

from stook.output.reports.text import conclusion
from stook.pipeline.report.outcome import Report, causes

LOADER = jinja2.PackageLoader("stook.output.reports")
_MOST_ROWS = 2000


def report_view(report: Report) -> dict[str, Any]:
    """What `findings.html` shows."""
    rows = list(islice(report.findings, _MOST_ROWS))
    return {"report": report, "conclusion": conclusion(report), "causes": causes(report.findings), "rows": rows}


def as_html(report: Report) -> Iterator[str]:
    environment = jinja2.Environment(loader=LOADER, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    return environment.get_template("standalone.html").generate(report_view(report))
