"""The forms of a report, by the names that `--format` takes."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from stook.report.html import as_html
from stook.report.outcome import Report
from stook.report.shacl import as_turtle
from stook.report.tables import as_csv, as_json
from stook.report.text import as_text
from stook.report.workbook import as_xlsx


class ReportFormat(NamedTuple):
    media_type: str
    write: Callable[[Report], Iterator[str] | Iterator[bytes]]


REPORT_FORMATS = {
    "text": ReportFormat("text/plain", as_text),
    "json": ReportFormat("application/json", as_json),
    "csv": ReportFormat("text/csv", as_csv),
    "turtle": ReportFormat("text/turtle", as_turtle),
    "html": ReportFormat("text/html", as_html),
    "xlsx": ReportFormat("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", as_xlsx),
}
