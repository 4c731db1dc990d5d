"""The query half of the SPARQL 1.1 Protocol."""

from email.message import Message
from functools import partial
from urllib.parse import parse_qsl

import anyio
from fastapi import HTTPException, Request, Response

from stook.hub import linked_data
from stook.hub.linked_data import JSON_LD, RDF_TYPES
from stook.hub.queries import RESULT_TYPES, Query, saved_query, update_refused
from stook.model.errors import QueryError
from stook_api.access import ANYONE, address_of, routes
from stook_api.bodies import QUERY
from stook_api.negotiation import negotiate
from stook_api.pages.editor import answered, editor
from stook_api.routes.representation import represent, wanted_type
from stook_api.site import service_of

_GRAPH_TYPES = tuple(dict.fromkeys(["text/turtle", *RDF_TYPES, "application/n-quads", "application/trig"]))
_BY_NAME = {
    "json": "application/json",
    "xml": "application/xml",
    "csv": "text/csv",
    "tsv": "text/tab-separated-values",
    "turtle": "text/turtle",
    "ntriples": "application/n-triples",
    "nquads": "application/n-quads",
    "trig": "application/trig",
    "jsonld": JSON_LD,
}
_MOST_PARAMETERS = 1000
_QUERY_SHOWN_FIRST = "species"

public = routes(ANYONE, "SPARQL", QUERY)

Parameters = list[tuple[str, str]]


@public.get("/sparql", summary="Run a query, or get the service description")
@public.get("/sparql/", include_in_schema=False)
async def query_by_get(request: Request) -> Response:
    parameters = _decoded(request.scope["query_string"])
    asked = dict(parameters)
    if asked.keys() - {"format", "saved"}:
        return await _answer(request, parameters)
    return await anyio.to_thread.run_sync(_without_query, request, asked.get("saved", _QUERY_SHOWN_FIRST))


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


def _without_query(request: Request, saved: str) -> Response:
    if wanted_type(request) == "text/html":
        return editor(request, saved_query(saved).text)
    return represent(request, linked_data.service_description(service_of(request)))


async def _answer(request: Request, parameters: Parameters) -> Response:
    def all_of(wanted: str) -> tuple[str, ...]:
        return tuple(value for name, value in parameters if name == wanted and value)

    if all_of("update"):
        raise update_refused()
    if len(all_of("query")) != 1:
        raise HTTPException(400, "Give exactly one query.")
    (text,) = all_of("query")
    named = next(iter(all_of("format")), "")
    given = request.headers.get("accept", "*/*")
    accept = _BY_NAME.get(named) if given == "*/*" or "text/html" in given else given
    query = Query(
        text,
        table_type=negotiate(accept, RESULT_TYPES),
        graph_type=negotiate(accept, _GRAPH_TYPES),
        default_graphs=all_of("default-graph-uri"),
        named_graphs=all_of("named-graph-uri"),
        plan=_is_on("plan", all_of("plan"), default=True),
        explain=_is_on("explain", all_of("explain"), default=False),
    )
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


def _is_on(name: str, values: tuple[str, ...], default: bool) -> bool:
    if not set(values) <= {"on", "off"}:
        raise HTTPException(400, f"The parameter {name} is either on or off.")
    return values[-1] == "on" if values else default


def _decoded(encoded: bytes) -> Parameters:
    try:
        return parse_qsl(_text(encoded), keep_blank_values=True, errors="strict", max_num_fields=_MOST_PARAMETERS)
    except ValueError:
        raise HTTPException(
            400, f"The parameters are not UTF-8, or there are over {_MOST_PARAMETERS:,} of them."
        ) from None


def _text(body: bytes) -> str:
    try:
        return body.decode("utf-8-sig")
    except UnicodeDecodeError:
        raise HTTPException(400, "The query is not valid UTF-8.") from None
