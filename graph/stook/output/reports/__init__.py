"""The forms in which a report is handed to people and programs."""

from stook.output.reports.formats import REPORT_FORMATS
from stook.output.reports.html import LOADER, report_view
from stook.output.reports.text import as_text, conclusion

__all__ = ["LOADER", "REPORT_FORMATS", "as_text", "conclusion", "report_view"]
