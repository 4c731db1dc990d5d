"""Everything that has an IRI: the catalogue, sources, documents, shared things and terms."""

from http import HTTPStatus
from typing import Annotated

import anyio
from fastapi import Query, Request, Response
from fastapi.responses import JSONResponse, RedirectResponse

from stook.hub import linked_data, pages
from stook.hub.downloads import TableFormat
from stook.hub.linked_data import DUMP_TYPES, RDF_TYPES, DumpFormat, Resource
from stook.model.addresses import key_of
from stook.model.errors import NotFoundError
from stook_api.access import ANYONE, routes
from stook_api.pages import page
from stook_api.routes import downloads
from stook_api.routes.representation import cacheable, page_number, represent, statements, wanted_type, wants_statements
from stook_api.site import local, reached_at, service_of

documents, public = routes(ANYONE, "Linked data"), routes(ANYONE, "Linked data")

_SMALL_RECORD_CHARACTERS = 100_000
# The ledger numbers its records with signed integers of 64 bits.
_RecordNumber = Annotated[int, Query(ge=0, lt=2**63 - 1)]


@documents.get("/documents/{source}/{key:text}", summary="A record")
async def document(request: Request, source: str, key: str) -> Response:
    found = linked_data.document(service_of(request), source, key_of(key))
    # To hand a small record's data to a thread would take longer than to write it out here.
    if len(found.triples) < _SMALL_RECORD_CHARACTERS and wanted_type(request, is_record=True) in RDF_TYPES:
        return represent(request, found)
    return await anyio.to_thread.run_sync(represent, request, found)


@public.get("/", include_in_schema=False)
@public.get("/catalog", summary="The catalogue of sources")
def catalog(request: Request) -> Response:
    service, media_type = service_of(request), wanted_type(request)
    found = linked_data.catalog(service, reached_at(request))
    if media_type != "text/html":
        return cacheable(request, found.serialised(media_type), media_type)
    home = pages.home(service, page_number(request), local(request, ""))
    return page(request, "home.html", home=home, jsonld=found.jsonld())


@public.get("/sources/{source}", summary="A source, as a dataset")
def source(request: Request, source: str) -> Response:
    service, media_type = service_of(request), wanted_type(request)
    found = linked_data.dataset(service, source, reached_at(request), with_partitions=media_type != "text/html")
    if media_type == "text/html":
        response = _source_page(request, source, found)
    else:
        response = cacheable(request, found.serialised(media_type), media_type)
    here = local(request, f"/sources/{source}")
    items = [(f"{here}/dump?format={name}", f'rel="item"; type="{kind}"') for name, kind in DUMP_TYPES.items()]
    response.headers["Link"] = pages.signposts(found, local(request, ""), here, items)
    return response


def _source_page(request: Request, name: str, dataset: Resource) -> Response:
    if wants_statements(request):
        return statements(request, dataset)
    shown = pages.source_page(service_of(request), name, dataset, local(request, ""))
    return page(request, "source.html", shown=shown, listing=dataset.listing, jsonld=dataset.jsonld())


@public.get("/sources/{source}/dump", summary="All records of a source")
def dump(request: Request, source: str, format: DumpFormat | TableFormat | None = None) -> Response:
    return downloads.respond(request, source, format)


@public.get("/records-of/{kind}/{name:text}", summary="The records of a source or a shared thing, in pages")
def records_of(request: Request, kind: str, name: str, after: _RecordNumber = 0) -> Response:
    service, media_type = service_of(request), wanted_type(request)
    if media_type == "text/html":
        listing, records = pages.listing_page(service, kind, name, after, local(request, ""))
        response = page(request, "records.html", listing=listing, records=records)
    else:
        listing = linked_data.listing(service, kind, name, after)
        response = cacheable(request, listing.resource(service.base_url).serialised(media_type), media_type)
    paths = {"up": listing.owner_path, "first": listing.path, "next": listing.next_path}
    links = (f'<{local(request, "/")}{path}>; rel="{relation}"' for relation, path in paths.items() if path)
    response.headers["Link"] = ", ".join(links)
    return response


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
