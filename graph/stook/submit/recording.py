"""Enters a submission in its source's history, and keeps that history within its bound."""

import hashlib
from collections.abc import Sequence
from dataclasses import asdict, replace

from stook.findings import printable
from stook.ledger import submissions
from stook.ledger.connection import Ledger, now
from stook.ledger.submissions import PastSubmission
from stook.publish.provenance import forget_provenance, record_provenance
from stook.read import Input
from stook.report import FindingLog, Report
from stook.submit.submission import UNNAMED, Submission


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
    entry = submissions.add(ledger, entry, findings.chunks())
    if report.status == "published":
        record_provenance(ledger, entry)
    # Counted apart, so that failures never push out the states that one may want to go back to.
    alike = [each for each in submissions.history(ledger, submission.source) if each.status == report.status]
    for old in reversed(alike[max(submission.limits.kept_submissions, 1) :]):
        submissions.forget(ledger, old.number)
        forget_provenance(ledger, old.number)
    return replace(report, submission=entry.number)


def _hashes(files: Sequence[Input]) -> list[tuple[str, str]]:
    hashes = []
    for file in files:
        try:
            with file.path.open("rb") as stream:
                hashes.append((printable(file.name), hashlib.file_digest(stream, "sha256").hexdigest()))
        except OSError:
            hashes.append((printable(file.name), ""))
    return hashes
