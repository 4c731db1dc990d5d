"""The server's work in the background: jobs, each in a process of its own under limits, and chores."""

from stook.jobs.reports import report_of

__all__ = ["report_of"]
