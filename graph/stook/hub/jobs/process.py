"""A job's process as the server sees it. Its limits are enforced from outside, so its code cannot ignore them."""

import signal
import subprocess
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import IO, Self

import psutil

from stook.hub.jobs import job_queue
from stook.hub.jobs.job_queue import Job
from stook.hub.jobs.job_worker import BEGUN, UNEXPECTED, Failure, do_job
from stook.model import processes
from stook.model.limits import Limits
from stook.storage.data_folder import DataFolder

_INTERRUPTIONS = (signal.SIGKILL, signal.SIGTERM, signal.SIGINT, signal.SIGHUP)


@dataclass
class JobProcess:
    job: Job
    limits: Limits
    lock_file: IO[str]
    """The job's lock, which the process shares."""
    process: subprocess.Popen[bytes]
    connection: Connection
    failure: Failure | None = None
    was_set_aside: bool = False
    """It was stopped for no fault of its own, and is to be done again."""
    _begun: float | None = None
    _lock: threading.RLock = field(default_factory=threading.RLock)

    @classmethod
    def start(cls, folder: DataFolder, job: Job, limits: Limits, lock_file: IO[str]) -> Self:
        ours, theirs = Pipe(duplex=False)
        seconds = getattr(limits, _time_limit(job, limits))
        with theirs:
            process = processes.start(
                do_job,
                folder.path,
                job.id,
                theirs.fileno(),
                seconds,
                descriptors=[theirs.fileno(), lock_file.fileno()],
                # A process that is killed cannot remove its temporary files.
                environment={"TMPDIR": str(job_queue.scratch_of(folder, job.id))},
            )
        return cls(job, limits, lock_file=lock_file, process=process, connection=ours)

    @property
    def is_running(self) -> bool:
        return self.process.poll() is None

    @property
    def was_killed(self) -> bool:
        return self.failure is None and -self.process.returncode in _INTERRUPTIONS

    def enforce_limits(self) -> None:
        with self._lock:
            self._read_messages()
            if not self.is_running:
                return
            seconds = 0 if self._begun is None else time.monotonic() - self._begun
            memory_limit = _memory_limit(self.job, self.limits)
            if seconds > getattr(self.limits, _time_limit(self.job, self.limits)):
                self.stop(self._too_long())
            elif self._memory() > getattr(self.limits, memory_limit):
                self.stop(Failure(f"The job was stopped: it took more memory than {self.limits.stated(memory_limit)}."))

    def stop(self, failure: Failure | None = None) -> None:
        """Ends the process and its children. Without a failure, the job is set aside."""
        with self._lock:
            if not self.is_running:
                return
            self._read_messages()
            self.failure = self.failure or failure
            self.was_set_aside = self.failure is None
            children = self._with_children()[1:]
            self.process.kill()
            # Not killed, as the pool's resource tracker must live on to free the workers' semaphores.
            for child in children:
                with suppress(psutil.Error):
                    child.terminate()
            self.process.wait()

    def cause_of_end(self) -> Failure | None:
        """None for a process that ended well, was set aside, or was killed from outside."""
        with self._lock:
            self._read_messages()
            status = self.process.returncode
            if self.failure or status == 0 or -status in _INTERRUPTIONS:
                return self.failure
            if status == -signal.SIGALRM:
                return self._too_long()
            return Failure(UNEXPECTED, f"The job's process ended with the status {status}.")

    def close(self) -> None:
        with self._lock:
            self.connection.close()
            self.lock_file.close()

    def _read_messages(self) -> None:
        with suppress(EOFError, OSError):
            while self.connection.poll():
                message = self.connection.recv()
                if message == BEGUN:
                    self._begun = time.monotonic()
                else:
                    self.failure = self.failure or message

    def _too_long(self) -> Failure:
        limit = self.limits.stated(_time_limit(self.job, self.limits))
        return Failure(f"The job was stopped: it took more seconds than {limit}.")

    def _memory(self) -> int:
        total = 0
        for member in self._with_children():
            with suppress(psutil.Error):
                total += member.memory_info().rss
        return total

    def _with_children(self) -> list[psutil.Process]:
        with suppress(psutil.Error):
            own = psutil.Process(self.process.pid)
            return [own, *own.children(recursive=True)]
        return []


def _time_limit(job: Job, limits: Limits) -> str:
    """The name of the strictest limit on the job's time."""
    if job.kind == "check" and limits.max_check_seconds <= limits.max_job_seconds:
        return "max_check_seconds"
    return "max_job_seconds"


def _memory_limit(job: Job, limits: Limits) -> str:
    """The name of the strictest limit on the job's memory."""
    if job.kind == "check" and limits.max_check_memory_bytes <= limits.max_job_memory_bytes:
        return "max_check_memory_bytes"
    return "max_job_memory_bytes"
