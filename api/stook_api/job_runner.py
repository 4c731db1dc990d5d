"""Starts the jobs that are waiting, also those that a restart interrupted."""

import os
import subprocess
import sys
import threading
import time

from stook.desk import desk_of, jobs
from stook.service import Service

# Checks by strangers have places of their own, so that they never keep a provider waiting.
_AT_A_TIME = 2
_CLEARING_SECONDS = 600
_START = "from stook.jobs import main; main()"


class JobRunner:
    def __init__(self, service: Service) -> None:
        self._service = service
        self._running: dict[str, tuple[bool, subprocess.Popen[bytes]]] = {}
        self._lock = threading.Lock()
        self._cleared = -float("inf")

    def tick(self) -> None:
        folder = self._service.folder
        with self._lock:
            self._running = {job: entry for job, entry in self._running.items() if entry[1].poll() is None}
            if time.monotonic() - self._cleared > _CLEARING_SECONDS:
                self._cleared = time.monotonic()
                jobs.clear_old(folder)
            with desk_of(folder) as desk:
                waiting = jobs.unfinished(desk)
            sources_taken = set()
            for job in waiting:
                # A source's jobs are done in the order in which they were asked for.
                is_next = job.source is None or job.source not in sources_taken
                sources_taken.add(job.source)
                is_check = job.kind == "check"
                has_place = sum(check == is_check for check, _ in self._running.values()) < _AT_A_TIME
                if is_next and has_place and job.id not in self._running:
                    command = [sys.executable, "-P", "-c", _START, str(folder.path), job.id, str(os.getpid())]
                    self._running[job.id] = is_check, subprocess.Popen(command, stdin=subprocess.DEVNULL)

    def stop(self) -> None:
        with self._lock:
            for _, process in self._running.values():
                process.kill()
                process.wait()
