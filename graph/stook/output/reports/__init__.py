"""The forms in which a report is handed to people and programs."""

from stook.output.reports.changes import changes_that_fit
from stook.output.reports.clipping import clipped
from stook.output.reports.command_line import command_line_advice
from stook.output.reports.formats import REPORT_FORMATS, SERVED_FORMATS
from stook.output.reports.html import TEMPLATES_PACKAGE, ReportPart, report_view
from stook.output.reports.text import as_text, conclusion

__all__ = [
    "REPORT_FORMATS",
    "SERVED_FORMATS",
    "TEMPLATES_PACKAGE",
    "ReportPart",
    "as_text",
    "changes_that_fit",
    "clipped",
    "command_line_advice",
    "conclusion",
    "report_view",
]
