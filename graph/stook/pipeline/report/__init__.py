"""The outcome of a submission, and the forms in which it is handed to people and programs."""

from stook.pipeline.report.log import FindingLog
from stook.pipeline.report.outcome import Cause, Counts, Report, Status

__all__ = ["Cause", "Counts", "FindingLog", "Report", "Status"]
