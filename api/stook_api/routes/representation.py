"""A resource in the format that a request asks for: RDF with an ETag, or a page."""

import hashlib

from fastapi import HTTPException, Request, Response

from stook.hub import linked_data
from stook.hub.linked_data import RDF_TYPES, Resource
from stook_api.negotiation import negotiate
from stook_api.pages import page
from stook_api.site import local, service_of

_OFFERED = (*RDF_TYPES, "text/html")
_BY_NAME = dict(zip(("jsonld", "turtle", "ntriples", "rdfxml", "html"), _OFFERED, strict=True))
_ETAG_DIGITS = 32


def wanted_type(request: Request) -> str:
    named = request.query_params.get("format") if request.scope["query_string"] else None
    media_type = _BY_NAME.get(named) if named else negotiate(request.headers.get("accept"), _OFFERED)
    if media_type is None:
        raise HTTPException(406, f"This resource comes as {', '.join(_BY_NAME if named else _OFFERED)}.")
    return media_type


def represent(request: Request, resource: Resource) -> Response:
    media_type = wanted_type(request)
    if media_type == "text/html":
        return _page(request, resource)
    response = cacheable(request, resource.serialised(media_type), media_type)
    if resource.listing:
        response.headers["Link"] = f'<{local(request, "/")}{resource.listing}>; rel="contents"'
    return response


def cacheable(request: Request, body: bytes, media_type: str) -> Response:
    etag = etag_of(hashlib.sha256(body).hexdigest())
    headers = {"ETag": etag, "Vary": "Accept", "Cache-Control": "no-cache"}
    if is_held(request, etag):
        return Response(status_code=304, headers=headers)
    return Response(body, headers=headers, media_type=media_type)


def etag_of(digest: str, variant: str = "") -> str:
    return f'"{digest[:_ETAG_DIGITS]}{variant}"'


def is_held(request: Request, etag: str) -> bool:
    """Whether the client says that it has this representation already."""
    held = [tag.strip().removeprefix("W/") for tag in request.headers.get("if-none-match", "").split(",")]
    return etag in held or "*" in held


def _page(request: Request, resource: Resource) -> Response:
    service, root = service_of(request), local(request, "")
    shown = linked_data.page_of(service, resource, root)
    path = resource.iri.removeprefix(service.base_url)
    here = f"{root}/{path}" if path != resource.iri else local(request, request.url.path)
    response = page(
        request,
        "resource.html",
        view=shown.view,
        properties=shown.rows,
        here=here,
        jsonld=resource.jsonld(),
        linked=shown.linking,
        linked_total=shown.linking_total,
        listing=resource.listing,
        copies=shown.copies,
    )
    response.headers["Link"] = shown.view.signposts(here)
    return response
