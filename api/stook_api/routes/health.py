"""Whether the hub can answer, and how it is doing."""

from fastapi import Request, Response
from fastapi.responses import JSONResponse
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest

from stook.publish import outbox
from stook_api.access import ANYONE, routes
from stook_api.site import service_of

public = routes(ANYONE, "Operation")


@public.get("/health", summary="Whether the hub can answer")
async def health(request: Request) -> JSONResponse:
    failing = [chore.name for chore in request.app.state.chores if chore.is_failing]
    status = "chore failing" if failing else "ok"
    with service_of(request).folder.snapshot() as (ledger, generation):
        if outbox.backlog(ledger):
            status = "store behind"
        return JSONResponse({"status": status, "generation": int(generation.path.name), "failing_chores": failing})


@public.get("/metrics", summary="For Prometheus")
def metrics(request: Request) -> Response:
    return Response(generate_latest(request.app.state.registry), media_type=CONTENT_TYPE_LATEST)
