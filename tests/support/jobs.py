"""Jobs that stall at a chosen point, on a named pipe that nobody opens."""

import io
import json
import os

from stook.desk import desk_of, jobs
from support.samples import resources

RECORDS = json.dumps(resources(3)).encode()


def queued(folder, kind="ingest", source="crb", who="owner", **arguments):
    files = [("records.json", io.BytesIO(RECORDS))]
    return jobs.add(folder, kind, source, who, {"profile": "rare"} | arguments, files)


def stalling(folder, *given, **arguments):
    """A job that never gets past reading its file. A submission holds the writer's lock meanwhile."""
    job = queued(folder, *given, **arguments)
    (jobs.place_of(folder, job) / "1").unlink()
    os.mkfifo(jobs.place_of(folder, job) / "1")
    return job


def unstall(folder, job):
    """The job's next start finds a plain file."""
    (jobs.place_of(folder, job) / "plain").write_bytes(RECORDS)
    (jobs.place_of(folder, job) / "plain").replace(jobs.place_of(folder, job) / "1")


def draft_of_report(folder, job):
    jobs.scratch_of(folder, job).mkdir()
    return jobs.scratch_of(folder, job) / "report"


def found(folder, job):
    with desk_of(folder) as desk:
        return jobs.get(desk, job)


def has_opened_its_file(folder, job):
    """Keeps the pipe open and silent from then on, for as long as the result is held."""
    try:
        return os.fdopen(os.open(jobs.place_of(folder, job) / "1", os.O_WRONLY | os.O_NONBLOCK), "wb")
    except OSError:
        return None
