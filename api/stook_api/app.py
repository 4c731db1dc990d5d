"""The HTTP service."""

import asyncio
import logging
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from importlib.metadata import version

import anyio
from fastapi import FastAPI
from fastapi.middleware.cors import CORSMiddleware

from stook.errors import HubError
from stook.geome import ezid
from stook.service import Service
from stook_api.job_runner import JobRunner
from stook_api.observing import Observing, registry_of
from stook_api.problems import answer_with_problems
from stook_api.routes.table import ROUTERS
from stook_api.scheduler import Scheduler
from stook_api.site import root_of
from stook_api.unwrapping import Unwrapping

_CHORE_SECONDS, _MENDING_SECONDS, _EZID_SECONDS = 1, 3, 60


def create_app(service: Service) -> FastAPI:
    scheduler, runner = Scheduler(service), JobRunner(service)

    def follow_base_url() -> None:
        app.state.root = root_of(service)

    def register_arks() -> None:
        for ark, cause in ezid.register(service):
            if cause:
                logging.getLogger("stook").warning("%s will be registered later. %s", ark, cause)

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        # Chores that may take long have turns of their own.
        turns = [
            _do_chores(service.tidy, runner.tick, scheduler.tick, follow_base_url),
            _do_chores(service.mend, every=_MENDING_SECONDS),
            _do_chores(*[register_arks] * bool(service.settings.ezid_url), every=_EZID_SECONDS),
        ]
        tasks = list(map(asyncio.create_task, turns))
        yield
        for task in tasks:
            task.cancel()
            with suppress(asyncio.CancelledError):
                await task
        scheduler.stop()
        runner.stop()
        service.close()

    app = FastAPI(title="Stook", version=version("stook"), lifespan=lifespan, openapi_url=None, redirect_slashes=False)
    app.state.service, app.state.runner = service, runner
    follow_base_url()
    app.state.registry = registry_of(service)
    app.add_middleware(Observing, app.state.registry)
    app.add_middleware(Unwrapping)
    app.add_middleware(
        CORSMiddleware, allow_origins=["*"], allow_methods=["*"], allow_headers=["*"], expose_headers=["ETag", "Link"]
    )
    answer_with_problems(app)
    app.router.routes += [route for router in ROUTERS for route in router.routes]
    return app


async def _do_chores(*chores: Callable[[], None], every: int = _CHORE_SECONDS) -> None:
    while True:
        for chore in chores:
            try:
                await anyio.to_thread.run_sync(chore)
            except (HubError, OSError) as error:
                logging.getLogger("stook").warning("A chore failed, and will be tried again: %s", error)
        await asyncio.sleep(every)
