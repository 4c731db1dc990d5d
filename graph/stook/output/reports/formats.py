"""The forms of a report, by the names that `--format` takes."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from stook.output.reports.html import as_html
from stook.output.reports.shacl import as_turtle
from stook.output.reports.tables import as_csv, as_json
from stook.output.reports.text import as_text
from stook.pipeline.report.outcome import Report


class ReportFormat(NamedTuple):
    media_type: str
    write: Callable[[Report], Iterator[str] | Iterator[bytes]]


def _as_xlsx(report: Report) -> Iterator[bytes]:
    # Imported late, so that a command whose report is text does not load the library.
    from stook.output.reports.workbook import as_xlsx

    return as_xlsx(report)


REPORT_FORMATS = {
    "text": ReportFormat("text/plain", as_text),
    "json": ReportFormat("application/json", as_json),
    "csv": ReportFormat("text/csv", as_csv),
    "turtle": ReportFormat("text/turtle", as_turtle),
    "html": ReportFormat("text/html", as_html),
    "xlsx": ReportFormat("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", _as_xlsx),
}

SERVED_FORMATS = REPORT_FORMATS | {"text": ReportFormat("text/plain", partial(as_text, with_flags=False))}
"""Whoever asks over HTTP has no use for the command line's flags."""
