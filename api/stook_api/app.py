"""The HTTP service."""

from collections.abc import AsyncIterator
from contextlib import ExitStack, asynccontextmanager
from importlib.metadata import version

import anyio
from fastapi import FastAPI
from fastapi.middleware.cors import CORSMiddleware

from stook.hub.background import Background, Chore
from stook.hub.service import Service
from stook_api.anonymous import AnonymousShare
from stook_api.observing import Observing, registry_of
from stook_api.pages.branding import branding_of
from stook_api.problems import answer_with_problems
from stook_api.routes.table import ROUTERS
from stook_api.site import root_of
from stook_api.unwrapping import Unwrapping


def create_app(service: Service) -> FastAPI:
    def follow_base_url() -> None:
        app.state.root = root_of(service)

    background = Background(service, [Chore("base_url", follow_base_url, every_seconds=1)])

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        # A thread of its own, as requests that hang may hold all the others when the server stops.
        own_thread, stack = anyio.CapacityLimiter(1), ExitStack()
        try:
            await anyio.to_thread.run_sync(stack.enter_context, background.running(), limiter=own_thread)
            yield
        finally:
            with anyio.CancelScope(shield=True):
                await anyio.to_thread.run_sync(stack.close, limiter=own_thread)

    app = FastAPI(title="Stook", version=version("stook"), lifespan=lifespan, openapi_url=None, redirect_slashes=False)
    app.state.service = service
    app.state.branding = branding_of(service)
    app.state.background = background
    app.state.anonymous = AnonymousShare(service)
    follow_base_url()
    app.state.registry = registry_of(service, background)
    app.add_middleware(Observing, app.state.registry)
    app.add_middleware(Unwrapping)
    app.add_middleware(
        CORSMiddleware, allow_origins=["*"], allow_methods=["*"], allow_headers=["*"], expose_headers=["ETag", "Link"]
    )
    answer_with_problems(app)
    app.router.routes += [route for router in ROUTERS for route in router.routes]
    return app
