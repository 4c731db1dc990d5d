"""The report of an earlier submission."""

from stook.pipeline.report import Counts, FindingLog, Report, Status
from stook.storage.ledger import submissions
from stook.storage.ledger.connection import Ledger, setting


def report_of(ledger: Ledger, source: str, number: int) -> Report:
    entry = submissions.get(ledger, source, number)
    status: Status = "published" if entry.status == "published" else "aborted"
    findings, base = FindingLog.from_chunks(submissions.findings(ledger, number)), setting(ledger, "base_url")
    return Report(
        status,
        Counts(**entry.counts),
        findings,
        profile=entry.profile,
        source=source,
        submission=number,
        completeness=entry.completeness,
        base_url=base,
    )
