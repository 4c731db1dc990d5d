"""Records how a job ended. Its process is gone by then, so the ledger shows for certain whether it published."""

import json
import logging
import shutil

from stook.desk import anonymous, jobs
from stook.desk.jobs import Job
from stook.errors import TooOftenError
from stook.folder import Folder
from stook.jobs.reports import report_path
from stook.ledger import submissions
from stook.ledger.submissions import PastSubmission
from stook.limits import Limits

_log = logging.getLogger("stook")


def record_if_done(folder: Folder, job: Job, limits: Limits) -> bool:
    """A job that has left its report, or has published, is done, whatever became of its process afterwards."""
    if job.began_after is None:
        return False
    shutil.rmtree(jobs.scratch_of(folder, job.id), ignore_errors=True)
    if report_path(folder, job).exists():
        _record_report(folder, job, limits)
        return True
    with folder.reading() as ledger:
        later = [entry for entry in submissions.history(ledger, None) if entry.number > job.began_after]
    published = [(entry.source, entry.number) for entry in reversed(later) if _was_published_by(job, entry)]
    if published:
        jobs.update(folder, job.id, state="done", published=json.dumps(published))
    return bool(published)


def record_failure(folder: Folder, job: Job, cause: str) -> None:
    """The job's files go first, as a full disk may have no room even for the record."""
    shutil.rmtree(jobs.scratch_of(folder, job.id), ignore_errors=True)
    for path in jobs.make_place(folder, job.id).iterdir():
        if path != jobs.lock_of(folder, job.id):
            path.unlink()
    jobs.update(folder, job.id, state="failed", failure=cause, bytes=jobs.size_of(folder, job.id))
    _log.warning("A job (%s) failed: %s", job.kind, cause)


def queue_again(folder: Folder, job: Job, *, is_counted: bool) -> None:
    starts = job.starts if is_counted else job.starts - 1
    jobs.update(folder, job.id, state="queued", starts=starts, began_after=None, step="", done=0, total=None)


def _record_report(folder: Folder, job: Job, limits: Limits) -> None:
    size = jobs.size_of(folder, job.id)
    try:
        if job.is_anonymous:
            anonymous.make_room(folder, size - job.bytes, limits)
    except TooOftenError as error:
        record_failure(folder, job, str(error))
    else:
        jobs.update(folder, job.id, state="done", bytes=size)


def _was_published_by(job: Job, entry: PastSubmission) -> bool:
    if (entry.status, entry.action, entry.who) != ("published", job.kind, job.who):
        return False
    if job.kind == "ingest" and [name for name, _ in entry.files] != job.arguments["files"]:
        return False
    rows_name_expeditions = "expedition" in job.arguments and not job.arguments["expedition"].get("expedition")
    return rows_name_expeditions or entry.source == job.source
