"""The ARK resolver."""

from collections.abc import Iterator
from urllib.parse import quote

from fastapi import Request, Response
from fastapi.responses import JSONResponse, PlainTextResponse, RedirectResponse, StreamingResponse

from stook.addresses import document_iri
from stook.geome import arks, datasets
from stook.geome.resolver import resolve
from stook.geome.splitting import document_key
from stook_api.access import ANYONE, routes, visitor_of
from stook_api.negotiation import wants_page
from stook_api.pages import page
from stook_api.site import local
from stook_api.viewing import own_view

public = routes(ANYONE, "ARKs")

_UNCACHED = {"Cache-Control": "no-store"}


@public.get("/.well-known/ark", include_in_schema=False)
def resolver_path(request: Request) -> Response:
    return PlainTextResponse(local(request, "/\n"))


@public.get("/ark:{name:path}", summary="Resolve an ARK; with ?info, describe it; with ?file=, give a dataset's file")
@public.get("/ARK:{name:path}", include_in_schema=False)
def ark(request: Request, name: str, file: str = "") -> Response:
    with own_view(request) as ledger:
        found = resolve(ledger, f"ark:{name}", visitor_of(request).account)
        files = datasets.file_names(ledger, found.ark)

    def content() -> Iterator[bytes]:
        with own_view(request) as ledger:
            yield from datasets.file_content(ledger, found.ark, file)

    if file:
        if file not in files:
            raise arks.unknown()
        headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(file, safe='')}", **_UNCACHED}
        return StreamingResponse(content(), headers=headers, media_type="application/octet-stream")
    here, source = local(request, "/"), found.expedition.source
    own = document_iri(source, document_key(found.ark.entity, found.local), here) if found.record else ""
    own = "" if found.context.is_private else own
    if not request.query_params.keys() & {"info", "?"} and (target := found.forwarded_to or own):
        return RedirectResponse(target, 302, _UNCACHED)
    links = {each: f"{here}{found.ark.name}?file={quote(each, safe='')}" for each in files}
    withheld = found.ark.kind == "dataset" and not files
    if wants_page(request):
        shown = None if found.context.is_private else own or f"{here}sources/{source}"
        return page(request, "ark.html", about=found.metadata(), files=links, shown=shown, withheld=withheld)
    return JSONResponse(found.metadata() | {"files": links}, headers=_UNCACHED)
