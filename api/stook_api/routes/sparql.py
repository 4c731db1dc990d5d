"""The query half of the SPARQL 1.1 Protocol."""

from email.message import Message
from functools import partial
from urllib.parse import parse_qsl

import anyio
from fastapi import HTTPException, Request, Response

from stook.errors import QueryError
from stook.output.endpoint import service_description
from stook.output.resources import JSON_LD, RDF_TYPES
from stook.store.saved import saved_query
from stook.store.screening import update_refused
from stook.store.worker import RESULT_TYPES, Query
from stook_api.access import ANYONE, address_of, routes
from stook_api.negotiation import negotiate
from stook_api.pages.editor import answered, editor
from stook_api.routes.representation import represent, wanted_type
from stook_api.site import service_of

_GRAPH_TYPES = ("text/turtle", *(media_type for media_type in RDF_TYPES if media_type != "text/turtle"))
_BY_NAME = {"json": "application/json", "xml": "application/xml", "csv": "text/csv", "tsv": RESULT_TYPES[3]}
_BY_NAME |= {"turtle": "text/turtle", "ntriples": "application/n-triples", "jsonld": JSON_LD}
_FIRST_SHOWN = "species"
# A character takes up to four bytes, and each byte up to three when it is percent-encoded.
_BYTES_PER_CHARACTER = 12

public = routes(ANYONE, "SPARQL", lambda limits: limits.max_query_characters * _BYTES_PER_CHARACTER)

Parameters = list[tuple[str, str]]


@public.get("/sparql", summary="Run a query, or get the service description")
@public.get("/sparql/", include_in_schema=False)
async def query_by_get(request: Request) -> Response:
    parameters = _decoded(request.scope["query_string"])
    asked = dict(parameters)
    if asked.keys() - {"format", "saved"}:
        return await _answer(request, parameters)
    if wanted_type(request) == "text/html":
        return await anyio.to_thread.run_sync(editor, request, saved_query(asked.get("saved", _FIRST_SHOWN)).text)
    return await represent(request, service_description(service_of(request).base_url))


@public.post("/sparql", summary="Run a query sent as a form or as application/sparql-query")
@public.post("/sparql/", include_in_schema=False)
async def query_by_post(request: Request) -> Response:
    content_type = Message()
    content_type["content-type"] = request.headers.get("content-type", "")
    kind, parameters = content_type.get_content_type(), _decoded(request.scope["query_string"])
    if kind == "application/sparql-update":
        raise update_refused()
    if kind not in ("application/x-www-form-urlencoded", "application/sparql-query"):
        raise HTTPException(415, "Send application/sparql-query or application/x-www-form-urlencoded.")
    if content_type.get_content_charset("utf-8") not in ("utf-8", "utf8"):
        raise HTTPException(415, "Send the query in UTF-8.")
    body = await request.body()
    more = [("query", _text(body))] if kind == "application/sparql-query" else _decoded(body)
    return await _answer(request, parameters + more)


async def _answer(request: Request, parameters: Parameters) -> Response:
    def all_of(wanted: str) -> tuple[str, ...]:
        return tuple(value for name, value in parameters if name == wanted and value)

    if all_of("update"):
        raise update_refused()
    if len(all_of("query")) != 1:
        raise HTTPException(400, "Give exactly one query.")
    text, named = all_of("query")[0], "".join(all_of("format")[:1])
    given = request.headers.get("accept", "*/*")
    accept = _BY_NAME.get(named) if given == "*/*" or "text/html" in given else given
    formats = negotiate(accept, RESULT_TYPES), negotiate(accept, _GRAPH_TYPES)
    query = Query(text, *formats, all_of("default-graph-uri"), all_of("named-graph-uri"))
    try:
        # The pool has its own queue. Waiting there must not use up the threads that other routes need.
        answer = await anyio.to_thread.run_sync(
            service_of(request).answer, query, address_of(request), limiter=anyio.CapacityLimiter(1)
        )
    except QueryError as error:
        if named != "html":
            raise
        return await anyio.to_thread.run_sync(partial(editor, request, text, 400, trouble=str(error)))
    if named == "html" and accept is None:
        return await anyio.to_thread.run_sync(answered, request, text, answer)
    return Response(answer.body, media_type=answer.media_type, headers={"Vary": "Accept"})


def _decoded(encoded: bytes) -> Parameters:
    try:
        return parse_qsl(_text(encoded), keep_blank_values=True, errors="strict", max_num_fields=1000)
    except ValueError:
        raise HTTPException(400, "The parameters are not UTF-8, or there are over 1,000 of them.") from None


def _text(body: bytes) -> str:
    try:
        return body.decode("utf-8-sig")
    except UnicodeDecodeError:
        raise HTTPException(400, "The query is not valid UTF-8.") from None
