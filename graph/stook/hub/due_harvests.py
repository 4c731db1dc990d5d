"""Starts the harvests that are due, each as a process of its own, away from the requests."""

import signal
import subprocess
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from stook.hub.service import Service
from stook.model import processes
from stook.storage.ledger import feeds

_AT_A_TIME = 4


class _Harvest(NamedTuple):
    process: subprocess.Popen[bytes]
    last_attempt: str | None
    """The source's when the process began. A harvest that records its outcome moves it."""


class DueHarvests:
    def __init__(self, service: Service) -> None:
        self._service = service
        self._harvests: dict[str, _Harvest] = {}
        """Each stays until its outcome is recorded, so that none is started over and over."""

    def tick(self) -> None:
        self._make_way()
        for source in self._service.harvester().due():
            running = sum(harvest.process.poll() is None for harvest in self._harvests.values())
            if source not in self._harvests and running < _AT_A_TIME:
                self._start(source)
        for source, harvest in list(self._harvests.items()):
            if harvest.process.poll() is not None:
                self._conclude(source, harvest)

    def stop(self) -> None:
        """What was under way is taken up again after the next start."""
        for source in list(self._harvests):
            self._interrupt(source)

    def _make_way(self) -> None:
        """Stops the harvest that keeps an urgent writer waiting."""
        writer = self._service.folder.writer
        holder = writer.holder if writer.is_urgently_wanted else None
        for source, harvest in list(self._harvests.items()):
            if harvest.process.pid == holder:
                self._interrupt(source)

    def _interrupt(self, source: str) -> None:
        """This is no failure, so the source stays due."""
        process = self._harvests.pop(source).process
        process.kill()
        process.wait()

    def _start(self, source: str) -> None:
        last_attempt = self._last_attempt(source)
        process = processes.start(harvest_if_due, self._service.folder.path, source)
        self._harvests[source] = _Harvest(process, last_attempt)

    def _conclude(self, source: str, harvest: _Harvest) -> None:
        status = harvest.process.returncode
        if status != 0 and self._last_attempt(source) == harvest.last_attempt:
            # Waiting for another writer would hold up the server's other chores.
            if self._service.folder.is_being_written:
                return
            self._service.harvester().record_death(source, _cause(status))
        del self._harvests[source]

    def _last_attempt(self, source: str) -> str | None:
        with self._service.folder.reading() as ledger:
            feed = feeds.all_feeds(ledger).get(source)
        return feed.last_attempt if feed else None


def harvest_if_due(data: str, source: str) -> None:
    with closing(Service(Path(data))) as service:
        service.harvester().harvest_due(source)


def _cause(status: int) -> str:
    if status == -signal.SIGKILL:
        return "The harvest's process was killed, perhaps for lack of memory."
    if status < 0:
        return f"The harvest's process died of signal {-status} ({signal.strsignal(-status)})."
    return f"The harvest's process ended with status {status} and no report; the server's log has its last words."
