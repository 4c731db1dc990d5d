"""The process in which one job is done, so that no file can harm the server. The runner records how it ends."""

import signal
import time
import traceback
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path

from stook.accounts.database import accounts_database
from stook.hub.jobs import job_queue
from stook.hub.jobs.reports import save_report
from stook.hub.jobs.work import work
from stook.hub.service import Service
from stook.model.errors import HubError, StookError, for_a_page
from stook.model.full_disk import FULL_DISK, is_full_disk
from stook.model.progress import Progress
from stook.storage.data_folder import DataFolder

BEGUN = "begun"
"""What the process tells the runner once it has loaded its code. The job's time counts from then."""
UNEXPECTED = "The job met an unexpected error. The server's log has the cause."

_SECONDS_BETWEEN_UPDATES = 0.5
# Long enough for a runner that is alive to stop the job first.
_SECONDS_OF_GRACE = 60
# The system takes an alarm's seconds as a 32-bit integer.
_LONGEST_ALARM = 2**31 - 1


@dataclass(frozen=True)
class Failure:
    cause: str
    """For whoever asked for the job."""
    traceback: str = ""
    """For the log."""


def do_job(data: str, identifier: str, descriptor: str, seconds: str) -> None:
    # The alarm has no handler, so the system ends a job that is stuck in native code after its server has died.
    signal.alarm(min(int(seconds) + _SECONDS_OF_GRACE, _LONGEST_ALARM))
    with Connection(int(descriptor)) as runner:
        runner.send(BEGUN)
        try:
            _run(Service(Path(data)), identifier)
        except Exception as error:
            runner.send(_failure(error, data))


def _run(service: Service, identifier: str) -> None:
    with accounts_database(service.folder) as database:
        job = job_queue.get(database, identifier)
    save_report(service.folder, job, work(service, job, _progress(service.folder, identifier)))


def _failure(error: Exception, data: str) -> Failure:
    if is_full_disk(error):
        return Failure(FULL_DISK, traceback.format_exc())
    if isinstance(error, MemoryError):
        return Failure("The server ran out of memory.", traceback.format_exc())
    if isinstance(error, HubError):
        return Failure(for_a_page(error), traceback.format_exc())
    if isinstance(error, StookError):
        return Failure(for_a_page(error).replace(data, "…"))
    return Failure(UNEXPECTED, traceback.format_exc())


def _progress(folder: DataFolder, identifier: str) -> Progress:
    last = 0.0

    def update(step: str, done: int, total: int | None) -> None:
        nonlocal last
        if time.monotonic() - last > _SECONDS_BETWEEN_UPDATES:
            last = time.monotonic()
            # A job must not fail because its progress could not be noted.
            with suppress(HubError):
                job_queue.update(folder, identifier, step=step, done=done, total=total)

    return update
