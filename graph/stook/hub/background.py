"""What a served hub does between requests, and how it is doing."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial

from stook.federations.geome import ezid
from stook.hub.chores import Chore, repeating
from stook.hub.due_harvests import DueHarvests
from stook.hub.jobs import job_queue
from stook.hub.jobs.runner import JobRunner
from stook.hub.service import Service
from stook.pipeline.publish import outbox

__all__ = ["Chore"]


@dataclass(frozen=True)
class Health:
    generation: int
    store_backlog: int
    """The chunks that an external store has yet to be sent."""
    failing_chores: list[str]

    @property
    def status(self) -> str:
        if self.store_backlog:
            return "store behind"
        return "chore failing" if self.failing_chores else "ok"


class Background:
    def __init__(self, service: Service, more_chores: Sequence[Chore] = ()) -> None:
        self._service = service
        self._runner = JobRunner(service)
        self._harvests = DueHarvests(service)
        self.chores = [
            Chore("jobs", self._runner.tick, every_seconds=0.2),
            Chore("job_limits", self._runner.watch, every_seconds=0.1),
            Chore("old_jobs", partial(job_queue.clear_old, service.folder), every_seconds=600),
            Chore("harvests", self._harvests.tick, every_seconds=1),
            Chore("old_generations", service.release_old_generations, every_seconds=1),
            Chore("repairs", service.repair, every_seconds=3),
            *more_chores,
        ]
        if service.settings.ezid_url:
            self.chores.append(Chore("ezid", self._register_arks, every_seconds=60))

    @contextmanager
    def running(self) -> Iterator[None]:
        """At its end, jobs and harvests are stopped and the hub is closed. The next start takes them up again."""
        with ExitStack() as stack:
            for stop in (self._service.close, self._runner.stop, self._harvests.stop):
                stack.callback(stop)
            stack.enter_context(repeating(self.chores))
            yield

    def health(self) -> Health:
        with self._service.folder.snapshot() as (ledger, generation):
            failing = [chore.name for chore in self.chores if chore.is_failing]
            return Health(int(generation.path.name), outbox.backlog(ledger), failing)

    def _register_arks(self) -> None:
        for ark, cause in ezid.register(self._service.folder, self._service.settings):
            if cause:
                logging.getLogger("stook").warning("%s will be registered later. %s", ark, cause)
