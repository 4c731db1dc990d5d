"""Search, as JSON, as a page, or as a table."""

import os
from dataclasses import replace
from functools import partial
from typing import Literal
from urllib.parse import quote

import anyio
import orjson
from fastapi import Request, Response
from fastapi.responses import RedirectResponse, StreamingResponse

from stook.hub.pages import without_unknown
from stook.hub.queries import SEARCHABLE_FIELDS, SORTS, Results, Searcher, hits_as_csv, hits_as_table
from stook_api.access import ANYONE, routes
from stook_api.negotiation import negotiate
from stook_api.pages import page as render
from stook_api.routes.downloads import respond_with
from stook_api.routes.search_parameters import OPTIONS, AskedSearch, asked_search
from stook_api.site import service_of

public = routes(ANYONE, "Search")

_Format = Literal["json", "html", "csv", "xlsx"]
_FORMATS: dict[str, _Format] = {"application/json": "json", "text/html": "html", "text/csv": "csv"}
_MOST_HITS = 1000
_MOST_HITS_ON_A_PAGE = 50
_VALUES_ON_A_PAGE = 120
# More threads than cores only take the interpreter's lock from one another.
_SEARCHING = anyio.CapacityLimiter(max(os.cpu_count() or 1, 2))
_DESCRIBED_OPTIONS = [
    {"name": name, "in": "query", "required": False, "description": description, "schema": {"type": "string"}}
    for name, description in OPTIONS.items()
]


@public.get(
    "/search",
    summary="Search all records; any facet's name is a filter, as in &taxon=Zea+mays&year=1970..1980",
    openapi_extra={"parameters": _DESCRIBED_OPTIONS},
)
async def search(
    request: Request, q: str = "", page: int = 1, size: int = 20, format: _Format | None = None
) -> Response:
    answer = partial(_answer, request, page=page, size=size, format=format)
    return await anyio.to_thread.run_sync(answer, limiter=_SEARCHING)


def _answer(request: Request, page: int, size: int, format: _Format | None) -> Response:
    searcher = service_of(request).searcher()
    asked = asked_search(request, searcher)
    match format or _FORMATS[negotiate(request.headers.get("accept"), tuple(_FORMATS)) or "application/json"]:
        case "json":
            results = _results(searcher, asked, page, min(size, _MOST_HITS), asked.chose("points", "true", "false"))
            return Response(orjson.dumps(results), media_type="application/json", headers={"Vary": "Accept"})
        case "html":
            return _page(request, searcher, asked, page, min(size, _MOST_HITS_ON_A_PAGE))
        case table_format:
            response = _table(request, searcher, asked, table_format)
            if asked.unknown:
                response.headers["Unknown-Parameters"] = ", ".join(map(quote, asked.unknown))
            return response


def _results(searcher: Searcher, asked: AskedSearch, page: int, size: int, points: bool) -> Results:
    facet = asked.options.get("facet")
    results = searcher.search(asked.text, asked.filters, page, size, sort=asked.sort, facet=facet, points=points)
    return replace(results, unknown=asked.unknown) if asked.unknown else results


def _page(request: Request, searcher: Searcher, asked: AskedSearch, page: int, size: int) -> Response:
    if asked.is_from_form:
        return RedirectResponse(asked.link(), 303)
    if facet := asked.options.get("facet"):
        results = without_unknown(_results(searcher, asked, 1, 1, points=False), asked.filters)
        view = {"facet": facet, "page": max(page, 1), "size": _VALUES_ON_A_PAGE}
        return render(request, "search_values.html", asked=asked, results=results, **view)
    results = without_unknown(_results(searcher, asked, page, size, points=page == 1), asked.filters)
    sorts = [] if "sort" in searcher.facet_names else SORTS
    return render(request, "search.html", asked=asked, results=results, sorts=sorts, fields=SEARCHABLE_FIELDS)


def _table(request: Request, searcher: Searcher, asked: AskedSearch, format: Literal["csv", "xlsx"]) -> Response:
    hits = searcher.every(asked.text, asked.filters, asked.sort)
    if asked.chose("columns", "profile", "facets") or format == "xlsx":
        return respond_with(hits_as_table(service_of(request), hits, format))
    headers = {"Content-Disposition": 'attachment; filename="search.csv"'}
    return StreamingResponse(hits_as_csv(hits, searcher.facet_names), headers=headers, media_type="text/csv")
