"""Everything that has an IRI: the catalogue, sources, documents, shared things and terms."""

from http import HTTPStatus

from fastapi import Request, Response
from fastapi.responses import JSONResponse, RedirectResponse, StreamingResponse

from stook.hub import linked_data, sources
from stook.hub.linked_data import DUMP_TYPES, DumpFormat, web_link
from stook.model.addresses import key_of
from stook.model.errors import NotFoundError
from stook_api.access import ANYONE, routes
from stook_api.pages import page
from stook_api.routes.representation import cacheable, represent, wanted_type
from stook_api.site import local, reached_at, service_of

documents, public = routes(ANYONE, "Linked data"), routes(ANYONE, "Linked data")

_EXTENSIONS = {"nquads": "nq", "ntriples": "nt", "turtle": "ttl", "jsonld": "jsonld"}


@documents.get("/documents/{source}/{key:text}", summary="A record")
def document(request: Request, source: str, key: str) -> Response:
    return represent(request, linked_data.document(service_of(request), source, key_of(key)))


@public.get("/", include_in_schema=False)
@public.get("/catalog", summary="The catalogue of sources")
def catalog(request: Request) -> Response:
    service, media_type = service_of(request), wanted_type(request)
    found = linked_data.catalog(service, reached_at(request))
    if media_type != "text/html":
        return cacheable(request, found.serialised(media_type), media_type)
    federations = service.searcher().search("", {}, size=1).facets.get("federation", {})
    return page(
        request, "home.html", sources=sources.seen_by(service, None), federations=federations, jsonld=found.jsonld()
    )


@public.get("/sources/{source}", summary="A source, as a dataset")
def source(request: Request, source: str) -> Response:
    service, media_type = service_of(request), wanted_type(request)
    found = linked_data.dataset(service, source, reached_at(request))
    if media_type != "text/html":
        return cacheable(request, found.serialised(media_type), media_type)
    shown = next(each for each in sources.seen_by(service, None) if each.name == source)
    return page(request, "source.html", source=shown, licence_link=web_link(shown.licence or ""), jsonld=found.jsonld())


@public.get("/sources/{source}/dump", summary="All records of a source")
def dump(request: Request, source: str, format: DumpFormat = "nquads") -> StreamingResponse:
    pieces = linked_data.dump(service_of(request), source, format)
    headers = {"Content-Disposition": f'attachment; filename="{source}.{_EXTENSIONS[format]}"'}
    return StreamingResponse(pieces, headers=headers, media_type=DUMP_TYPES[format])


@public.get("/terms/{name:text}", summary="A term or concept that Stook defines")
def term(request: Request, name: str) -> Response:
    return represent(request, linked_data.term(service_of(request), name))


@public.get("/{kind}/{name:text}", summary="Something else that the hub describes, such as /taxa/Zea_mays")
def shared_thing(request: Request, kind: str, name: str) -> Response:
    service = service_of(request)
    try:
        return represent(request, linked_data.shared_thing(service, kind, name))
    except NotFoundError:
        paths = linked_data.successors(service, kind, name)
        if not paths:
            raise
    links = [local(request, f"/{path}") for path in paths]
    if len(links) > 1:
        return JSONResponse({"choices": links}, HTTPStatus.MULTIPLE_CHOICES)
    query = request.scope["query_string"].decode("latin-1")
    target = f"{links[0]}?{query}" if query else links[0]
    # A later submission may publish the old IRI again, so a client must not remember the redirect for good.
    return RedirectResponse(target, HTTPStatus.MOVED_PERMANENTLY, {"Cache-Control": "no-cache"})
