"""Search, as JSON, as a page, or as CSV."""

import os
from functools import partial
from typing import Literal
from urllib.parse import urlencode

import anyio
import orjson
from fastapi import Request, Response
from fastapi.responses import StreamingResponse

from stook.hub.queries import Filters, hits_as_csv
from stook_api.access import ANYONE, routes
from stook_api.negotiation import negotiate
from stook_api.pages import page as render
from stook_api.site import local, service_of

public = routes(ANYONE, "Search")

_FORMATS = {"application/json": "json", "text/html": "html", "text/csv": "csv"}
_LARGEST_PAGE = 1000
_MOST_VALUES_OF_A_FILTER = 50
# More threads than cores only take the interpreter's lock from one another.
_SEARCHING = anyio.CapacityLimiter(max(os.cpu_count() or 1, 2))


@public.get("/search", summary="Search all records; any facet's name is a filter, as in &taxon=Zea+mays")
async def search(
    request: Request, q: str = "", page: int = 1, size: int = 20, format: Literal["json", "html", "csv"] | None = None
) -> Response:
    answer = partial(_answer, request, q, page=page, size=size, format=format)
    return await anyio.to_thread.run_sync(answer, limiter=_SEARCHING)


def _answer(request: Request, q: str, page: int, size: int, format: str | None) -> Response:
    searcher = service_of(request).searcher()
    asked = request.query_params
    filters = {
        name: asked.getlist(name)[:_MOST_VALUES_OF_A_FILTER] for name in searcher.filter_names if asked.get(name)
    }
    accepted = negotiate(request.headers.get("accept"), tuple(_FORMATS)) or "application/json"
    kind = format or _FORMATS[accepted]
    if kind == "csv":
        headers = {"Content-Disposition": 'attachment; filename="search.csv"'}
        return StreamingResponse(
            hits_as_csv(searcher.every(q, filters), searcher.facet_names), headers=headers, media_type="text/csv"
        )
    results = searcher.search(q, filters, page, min(size, _LARGEST_PAGE))
    if kind == "json":
        return Response(orjson.dumps(results), media_type="application/json", headers={"Vary": "Accept"})
    return render(
        request, "search.html", q=q, results=results, filters=filters, link=partial(_link, request, q, filters)
    )


def _link(request: Request, q: str, filters: Filters, toggle: tuple[str, str] | None = None, **more: object) -> str:
    """A link to the same search, with the filter `toggle` switched on or off."""
    pairs = [(name, value) for name, values in filters.items() for value in values]
    if toggle:
        pairs = [pair for pair in pairs if pair != toggle] if toggle in pairs else [*pairs, toggle]
    return local(request, "/search?" + urlencode([("q", q), *pairs, *more.items()]))
