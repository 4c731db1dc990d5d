"""Records how a job ended. Its process is gone by then, so the ledger shows for certain whether it published."""

import json
import logging
import shutil

from stook.hub.jobs import anonymous, job_queue
from stook.hub.jobs.job_queue import Job
from stook.hub.jobs.reports import report_path
from stook.hub.jobs.tasks import UploadTask
from stook.model.errors import TooOftenError
from stook.model.limits import Limits
from stook.storage.data_folder import DataFolder
from stook.storage.ledger import submissions
from stook.storage.ledger.submissions import PastSubmission

_log = logging.getLogger("stook")


def record_if_done(folder: DataFolder, job: Job, limits: Limits) -> bool:
    """A job that has left its report, or has published, is done, whatever became of its process afterwards."""
    if job.began_after is None:
        return False
    shutil.rmtree(job_queue.scratch_of(folder, job.id), ignore_errors=True)
    if report_path(folder, job).exists():
        _record_report(folder, job, limits)
        return True
    with folder.reading() as ledger:
        later = [entry for entry in submissions.history(ledger, None) if entry.number > job.began_after]
    published = [(entry.source, entry.number) for entry in reversed(later) if _was_published_by(job, entry)]
    if published:
        job_queue.update(folder, job.id, state="done", published=json.dumps(published))
    return bool(published)


def record_failure(folder: DataFolder, job: Job, cause: str) -> None:
    """The job's files are deleted first, as a full disk may have no room even to note the failure."""
    shutil.rmtree(job_queue.scratch_of(folder, job.id), ignore_errors=True)
    for path in job_queue.make_directory(folder, job.id).iterdir():
        if path != job_queue.lock_of(folder, job.id):
            path.unlink()
    job_queue.update(folder, job.id, state="failed", failure=cause, bytes=job_queue.size_of(folder, job.id))
    _log.warning("A job (%s) failed: %s", job.kind, cause)


def queue_again(folder: DataFolder, job: Job, *, is_counted: bool) -> None:
    """With `is_counted`, the interrupted start counts towards the most that a job is given."""
    starts = job.starts if is_counted else job.starts - 1
    job_queue.update(folder, job.id, state="queued", starts=starts, began_after=None, step="", done=0, total=None)


def _record_report(folder: DataFolder, job: Job, limits: Limits) -> None:
    size = job_queue.size_of(folder, job.id)
    try:
        if job.is_anonymous:
            anonymous.make_room(folder, size - job.bytes, limits)
    except TooOftenError as error:
        record_failure(folder, job, str(error))
    else:
        job_queue.update(folder, job.id, state="done", bytes=size)


def _was_published_by(job: Job, entry: PastSubmission) -> bool:
    if (entry.status, entry.action, entry.who) != ("published", job.kind, job.who):
        return False
    if job.kind == "ingest" and [name for name, _ in entry.files] != job.files:
        return False
    rows_name_expeditions = isinstance(job.task, UploadTask) and not job.task.expedition
    return rows_name_expeditions or entry.source == job.source
