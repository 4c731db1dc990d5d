"""The HTTP service."""

import asyncio
import logging
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from importlib.metadata import version

import anyio
from fastapi import FastAPI
from fastapi.middleware.cors import CORSMiddleware
from starlette.types import ASGIApp, Receive, Scope, Send

from stook.errors import HubError
from stook.service import Service
from stook_api.problems import answer_with_problems
from stook_api.routes import health, oai, resources, sparql
from stook_api.scheduler import Scheduler

_CHORE_SECONDS = 1


def create_app(service: Service) -> FastAPI:
    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        scheduler = Scheduler(service)
        chores = asyncio.create_task(_do_chores(service.tidy, scheduler.tick))
        yield
        chores.cancel()
        with suppress(asyncio.CancelledError):
            await chores
        scheduler.stop()
        service.close()

    app = FastAPI(title="Stook", version=version("stook"), lifespan=lifespan, docs_url=None, redoc_url=None)
    app.state.service = service
    app.add_middleware(_HeadAsGet)
    app.add_middleware(
        CORSMiddleware, allow_origins=["*"], allow_methods=["*"], allow_headers=["*"], expose_headers=["ETag"]
    )
    answer_with_problems(app)
    for routes in (health, oai, sparql, resources):
        app.include_router(routes.router)
    return app


async def _do_chores(*chores: Callable[[], None]) -> None:
    while True:
        for chore in chores:
            try:
                await anyio.to_thread.run_sync(chore)
            except (HubError, OSError) as error:
                logging.getLogger("stook").warning("A chore failed, and will be tried again: %s", error)
        await asyncio.sleep(_CHORE_SECONDS)


class _HeadAsGet:
    """Every GET route answers HEAD. The server still knows the real method, and leaves the body out."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await self._app({**scope, "method": "GET"} if scope.get("method") == "HEAD" else scope, receive, send)
