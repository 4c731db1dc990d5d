"""The forms of a report, by the names that `--format` takes."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from stook.report.outcome import Report
from stook.report.shacl import as_turtle
from stook.report.tables import as_csv, as_json
from stook.report.text import as_text


class ReportFormat(NamedTuple):
    media_type: str
    write: Callable[[Report], Iterator[str]]


REPORT_FORMATS = {
    "text": ReportFormat("text/plain", as_text),
    "json": ReportFormat("application/json", as_json),
    "csv": ReportFormat("text/csv", as_csv),
    "turtle": ReportFormat("text/turtle", as_turtle),
}
