"""The report of a job that is done."""

from dataclasses import astuple, replace
from itertools import chain
from pathlib import Path

from stook.desk import jobs
from stook.desk.jobs import Job
from stook.folder import Folder
from stook.history import reports
from stook.jobs.work import files_of, profile_of
from stook.report import Counts, FindingLog, Report
from stook.report.keeping import keep_report, kept_report
from stook.service import Service


def report_path(folder: Folder, job: Job) -> Path:
    return jobs.place_of(folder, job.id) / "report"


def save_report(folder: Folder, job: Job, report: Report) -> None:
    """The report appears whole or not at all, so its presence shows that the work was finished."""
    unfinished = jobs.scratch_of(folder, job.id) / "report"
    keep_report(report, unfinished)
    unfinished.replace(report_path(folder, job))


def report_of(service: Service, job: Job) -> Report:
    folder = service.folder
    report = _from_history(folder, job) if job.published else kept_report(report_path(folder, job))
    return replace(report, origin=[(file, profile_of(service, job).layout) for file in files_of(service, job)])


def _from_history(folder: Folder, job: Job) -> Report:
    with folder.reading() as ledger:
        parts = [reports.report_of(ledger, source, number) for source, number in job.published]
    if len(parts) == 1:
        return parts[0]
    counts = Counts(*map(sum, zip(*(astuple(part.counts) for part in parts), strict=True)))
    findings = FindingLog(dict.fromkeys(chain.from_iterable(part.findings for part in parts)))
    return replace(parts[0], counts=counts, findings=findings, source=None, submission=None)
