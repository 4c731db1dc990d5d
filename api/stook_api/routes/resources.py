"""Everything that has an IRI: the catalogue, sources, documents, shared things and terms."""

from collections.abc import Iterator
from urllib.parse import quote

from fastapi import Request, Response
from fastapi.responses import StreamingResponse

from stook.addresses import HUB, key_of, source_iri
from stook.ledger import sources
from stook.namespaces import STOOK
from stook.output import dumps, resources
from stook.output.resources import Resource
from stook.overview import overview
from stook_api.access import ANYONE, routes
from stook_api.pages import page
from stook_api.pages.resources import web_link
from stook_api.routes.representation import cacheable, represent, wanted_type
from stook_api.site import reached_at, service_of
from stook_api.viewing import public_view

documents, public = routes(ANYONE, "Linked data"), routes(ANYONE, "Linked data")

_EXTENSIONS = {"nquads": "nq", "ntriples": "nt", "turtle": "ttl", "jsonld": "jsonld"}


@documents.get("/documents/{source}/{key:text}", summary="A record")
async def document(request: Request, source: str, key: str) -> Response:
    with public_view(request) as ledger:
        found = resources.document(ledger, source, key_of(key))
    return await represent(request, found)


@public.get("/", include_in_schema=False)
@public.get("/catalog", summary="The catalogue of sources")
def catalog(request: Request) -> Response:
    service, media_type = service_of(request), wanted_type(request)
    with public_view(request) as ledger:
        found = _with_working_links(request, resources.catalog(ledger))
    if media_type != "text/html":
        return cacheable(request, found.serialised(media_type), media_type)
    federations = service.searcher().search("", {}, size=1).facets.get("federation", {})
    return page(request, "home.html", sources=overview(service.folder), federations=federations, jsonld=found.jsonld())


@public.get("/sources/{source}", summary="A source, as a dataset")
def source(request: Request, source: str) -> Response:
    service, media_type = service_of(request), wanted_type(request)
    with public_view(request) as ledger:
        found = _with_working_links(request, resources.thing(ledger, source_iri(sources.get(ledger, source).name)))
    if media_type != "text/html":
        return cacheable(request, found.serialised(media_type), media_type)
    shown = next(each for each in overview(service.folder) if each.name == source)
    return page(request, "source.html", source=shown, licence_link=web_link(shown.licence or ""), jsonld=found.jsonld())


@public.get("/sources/{source}/dump", summary="All records of a source")
def dump(request: Request, source: str, format: dumps.DumpFormat = "nquads") -> StreamingResponse:
    with public_view(request) as ledger:
        name = sources.get(ledger, source).name

    def pieces() -> Iterator[bytes]:
        with public_view(request) as ledger:
            yield from dumps.dump(ledger, name, format)

    headers = {"Content-Disposition": f'attachment; filename="{name}.{_EXTENSIONS[format]}"'}
    return StreamingResponse(pieces(), headers=headers, media_type=dumps.DUMP_TYPES[format])


@public.get("/terms/{name:text}", summary="A term or concept that Stook defines")
async def term(request: Request, name: str) -> Response:
    with public_view(request) as ledger:
        found = resources.thing(ledger, STOOK + quote(name))
    return await represent(request, found)


@public.get("/{kind}/{name:text}", summary="Something else that the hub describes, such as /taxa/Zea_mays")
async def shared_thing(request: Request, kind: str, name: str) -> Response:
    with public_view(request) as ledger:
        found = resources.thing(ledger, f"{HUB}{quote(kind)}/{quote(name, safe='')}")
    return await represent(request, found)


def _with_working_links(request: Request, resource: Resource) -> Resource:
    return resources.with_downloads_at(resource, service_of(request).base_url, reached_at(request))
