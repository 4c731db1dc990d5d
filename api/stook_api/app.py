"""The HTTP service."""

import logging
from collections.abc import AsyncIterator
from contextlib import ExitStack, asynccontextmanager
from functools import partial
from importlib.metadata import version

from fastapi import FastAPI
from fastapi.middleware.cors import CORSMiddleware

from stook.desk import jobs
from stook.geome import ezid
from stook.jobs.chores import Chore, repeating
from stook.jobs.runner import JobRunner
from stook.service import Service
from stook_api.anonymous import AnonymousShare
from stook_api.observing import Observing, registry_of
from stook_api.problems import answer_with_problems
from stook_api.routes.table import ROUTERS
from stook_api.scheduler import Scheduler
from stook_api.site import root_of
from stook_api.unwrapping import Unwrapping


def create_app(service: Service) -> FastAPI:
    scheduler, runner = Scheduler(service), JobRunner(service)

    def follow_base_url() -> None:
        app.state.root = root_of(service)

    def register_arks() -> None:
        for ark, cause in ezid.register(service):
            if cause:
                logging.getLogger("stook").warning("%s will be registered later. %s", ark, cause)

    chores = [
        Chore("jobs", runner.tick, every_seconds=0.2),
        Chore("job_limits", runner.watch, every_seconds=0.1),
        Chore("old_jobs", partial(jobs.clear_old, service.folder), every_seconds=600),
        Chore("harvests", scheduler.tick, every_seconds=1),
        Chore("old_generations", service.tidy, every_seconds=1),
        Chore("repairs", service.mend, every_seconds=3),
        Chore("base_url", follow_base_url, every_seconds=1),
    ]
    if service.settings.ezid_url:
        chores.append(Chore("ezid", register_arks, every_seconds=60))

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        with ExitStack() as stack:
            for stop in (service.close, runner.stop, scheduler.stop):
                stack.callback(stop)
            stack.enter_context(repeating(chores))
            yield

    app = FastAPI(title="Stook", version=version("stook"), lifespan=lifespan, openapi_url=None, redirect_slashes=False)
    app.state.service, app.state.chores, app.state.anonymous = service, chores, AnonymousShare(service)
    follow_base_url()
    app.state.registry = registry_of(service, chores)
    app.add_middleware(Observing, app.state.registry)
    app.add_middleware(Unwrapping)
    app.add_middleware(
        CORSMiddleware, allow_origins=["*"], allow_methods=["*"], allow_headers=["*"], expose_headers=["ETag", "Link"]
    )
    answer_with_problems(app)
    app.router.routes += [route for router in ROUTERS for route in router.routes]
    return app
