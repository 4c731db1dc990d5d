"""The OAI-PMH provider."""

from urllib.parse import parse_qsl

import anyio
from fastapi import Request, Response

from stook.hub import linked_data
from stook_api.access import ANYONE, routes
from stook_api.site import service_of

public = routes(ANYONE, "OAI-PMH")


@public.get("/oai", summary="Answer an OAI-PMH request")
def oai_by_get(request: Request) -> Response:
    return _respond(request, request.scope["query_string"])


@public.post("/oai", summary="Answer an OAI-PMH request sent as a form")
async def oai_by_post(request: Request) -> Response:
    form = await request.body()
    return await anyio.to_thread.run_sync(_respond, request, request.scope["query_string"] + b"&" + form)


def _respond(request: Request, encoded: bytes) -> Response:
    parameters = parse_qsl(encoded.decode(errors="replace"), keep_blank_values=True)
    return Response(linked_data.oai_response(service_of(request), parameters), media_type="text/xml")
