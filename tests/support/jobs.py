"""Jobs that stall at a chosen point, on a named pipe that nobody opens."""

import io
import json
import os

from stook.accounts.database import accounts_database
from stook.hub.jobs import job_queue
from stook.hub.jobs.tasks import FilesTask
from support.samples import resources

RECORDS = json.dumps(resources(3)).encode()


def queued(folder, kind="ingest", source="crb", who="owner"):
    files = [("records.json", io.BytesIO(RECORDS))]
    return job_queue.add(folder, FilesTask(kind, "rare"), source, who, files)


def stalling(folder, *given):
    """A job that never gets past reading its file. A submission holds the writer's lock meanwhile."""
    job = queued(folder, *given)
    (job_queue.directory_of(folder, job) / "1").unlink()
    os.mkfifo(job_queue.directory_of(folder, job) / "1")
    return job


def unstall(folder, job):
    """The job's next start finds a plain file."""
    (job_queue.directory_of(folder, job) / "plain").write_bytes(RECORDS)
    (job_queue.directory_of(folder, job) / "plain").replace(job_queue.directory_of(folder, job) / "1")


def draft_of_report(folder, job):
    job_queue.scratch_of(folder, job).mkdir()
    return job_queue.scratch_of(folder, job) / "report"


def found(folder, job):
    with accounts_database(folder) as database:
        return job_queue.get(database, job)


def has_opened_its_file(folder, job):
    """Keeps the pipe open and silent from then on, for as long as the result is held."""
    try:
        return os.fdopen(os.open(job_queue.directory_of(folder, job) / "1", os.O_WRONLY | os.O_NONBLOCK), "wb")
    except OSError:
        return None
