"""An upload in GEOME's two steps: a check, and its confirmation.

The confirmation uses the check's files and its verdicts on single records. The rules across records run again, since
other uploads may have come between the two.
"""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from stook.accounts.accounts import Account
from stook.federations.geome import projects
from stook.federations.geome.messages import grouped
from stook.federations.geome.uploads import check_doi
from stook.hub import jobs
from stook.hub.jobs import Job, job_queue
from stook.hub.jobs.tasks import UploadTask
from stook.hub.permissions import is_member, visible, visible_expedition, writable, writable_expedition
from stook.hub.service import Service
from stook.model.errors import ForbiddenError, NotFoundError, UsageError
from stook.model.findings import Finding, Level
from stook.pipeline.report.outcome import Cause, Report, causes

__all__ = ["grouped"]

MINUTES_FOR_A_CLIENT = 5
"""How long after a check it can be confirmed, as in GEOME."""
MINUTES_FOR_A_PERSON = 60
"""The same for someone who has warnings to read."""
_CONFIRMED = "confirmed"


@dataclass(frozen=True)
class FileOptions:
    reload: bool = False
    metadata: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class UploadStep:
    """A check or an upload, as its page shows it."""

    job: Job
    task: UploadTask
    report: Report | None
    """None until the job is done."""
    causes: list[Cause]
    is_confirmed: bool
    is_too_old: bool

    @property
    def has_errors(self) -> bool:
        return any(cause.level.rank <= Level.ERROR.rank for cause in self.causes)

    @property
    def warnings(self) -> int:
        return sum(cause.count for cause in self.causes if cause.level == Level.WARNING)


def check(
    service: Service,
    account: Account | None,
    files: jobs.Files,
    *,
    options: Sequence[FileOptions],
    project: int,
    code: str | None,
    doi: str,
    to_confirm: bool,
) -> str:
    """Queues the check, and returns its job. `options` has an entry for each file."""
    if to_confirm:
        _written_name(service, account, project, code)
        check_doi(doi)
    is_outsider = not (to_confirm or is_member(account, visible(service, account, project)))
    if code and not is_outsider:
        visible_expedition(service, account, project, code)
    task = UploadTask(
        kind="check",
        project=project,
        expedition=None if is_outsider else code,
        reload=[each.reload for each in options],
        metadata=[dict(each.metadata) for each in options],
        doi=doi,
        allow_shrink=True,
        is_outsider=is_outsider,
        to_confirm=to_confirm,
    )
    return job_queue.add(service.folder, task, None, account.name if account else None, files)


def own_check(service: Service, account: Account | None, identifier: str) -> tuple[Job, UploadTask]:
    job = jobs.get(service, identifier)
    if not (isinstance(job.task, UploadTask) and job.is_asked_by(account)):
        raise ForbiddenError("This check is someone else's.")
    if not jobs.is_still_inside(service, account, job.task):
        raise ForbiddenError("This check was made as a member of the project, or for an expedition that is gone.")
    return job, job.task


def findings_of(service: Service, account: Account | None, identifier: str) -> Sequence[Finding]:
    """A row that names an unknown expedition is refused as the form's would be, unless an administrator asks."""
    job, task = own_check(service, account, identifier)
    findings = jobs.report_of(service, job).findings
    unknown = next((finding.value for finding in findings if finding.code == "wrong-source"), None)
    if unknown and task.project and not visible(service, account, task.project).is_written_by(account):
        raise projects.missing(task.project, unknown)
    return findings


def step_of(service: Service, account: Account | None, project: int, identifier: str) -> UploadStep:
    job, task = own_check(service, account, identifier)
    if task.project != project:
        raise NotFoundError("this check belongs to another project")
    report = jobs.report_of(service, job) if job.state == "done" else None
    return UploadStep(
        job=job,
        task=task,
        report=report,
        causes=causes(report.findings) if report else [],
        is_confirmed=(job_queue.directory_of(service.folder, job.id) / _CONFIRMED).exists(),
        is_too_old=report is not None and task.to_confirm and _minutes_since(service, job) > MINUTES_FOR_A_PERSON,
    )


def confirm(service: Service, account: Account, identifier: str, within_minutes: int = MINUTES_FOR_A_CLIENT) -> str:
    """Queues the upload, once, and returns its job."""
    job, task = own_check(service, account, identifier)
    queue = _written_name(service, account, task.project or 0, task.expedition)
    if not (task.to_confirm and job.state == "done" and job.who):
        raise UsageError("These files were not checked for upload.")
    if _minutes_since(service, job) > within_minutes:
        raise UsageError(f"The check is over {within_minutes} minutes old. Check the files again.")
    try:
        (job_queue.directory_of(service.folder, job.id) / _CONFIRMED).touch(exist_ok=False)
    except FileExistsError:
        raise UsageError("These files have been uploaded already.") from None
    upload = replace(task, kind="ingest", all_or_nothing=True, to_confirm=False, confirms=job.id)
    return job_queue.add(service.folder, upload, queue, account.name)


def _minutes_since(service: Service, check: Job) -> float:
    ended = max(path.stat().st_mtime for path in job_queue.directory_of(service.folder, check.id).iterdir())
    return (time.time() - ended) / 60


def _written_name(service: Service, account: Account | None, project: int, code: str | None) -> str:
    """The expedition's source, or without a code the project's code. Refused unless the account may write there."""
    if code:
        return writable_expedition(service, account, project, code).expedition.source
    return writable(service, account, project).project.code
