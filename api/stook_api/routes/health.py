"""Whether the hub can answer, and how it is doing."""

from fastapi import Request, Response
from fastapi.responses import JSONResponse
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest

from stook_api.access import ANYONE, routes

public = routes(ANYONE, "Operation")


@public.get("/health", summary="Whether the hub can answer")
async def health(request: Request) -> JSONResponse:
    # It reads one row, and answers even while every thread is taken.
    found = request.app.state.background.health()
    return JSONResponse(
        {"status": found.status, "generation": found.generation, "failing_chores": found.failing_chores}
    )


@public.get("/metrics", summary="For Prometheus")
def metrics(request: Request) -> Response:
    return Response(generate_latest(request.app.state.registry), media_type=CONTENT_TYPE_LATEST)
