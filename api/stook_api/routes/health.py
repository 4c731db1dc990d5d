"""Whether the hub can answer."""

from fastapi import Request
from fastapi.responses import JSONResponse

from stook_api.access import ANYONE, routes
from stook_api.site import service_of

public = routes(ANYONE, "Operation")


@public.get("/health", summary="Whether the hub can answer")
async def health(request: Request) -> JSONResponse:
    folder = service_of(request).folder
    with folder.snapshot() as (_, generation):
        return JSONResponse({"status": "ok", "generation": int(generation.path.name)})
