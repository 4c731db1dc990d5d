"""Enters a failed harvest in its source's state and history, so that it shows and waits its turn."""

from collections.abc import Sequence
from dataclasses import replace

from stook.model.addresses import DEFAULT_BASE_URL
from stook.model.findings import Finding, Level, printable
from stook.pipeline.report import Counts, Report
from stook.pipeline.submit import Submission
from stook.pipeline.submit.recording import recorded
from stook.storage.data_folder import DataFolder
from stook.storage.ledger import feeds, sources
from stook.storage.ledger.connection import Ledger, now, setting, transaction


def record_failure(
    folder: DataFolder, source: str, findings: Sequence[Finding], submission: Submission | None
) -> Report:
    """Nothing is judged or published here, as that may be what failed. The history needs a submission."""
    with folder.writing() as ledger, transaction(ledger, write=True):
        profile, base_url = sources.get(ledger, source).profile, setting(ledger, "base_url") or DEFAULT_BASE_URL
        report = Report("aborted", Counts(), findings, profile, source, base_url=base_url)
        _save_cause(ledger, report)
        return recorded(ledger, submission, report) if submission else report


def record_abort(folder: DataFolder, report: Report) -> None:
    """For a harvest whose submission was aborted, and is in the history already."""
    with folder.writing() as ledger, transaction(ledger, write=True):
        _save_cause(ledger, report)


def _save_cause(ledger: Ledger, report: Report) -> None:
    cause = next(finding.message for finding in report.findings if finding.level is Level.FATAL)
    if feed := feeds.all_feeds(ledger).get(str(report.source)):
        feeds.save(ledger, replace(feed, last_attempt=now(), failure=printable(cause)))
