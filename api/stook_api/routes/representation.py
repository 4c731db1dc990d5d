"""A resource in the format that a request asks for: RDF or a citation with an ETag, or a page."""

import hashlib
import re

from fastapi import HTTPException, Request, Response

from stook.hub import pages
from stook.hub.linked_data import RDF_TYPES, Resource
from stook.hub.pages import BIBTEX, RIS
from stook_api.negotiation import negotiate
from stook_api.pages import page
from stook_api.site import local, service_of

_BY_NAME = dict(zip(("jsonld", "turtle", "ntriples", "rdfxml", "html"), (*RDF_TYPES, "text/html"), strict=True))
_OF_A_RECORD = _BY_NAME | {"ris": RIS, "bibtex": BIBTEX}
_ETAG_DIGITS = 32
_PAGE_NUMBER = re.compile("[1-9][0-9]{0,8}")


def wanted_type(request: Request, is_record: bool = False) -> str:
    by_name = _OF_A_RECORD if is_record else _BY_NAME
    offered = tuple(by_name.values())
    named = request.query_params.get("format") if request.scope["query_string"] else None
    media_type = by_name.get(named) if named else negotiate(request.headers.get("accept"), offered)
    if media_type is None:
        raise HTTPException(406, f"This resource comes as {', '.join(by_name if named else offered)}.")
    return media_type


def represent(request: Request, resource: Resource) -> Response:
    media_type = wanted_type(request, is_record=resource.record is not None)
    if media_type == "text/html":
        return statements(request, resource) if wants_statements(request) else _page(request, resource)
    if media_type in (RIS, BIBTEX):
        return _citation(request, resource, media_type)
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


def page_number(request: Request) -> int:
    """It is read only for pages, so a program that asks for data is never refused for it."""
    written = request.query_params.get("page", "1")
    if not _PAGE_NUMBER.fullmatch(written):
        raise HTTPException(400, "Pages are counted from 1.")
    return int(written)


def wants_statements(request: Request) -> bool:
    return request.query_params.get("view") == "statements"


def statements(request: Request, resource: Resource) -> Response:
    chosen, root = request.query_params.get("property"), local(request, "")
    listed = pages.statements_of(service_of(request), resource, root, chosen, page_number(request))
    return page(request, "statements.html", listed=listed, chosen=chosen, here=_path_of(request, resource))


def _page(request: Request, resource: Resource) -> Response:
    root = local(request, "")
    shown = pages.page_of(service_of(request), resource, root)
    response = page(request, "resource.html", shown=shown, resource=resource, jsonld=resource.jsonld())
    response.headers["Link"] = pages.signposts(resource, root, _path_of(request, resource))
    return response


def _citation(request: Request, resource: Resource, media_type: str) -> Response:
    name, text = pages.citation_file(service_of(request), resource, media_type)
    response = cacheable(request, text.encode(), f"{media_type}; charset=utf-8")
    response.headers["Content-Disposition"] = f'attachment; filename="{name}"'
    return response


def _path_of(request: Request, resource: Resource) -> str:
    path = resource.iri.removeprefix(service_of(request).base_url)
    return local(request, f"/{path}" if path != resource.iri else request.url.path)
