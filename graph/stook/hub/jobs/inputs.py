"""The files that a job was given, and the profile by which they are read."""

from dataclasses import replace
from pathlib import Path

from stook.federations.geome import projects
from stook.federations.geome.profiles import PROFILE_NAME
from stook.hub import profiles
from stook.hub.jobs import job_queue
from stook.hub.jobs.job_queue import Job
from stook.hub.jobs.tasks import FilesTask, UploadTask
from stook.hub.service import Service
from stook.profile import Profile
from stook.read import Input
from stook.storage.kept_profiles import current_profile

# How many times the size of its upload a check's files may have when they are unpacked.
_UNPACKED_TIMES_MORE = 10


def has_no_profile(job: Job) -> bool:
    """Whether it is a check that was asked for without one."""
    return isinstance(job.task, FilesTask) and not (job.task.profile or job.source)


def profile_of(service: Service, job: Job) -> Profile:
    if isinstance(job.task, UploadTask):
        with service.folder.reading() as ledger:
            project = projects.find(ledger, job.task.project or 0)
        return project.profile if project else profiles.named(service, PROFILE_NAME)
    if isinstance(job.task, FilesTask) and job.task.profile:
        return profiles.named(service, job.task.profile)
    with service.folder.reading() as ledger:
        return current_profile(ledger, str(job.source))


def files_of(service: Service, job: Job) -> list[Input]:
    directory, limits = directory_of_files(service, job), service.limits
    if job.kind == "check":
        unpacked = limits.max_check_bytes * _UNPACKED_TIMES_MORE
        limits = replace(limits, max_file_bytes=unpacked, max_workbook_bytes=unpacked, max_graph_characters=unpacked)
    return [Input(directory / str(number), name, limits) for number, name in enumerate(job.files, 1)]


def directory_of_files(service: Service, job: Job) -> Path:
    """The confirmation of an upload uses the files of its check."""
    checked_by = job.task.confirms if isinstance(job.task, UploadTask) else None
    return job_queue.directory_of(service.folder, checked_by or job.id)
