"""The HTTP service."""

import asyncio
import logging
import re
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from importlib.metadata import version

import anyio
from fastapi import FastAPI
from fastapi.middleware.cors import CORSMiddleware
from starlette.types import ASGIApp, Receive, Scope, Send

from stook.errors import HubError
from stook.geome import ezid
from stook.service import Service
from stook_api.job_runner import JobRunner
from stook_api.observing import Observing, registry_of
from stook_api.problems import answer_with_problems
from stook_api.routes.table import ROUTERS
from stook_api.scheduler import Scheduler
from stook_api.site import root_of

_CHORE_SECONDS, _MENDING_SECONDS, _EZID_SECONDS = 1, 3, 60
_REST = re.compile(r"/rest(?:/(v[0-9][0-9.]*))?(/.*)", re.S)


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
    app.add_middleware(_Unwrapping)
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


class _Unwrapping:
    """Takes off the base URL's path, where a proxy has left it on, and the REST API's version; lets GET answer HEAD."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            root = scope["app"].state.root
            if root and f"{scope['path']}/".startswith(f"{root}/"):
                scope["path"] = scope["path"].removeprefix(root) or "/"
            if rest := _REST.match(scope["path"]):
                scope["rest"] = rest[1] or dict(scope["headers"]).get(b"api-version", b"v1").decode("latin-1")
                scope["path"] = "/rest" * (not rest[2].startswith(("/oauth/", "/id/"))) + rest[2]
            # The server still knows the real method, and leaves the body out.
            scope = {**scope, "method": "GET"} if scope["method"] == "HEAD" else scope
        await self._app(scope, receive, send)
