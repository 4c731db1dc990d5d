"""A resource in the format that a request asks for, with an ETag."""

import hashlib

from fastapi import HTTPException, Request, Response

from stook.output.resources import RDF_TYPES, Resource
from stook_api.negotiation import negotiate

_BY_NAME = dict(zip(("jsonld", "turtle", "ntriples", "rdfxml"), RDF_TYPES, strict=True))


def represent(request: Request, resource: Resource) -> Response:
    named = request.query_params.get("format")
    media_type = _BY_NAME.get(named) if named else negotiate(request.headers.get("accept"), RDF_TYPES)
    if media_type is None:
        choices = ", ".join(_BY_NAME if named else RDF_TYPES)
        raise HTTPException(406, f"This resource comes as {choices}.")
    return cacheable(request, resource.serialised(media_type), media_type)


def cacheable(request: Request, body: bytes, media_type: str) -> Response:
    etag = f'"{hashlib.sha256(body).hexdigest()[:32]}"'
    headers = {"ETag": etag, "Vary": "Accept", "Cache-Control": "no-cache"}
    held = [tag.strip().removeprefix("W/") for tag in request.headers.get("if-none-match", "").split(",")]
    if etag in held or "*" in held:
        return Response(status_code=304, headers=headers)
    return Response(body, headers=headers, media_type=media_type)
