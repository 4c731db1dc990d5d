"""Enters a submission in its source's history, and keeps that history within its bound."""

import hashlib
from collections.abc import Sequence
from dataclasses import asdict, replace

from stook.model.findings import printable
from stook.model.limits import Limits
from stook.pipeline.publish.hooks import ledger_hooks
from stook.pipeline.publish.provenance import forget_provenance, record_provenance
from stook.pipeline.report import FindingLog, Report
from stook.pipeline.submit.submission import UNNAMED, Submission
from stook.read import Input
from stook.storage.ledger import sources, submissions
from stook.storage.ledger.connection import Ledger, now
from stook.storage.ledger.submissions import PastSubmission


def recorded(ledger: Ledger, submission: Submission, report: Report) -> Report:
    """The report with its submission's number. A published one must be entered while publishing."""
    if submission.source == UNNAMED:
        return report
    findings = report.findings if isinstance(report.findings, FindingLog) else FindingLog(report.findings)
    entry = PastSubmission(
        number=0,
        source=submission.source,
        action=submission.action,
        status=report.status,
        at=now(),
        who=printable(submission.who),
        profile=submission.profile.name,
        profile_version=submission.profile.files.version,
        files=_hashes(submission.files),
        counts=asdict(report.counts),
        levels=dict(findings.levels),
        completeness=report.completeness,
    )
    shows_files = not (submission.shares_files or sources.is_private(ledger, submission.source))
    entry = submissions.add(ledger, entry, findings.chunks(), shows_files)
    if report.status == "published":
        record_provenance(ledger, entry)
        for hooks in ledger_hooks():
            hooks.submitted(ledger, entry)
    for number in _past_the_bound(submissions.history(ledger, submission.source), submission.limits):
        submissions.forget(ledger, number)
        forget_provenance(ledger, number)
    return replace(report, submission=entry.number)


def _past_the_bound(history: list[PastSubmission], limits: Limits) -> list[int]:
    """Oldest first. Failures and repeats are counted apart, so that they never push out a state to go back to."""
    most = max(limits.kept_submissions, 1)
    aborted = [each.number for each in history if each.status != "published"]
    changes = [each.number for each in history if submissions.changes_records(each)]
    repeats = [each.number for each in history if each.number not in {*aborted, *changes}]
    # A state is reached by undoing all later changes, so it goes when one of those does.
    unreachable = [number for number in repeats if number < max(changes[most:], default=0)]
    return sorted({*aborted[most:], *changes[most:], *repeats[most:], *unreachable})


def _hashes(files: Sequence[Input]) -> list[tuple[str, str]]:
    hashes = []
    for file in files:
        try:
            with file.path.open("rb") as stream:
                hashes.append((printable(file.name), hashlib.file_digest(stream, "sha256").hexdigest()))
        except OSError:
            hashes.append((printable(file.name), ""))
    return hashes
