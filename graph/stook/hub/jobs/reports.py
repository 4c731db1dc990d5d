"""The report of a job that is done."""

import json
from contextlib import suppress
from dataclasses import fields, replace
from pathlib import Path

from stook.hub import profiles
from stook.hub.jobs import job_queue
from stook.hub.jobs.inputs import files_of, has_no_profile, profile_of
from stook.hub.jobs.job_queue import Job
from stook.hub.jobs.notes import JobNotes, add_notes
from stook.hub.jobs.tasks import ShaclTask
from stook.hub.service import Service
from stook.model.errors import FatalError
from stook.pipeline.history import reports
from stook.pipeline.report import Report
from stook.pipeline.report.files import keep_report, kept_report
from stook.pipeline.report.merging import merged
from stook.pipeline.report.shapes import ShapeRun, ShapesReport
from stook.read import Input, Layout, chosen_tables
from stook.storage.data_folder import DataFolder


def report_path(folder: DataFolder, job: Job) -> Path:
    return job_queue.directory_of(folder, job.id) / "report"


def save_report(folder: DataFolder, job: Job, report: Report) -> None:
    """The report appears whole or not at all, so its presence shows that the work was finished."""
    unfinished = job_queue.scratch_of(folder, job.id) / "report"
    if isinstance(report, ShapesReport):
        _runs_path(folder, job).write_text(json.dumps([report.shapes, report.remarks]))
        report = Report(**{each.name: getattr(report, each.name) for each in fields(Report)})
    has_marks = report.counts.read and any(finding.line for finding in report.findings)
    if has_marks and any(_has_tables(*each) for each in report.origin):
        add_notes(folder, job.id, JobNotes(has_tables=True))
    keep_report(report, unfinished)
    unfinished.replace(report_path(folder, job))


def report_of(service: Service, job: Job) -> Report:
    folder = service.folder
    report = _from_history(folder, job) if job.published else kept_report(report_path(folder, job))
    if isinstance(job.task, ShaclTask):
        runs, remarks = json.loads(_runs_path(folder, job).read_text())
        return ShapesReport(**vars(report), shapes=[ShapeRun(*run) for run in runs], remarks=remarks)
    if not (job.files and report.profile):
        return report
    profile = profiles.named(service, report.profile) if has_no_profile(job) else profile_of(service, job)
    return replace(report, origin=[(file, profile.layout) for file in files_of(service, job)])


def _has_tables(file: Input, layout: Layout) -> bool:
    """Whether the workbook can show the file. It cannot show an archive of several."""
    with suppress(FatalError), chosen_tables(file, layout) as tables:
        return bool(tables.read)
    return False


def _runs_path(folder: DataFolder, job: Job) -> Path:
    return job_queue.directory_of(folder, job.id) / "shapes"


def _from_history(folder: DataFolder, job: Job) -> Report:
    with folder.reading() as ledger:
        return merged([reports.report_of(ledger, source, number) for source, number in job.published])
