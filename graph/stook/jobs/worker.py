"""The process in which one job is done, so that no file can harm the server. The runner records how it ends."""

import signal
import sys
import time
import traceback
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path

from stook.desk import desk_of, jobs
from stook.errors import HubError, StookError
from stook.folder import Folder
from stook.full_disk import FULL_DISK, is_full_disk
from stook.jobs.reports import save_report
from stook.jobs.work import work
from stook.orphans import exit_with_parent
from stook.progress import Progress
from stook.service import Service

BEGUN = "begun"
"""What the process tells the runner once it has loaded its code. The job's time counts from then."""
UNEXPECTED = "The job met an unexpected error. The server's log has the cause."

_SECONDS_BETWEEN_UPDATES = 0.5
# Long enough for a runner that is alive to stop the job first.
_SECONDS_OF_GRACE = 60
_LONGEST_ALARM = 2**31 - 1


@dataclass(frozen=True)
class Failure:
    cause: str
    """For whoever asked for the job."""
    traceback: str = ""
    """For the log."""


def main() -> None:
    data, identifier, parent, descriptor, seconds = sys.argv[1:]
    exit_with_parent(int(parent))
    # The alarm has no handler, so the system ends a job that is stuck in native code after its server has died.
    signal.alarm(min(int(seconds) + _SECONDS_OF_GRACE, _LONGEST_ALARM))
    with Connection(int(descriptor)) as runner:
        runner.send(BEGUN)
        try:
            _run(Service(Path(data)), identifier)
        except Exception as error:
            runner.send(_failure(error, data))


def _run(service: Service, identifier: str) -> None:
    with desk_of(service.folder) as desk:
        job = jobs.get(desk, identifier)
    save_report(service.folder, job, work(service, job, _progress(service.folder, identifier)))


def _failure(error: Exception, data: str) -> Failure:
    if is_full_disk(error):
        return Failure(FULL_DISK, traceback.format_exc())
    if isinstance(error, MemoryError):
        return Failure("The server ran out of memory.", traceback.format_exc())
    if isinstance(error, StookError):
        return Failure(str(error).replace(data, "…"))
    return Failure(UNEXPECTED, traceback.format_exc())


def _progress(folder: Folder, identifier: str) -> Progress:
    last = 0.0

    def update(step: str, done: int, total: int | None) -> None:
        nonlocal last
        if time.monotonic() - last > _SECONDS_BETWEEN_UPDATES:
            last = time.monotonic()
            # The work is worth more than the news of it.
            with suppress(HubError):
                jobs.update(folder, identifier, step=step, done=done, total=total)

    return update
