"""The ARK resolver."""

from urllib.parse import quote

from fastapi import Request, Response
from fastapi.responses import JSONResponse, PlainTextResponse, RedirectResponse, StreamingResponse

from stook.hub.geome import expeditions
from stook.model.addresses import document_iri
from stook_api.access import ANYONE, any_account, routes
from stook_api.negotiation import wants_page
from stook_api.pages import page
from stook_api.site import local, service_of

public = routes(ANYONE, "ARKs")

_UNCACHED = {"Cache-Control": "no-store"}


@public.get("/.well-known/ark", include_in_schema=False)
def resolver_path(request: Request) -> Response:
    return PlainTextResponse(local(request, "/\n"))


@public.get("/ark:{name:path}", summary="Resolve an ARK; with ?info, describe it; with ?file=, give a dataset's file")
@public.get("/ARK:{name:path}", include_in_schema=False)
def ark(request: Request, name: str, file: str = "") -> Response:
    service, account = service_of(request), any_account(request)
    found = expeditions.resolve(service, account, f"ark:{name}")
    if file:
        content = expeditions.file_content(service, account, found.ark, file)
        headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(file, safe='')}", **_UNCACHED}
        return StreamingResponse(content, headers=headers, media_type="application/octet-stream")
    here, source, is_public = local(request, "/"), found.expedition.source, not found.context.is_private
    record_page = document_iri(source, found.document_key, here) if is_public and found.document_key else None
    if not request.query_params.keys() & {"info", "?"} and (target := found.forwarded_to or record_page):
        return RedirectResponse(target, 302, _UNCACHED)
    files = expeditions.file_names(service, account, found.ark)
    links = {each: f"{here}{found.ark.name}?file={quote(each, safe='')}" for each in files}
    if not wants_page(request):
        return JSONResponse(found.metadata() | {"files": links}, headers=_UNCACHED)
    in_project = f"{here}projects/{found.context.project.code}"
    if is_public:
        shown = record_page or f"{here}sources/{source}"
    elif found.record:
        shown = f"{in_project}/records/{quote(found.ark.name + found.local)}"
    else:
        shown = f"{in_project}/expeditions/{found.expedition.code}"
    withheld = found.ark.kind == "dataset" and not files
    return page(request, "ark.html", about=found.metadata(), files=links, shown=shown, withheld=withheld)
