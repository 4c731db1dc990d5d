"""The work of a job that checks or publishes the files of GEOME expeditions."""

from collections.abc import Callable
from dataclasses import replace
from itertools import zip_longest

from stook.accounts import accounts
from stook.accounts.accounts import Account
from stook.accounts.database import accounts_database
from stook.federations.geome import projects, uploads
from stook.federations.geome.uploads import UploadRequest
from stook.hub.jobs.inputs import directory_of_files, files_of
from stook.hub.jobs.job_queue import Job
from stook.hub.jobs.tasks import FilesTask, UploadTask
from stook.hub.service import Service
from stook.model.errors import UsageError
from stook.model.progress import Progress
from stook.pipeline.report import Report
from stook.pipeline.submit.submission import RulesMaker


def as_upload(service: Service, job: Job, task: FilesTask) -> UploadTask:
    """From the steward's desk, a workbook replaces its sheets as any submission does its source."""
    reloading = UploadTask(
        task.kind, project=None, expedition=None, reload=[True] * len(job.files), allow_shrink=task.allow_shrink
    )
    if job.source is None:
        return reloading
    with service.folder.reading() as ledger:
        held = projects.of_source(ledger, job.source)
    if not (held and held.expedition):
        raise UsageError("these files belong to an expedition: make one on the page Projects, and upload them there")
    return replace(reloading, project=held.project.id, expedition=held.expedition.code)


def upload(
    service: Service,
    job: Job,
    task: UploadTask,
    progress: Progress,
    around_rules: Callable[[RulesMaker], RulesMaker] = lambda rules: rules,
) -> Report:
    files = [replace(file, defaults=given or {}) for file, given in zip_longest(files_of(service, job), task.metadata)]
    has_two_steps = task.to_confirm or task.confirms
    request = UploadRequest(
        files=files,
        account=_sender(service, job),
        limits=service.limits,
        settings=service.settings,
        reloaded=frozenset(file.name for file, reload in zip(files, task.reload, strict=True) if reload),
        project=task.project,
        expedition=task.expedition,
        allow_shrink=task.allow_shrink,
        progress=progress,
        doi=task.doi,
        who=job.who or "",
        verdicts_file=directory_of_files(service, job) / "verdicts.sqlite" if has_two_steps else None,
        all_or_nothing=task.all_or_nothing,
        is_outsider=task.is_outsider,
        around_rules=around_rules,
    )
    if task.kind == "ingest":
        return uploads.ingest(service.folder, request)
    return uploads.validate(service.folder, request)


def _sender(service: Service, job: Job) -> Account | None:
    if not job.who:
        return None
    with accounts_database(service.folder) as database:
        return accounts.named(database, job.who)
