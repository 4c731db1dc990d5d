"""Starts the harvests that are due, each as a process of its own, away from the requests."""

import subprocess
import sys
import time

from stook.service import Service

_AT_A_TIME = 4
# A harvest that dies without recording its failure is still due, and must not be started over and over.
_PAUSE_AFTER_A_CRASH = 300


class Scheduler:
    def __init__(self, service: Service) -> None:
        self._service = service
        self._running: dict[str, subprocess.Popen[bytes]] = {}
        self._paused_until: dict[str, float] = {}

    def tick(self) -> None:
        for source, process in list(self._running.items()):
            if process.poll() is not None:
                del self._running[source]
                self._paused_until[source] = time.monotonic() + _PAUSE_AFTER_A_CRASH * (process.returncode < 0)
        for source in self._service.harvester().due():
            waiting = source in self._running or time.monotonic() < self._paused_until.get(source, 0)
            if not waiting and len(self._running) < _AT_A_TIME:
                arguments = "harvest", source, "--due", f"--data={self._service.folder.path}"
                command = [sys.executable, "-P", "-m", "stook_api", *arguments]
                self._running[source] = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)

    def stop(self) -> None:
        """What was under way is taken up again after the next start."""
        for process in self._running.values():
            process.kill()
            process.wait()
