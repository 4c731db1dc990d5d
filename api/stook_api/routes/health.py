"""Whether the hub can answer."""

from fastapi import APIRouter, Request
from fastapi.responses import JSONResponse

from stook_api.routes import service_of

router = APIRouter(tags=["Operation"])


@router.get("/health", summary="Whether the hub can answer")
async def health(request: Request) -> JSONResponse:
    folder = service_of(request).folder
    with folder.snapshot() as (_, generation):
        return JSONResponse({"status": "ok", "generation": int(generation.path.name)})
