"""What each kind of job does."""

from dataclasses import replace
from itertools import zip_longest
from pathlib import Path

from stook.federations.geome import projects, uploads
from stook.federations.geome.profiles import PROFILE_NAME, is_geome
from stook.federations.geome.uploads import UploadRequest
from stook.hub import accounts, profiles, sources
from stook.hub.jobs import job_queue
from stook.hub.jobs.job_queue import Job
from stook.hub.jobs.tasks import FilesTask, HarvestTask, RecheckTask, RollbackTask, UploadTask
from stook.hub.service import Service
from stook.model.errors import UsageError
from stook.model.progress import Progress
from stook.pipeline import submit
from stook.pipeline.history.recheck import recheck
from stook.pipeline.report import Report
from stook.pipeline.submit import Submission, graphs
from stook.pipeline.submit.submission import UNNAMED
from stook.profile import Profile
from stook.profile.shacl.engines import available
from stook.read import Input
from stook.storage.kept_profiles import current_profile

# How many times the size of its upload a check's files may have when they are unpacked.
_UNPACKED_TIMES_MORE = 10


def work(service: Service, job: Job, progress: Progress) -> Report:
    source, who = job.source or UNNAMED, job.who or ""
    match job.task:
        case HarvestTask(full, allow_shrink, accept_loss):
            return service.harvester(who).harvest(
                source, full=full, allow_shrink=allow_shrink, accept_loss=accept_loss, progress=progress
            )
        case RollbackTask(to):
            return sources.roll_back(service, source, to, who)
        case RecheckTask():
            with service.folder.reading() as ledger:
                return recheck(ledger, source, current_profile(ledger, source), available(None), progress)
        case UploadTask() as task:
            return _upload(service, job, task, progress)
        case FilesTask() as task:
            return _submit(service, job, task, progress)


def profile_of(service: Service, job: Job) -> Profile:
    if isinstance(job.task, UploadTask):
        return profiles.named(service, PROFILE_NAME)
    if isinstance(job.task, FilesTask) and job.task.profile:
        return profiles.named(service, job.task.profile)
    with service.folder.reading() as ledger:
        return current_profile(ledger, str(job.source))


def files_of(service: Service, job: Job) -> list[Input]:
    directory, limits = _directory_of_files(service, job), service.limits
    if job.kind == "check":
        unpacked = limits.max_check_bytes * _UNPACKED_TIMES_MORE
        limits = replace(limits, max_file_bytes=unpacked, max_workbook_bytes=unpacked, max_graph_characters=unpacked)
    return [Input(directory / str(number), name, limits) for number, name in enumerate(job.files, 1)]


def _directory_of_files(service: Service, job: Job) -> Path:
    checked_by = job.task.confirms if isinstance(job.task, UploadTask) else None
    return job_queue.directory_of(service.folder, checked_by or job.id)


def _submit(service: Service, job: Job, task: FilesTask, progress: Progress) -> Report:
    profile, files = profile_of(service, job), files_of(service, job)
    if task.kind == "check" and graphs.are_graphs(files, profile):
        return graphs.validate_graph(files, profile, available(None))
    if is_geome(profile):
        return _upload(service, job, _as_upload(service, job, task), progress)
    submission = Submission(
        files=files,
        profile=profile,
        source=job.source or UNNAMED,
        limits=service.limits,
        allow_shrink=task.allow_shrink,
        who=job.who or "",
        progress=progress,
        scheduler=service.settings.scheduler,
    )
    if task.kind == "ingest":
        return submit.ingest(service.folder, submission)
    return submit.validate(service.folder, submission)


def _as_upload(service: Service, job: Job, task: FilesTask) -> UploadTask:
    """From the steward's desk, a workbook replaces its sheets as any submission does its source."""
    upload = UploadTask(task.kind, None, None, reload=[True] * len(job.files), allow_shrink=task.allow_shrink)
    if job.source is None:
        return upload
    with service.folder.reading() as ledger:
        held = projects.of_source(ledger, job.source)
    if not (held and held.expedition):
        raise UsageError("these files belong to an expedition, which must be made first")
    return replace(upload, project=held.project.id, expedition=held.expedition.code)


def _upload(service: Service, job: Job, task: UploadTask, progress: Progress) -> Report:
    files = [replace(file, defaults=given or {}) for file, given in zip_longest(files_of(service, job), task.metadata)]
    has_two_steps = task.to_confirm or task.confirms
    request = UploadRequest(
        files=files,
        account=accounts.named(service, job.who) if job.who else None,
        limits=service.limits,
        settings=service.settings,
        reloaded=frozenset(file.name for file, reload in zip(files, task.reload, strict=True) if reload),
        project=task.project,
        expedition=task.expedition,
        allow_shrink=task.allow_shrink,
        progress=progress,
        doi=task.doi,
        who=job.who or "",
        verdicts_file=_directory_of_files(service, job) / "verdicts.sqlite" if has_two_steps else None,
        all_or_nothing=task.all_or_nothing,
        is_outsider=task.is_outsider,
    )
    if task.kind == "ingest":
        return uploads.ingest(service.folder, request)
    return uploads.validate(service.folder, request)
