"""A resource in the format that a request asks for: RDF with an ETag, or a page."""

import hashlib
from functools import partial

import anyio
from fastapi import HTTPException, Request, Response

from stook.addresses import HUB
from stook.ledger import duplicates, records
from stook.output.resources import RDF_TYPES, Resource
from stook_api.negotiation import negotiate
from stook_api.pages import STATIC, page
from stook_api.pages.resources import ResourceView
from stook_api.site import local, service_of
from stook_api.viewing import public_view

_OFFERED = (*RDF_TYPES, "text/html")
_BY_NAME = dict(zip(("jsonld", "turtle", "ntriples", "rdfxml", "html"), _OFFERED, strict=True))
_LINKED_RECORDS = 20


def wanted_type(request: Request) -> str:
    named = request.query_params.get("format") if request.scope["query_string"] else None
    media_type = _BY_NAME.get(named) if named else negotiate(request.headers.get("accept"), _OFFERED)
    if media_type is None:
        raise HTTPException(406, f"This resource comes as {', '.join(_BY_NAME if named else _OFFERED)}.")
    return media_type


async def represent(request: Request, resource: Resource) -> Response:
    media_type = wanted_type(request)
    if media_type == "text/html":
        return await anyio.to_thread.run_sync(partial(_page, request, resource))
    return cacheable(request, resource.serialised(media_type), media_type)


def cacheable(request: Request, body: bytes, media_type: str) -> Response:
    etag = f'"{hashlib.sha256(body).hexdigest()[:32]}"'
    headers = {"ETag": etag, "Vary": "Accept", "Cache-Control": "no-cache"}
    held = [tag.strip().removeprefix("W/") for tag in request.headers.get("if-none-match", "").split(",")]
    if etag in held or "*" in held:
        return Response(status_code=304, headers=headers)
    return Response(body, headers=headers, media_type=media_type)


def _page(request: Request, resource: Resource) -> Response:
    service = service_of(request)
    base, root = service.base_url, local(request, "")
    with public_view(request) as ledger:
        view = ResourceView(ledger, resource, base, root)
        copies = [records.address(ledger, copy) for copy in duplicates.represented_by(ledger, resource.record or 0)]
    path = resource.iri.removeprefix(base)
    total, linked = service.searcher().linking_to(HUB + path, _LINKED_RECORDS)
    here = f"{root}/{path}" if path != resource.iri else local(request, request.url.path)
    response = page(
        request,
        "resource.html",
        view=view,
        here=here,
        jsonld=resource.jsonld(),
        linked=linked,
        linked_total=total,
        copies=copies,
        has_coastline=(STATIC / "vendor/land.svg").exists(),
    )
    response.headers["Link"] = view.signposts(here)
    return response
