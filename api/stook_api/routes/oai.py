"""The OAI-PMH provider."""

from urllib.parse import parse_qsl

import anyio
from fastapi import APIRouter, Request, Response

from stook import oai
from stook.limits import KIB
from stook_api.routes import bounded_body, service_of

router = APIRouter(tags=["OAI-PMH"])


@router.get("/oai", summary="Answer an OAI-PMH request")
def oai_by_get(request: Request) -> Response:
    return _respond(request, request.scope["query_string"])


@router.post("/oai", summary="Answer an OAI-PMH request sent as a form")
async def oai_by_post(request: Request) -> Response:
    form = await bounded_body(request, 64 * KIB)
    return await anyio.to_thread.run_sync(_respond, request, request.scope["query_string"] + b"&" + form)


def _respond(request: Request, encoded: bytes) -> Response:
    service = service_of(request)
    parameters = parse_qsl(encoded.decode(errors="replace"), keep_blank_values=True)
    with service.folder.reading() as ledger:
        return Response(oai.respond(ledger, parameters, service.settings, service.limits), media_type="text/xml")
