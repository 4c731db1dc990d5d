"""What can be done with the files of a finished job: publishing a preview, and trying them again."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import IO

from stook.accounts.accounts import Account
from stook.hub.jobs import asking, job_queue
from stook.hub.jobs.comparing import Losses, noted_losses, require_state, state_of
from stook.hub.jobs.inputs import files_of
from stook.hub.jobs.job_queue import Job
from stook.hub.jobs.notes import JobNotes, add_notes, notes_of
from stook.hub.jobs.reports import report_of
from stook.hub.jobs.tasks import FilesTask
from stook.hub.service import Service
from stook.model.errors import ConflictError, NotFoundError
from stook.model.findings import Level
from stook.pipeline.report import Report
from stook.pipeline.submit.recognition import suggested_profile

_SHRINKS = "source-would-shrink"


@dataclass(frozen=True)
class FollowUps:
    """What the page of a job's report can offer."""

    has_tables: bool = False
    was_recognised: bool = False
    """The profile was not named, and was told from the files."""
    can_check_again: bool = False
    suggested_profile: str | None = None
    can_publish: bool = False
    is_outdated: bool = False
    """The source has changed since this preview."""
    published_by: str | None = None
    would_shrink: bool = False
    """It was stopped for that alone."""
    names_losses: bool = False


def follow_ups(service: Service, job: Job, report: Report) -> FollowUps:
    notes = notes_of(service.folder, job.id)
    offered = FollowUps(has_tables=notes.has_tables)
    if not isinstance(job.task, FilesTask):
        return offered
    fatal = [each for each in report.findings if each.level is Level.FATAL] if report.status == "aborted" else []
    if job.kind == "check":
        return replace(
            offered,
            was_recognised=bool(report.profile) and job.task.profile is None,
            can_check_again=True,
            suggested_profile=next(filter(None, map(suggested_profile, fatal)), None),
        )
    offered = replace(offered, would_shrink={finding.code for finding in fatal} == {_SHRINKS})
    if job.kind != "preview" or (fatal and not offered.would_shrink):
        return offered
    if publisher := _publisher(service, job):
        return replace(offered, published_by=publisher)
    with service.folder.reading() as ledger:
        is_outdated = state_of(ledger, str(job.source)) != notes.source_state
    return replace(offered, is_outdated=is_outdated, can_publish=not (fatal or is_outdated), names_losses=True)


def losses(service: Service, job: Job, wanted: range) -> Losses | None:
    """The records that a preview would remove, the rejected ones first. None if it has not listed them."""
    return noted_losses(service.folder, job.id, wanted) if job.state == "done" else None


def publish(service: Service, account: Account | None, identifier: str) -> str:
    """Queues the files of a preview with its options, and returns that job. Asked twice, it returns the same one."""
    job, task = _finished(service, identifier)
    state = notes_of(service.folder, job.id).source_state
    if not (job.kind == "preview" and job.source and account and state):
        raise ConflictError("Only a preview can be published.")
    if publisher := _publisher(service, job):
        return publisher
    if report_of(service, job).status == "aborted":
        raise ConflictError("The preview was stopped, so it cannot be published.")
    with service.folder.reading() as ledger:
        require_state(ledger, job.source, state)
    ingest = replace(task, kind="ingest", previewed_state=state)
    publisher = job_queue.add(service.folder, ingest, job.source, account.name, _opened_files(service, job))
    add_notes(service.folder, job.id, JobNotes(published_by=publisher))
    return publisher


def try_again(service: Service, account: Account | None, identifier: str, *, profile: str, allow_shrink: bool) -> str:
    """A check is made again under the profile. The files of a source are previewed again, and never published."""
    job, task = _finished(service, identifier)
    files = _opened_files(service, job)
    if account and job.source:
        allowed = allow_shrink or task.allow_shrink
        return asking.submit(
            service, account, job.source, files, profile=task.profile or "", preview=True, allow_shrink=allowed
        )
    if account is None:
        asking.make_anonymous_room(service, job.bytes)
    return asking.check(service, account, profile, files)


def _finished(service: Service, identifier: str) -> tuple[Job, FilesTask]:
    job = asking.get(service, identifier)
    if not (isinstance(job.task, FilesTask) and job.state == "done"):
        raise ConflictError("This is no finished check, preview or submission of files.")
    return job, job.task


def _publisher(service: Service, preview: Job) -> str | None:
    """The job that is publishing the preview or has done so. One that failed does not count."""
    identifier = notes_of(service.folder, preview.id).published_by
    with suppress(NotFoundError):
        if identifier and asking.get(service, identifier).state != "failed":
            return identifier
    return None


def _opened_files(service: Service, job: Job) -> Iterator[tuple[str, IO[bytes]]]:
    for file in files_of(service, job):
        try:
            content = file.path.open("rb")
        except FileNotFoundError:
            raise NotFoundError("the job's files are no longer kept; hand them in again") from None
        with content:
            yield file.name, content
