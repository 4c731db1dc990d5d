"""Everything that has an IRI: the catalogue, sources, documents, shared things and terms."""

from collections.abc import Iterator
from urllib.parse import quote

from fastapi import APIRouter, Request, Response
from fastapi.responses import StreamingResponse

from stook.addresses import DEFAULT_BASE_URL, HUB, key_of, source_iri
from stook.ledger import sources
from stook.namespaces import STOOK
from stook.output import dumps, resources
from stook.output.resources import Resource
from stook_api.routes import service_of
from stook_api.routes.representation import represent

router = APIRouter(tags=["Linked data"])

_EXTENSIONS = {"nquads": "nq", "ntriples": "nt", "turtle": "ttl", "jsonld": "jsonld"}


@router.get("/documents/{source}/{key:text}", summary="A record")
async def document(request: Request, source: str, key: str) -> Response:
    with service_of(request).folder.reading() as ledger:
        found = resources.document(ledger, source, key_of(key))
    return represent(request, found)


@router.get("/", include_in_schema=False)
@router.get("/catalog", summary="The catalogue of sources")
def catalog(request: Request) -> Response:
    with service_of(request).folder.reading() as ledger:
        found = resources.catalog(ledger)
    return represent(request, _with_working_links(request, found))


@router.get("/sources/{source}", summary="A source, as a dataset")
def source(request: Request, source: str) -> Response:
    with service_of(request).folder.reading() as ledger:
        found = resources.thing(ledger, source_iri(sources.get(ledger, source).name))
    return represent(request, _with_working_links(request, found))


@router.get("/sources/{source}/dump", summary="All records of a source")
def dump(request: Request, source: str, format: dumps.DumpFormat = "nquads") -> StreamingResponse:
    folder = service_of(request).folder
    with folder.reading() as ledger:
        name = sources.get(ledger, source).name

    def pieces() -> Iterator[bytes]:
        with folder.reading() as ledger:
            yield from dumps.dump(ledger, name, format)

    headers = {"Content-Disposition": f'attachment; filename="{name}.{_EXTENSIONS[format]}"'}
    return StreamingResponse(pieces(), headers=headers, media_type=dumps.DUMP_TYPES[format])


@router.get("/terms/{name:text}", summary="A term or concept that Stook defines")
def term(request: Request, name: str) -> Response:
    with service_of(request).folder.reading() as ledger:
        return represent(request, resources.thing(ledger, STOOK + quote(name)))


@router.get("/{kind}/{name:text}", summary="A thing that records share, such as /taxa/Zea_mays")
def shared_thing(request: Request, kind: str, name: str) -> Response:
    with service_of(request).folder.reading() as ledger:
        return represent(request, resources.thing(ledger, f"{HUB}{quote(kind)}/{quote(name, safe='')}"))


def _with_working_links(request: Request, resource: Resource) -> Resource:
    if service_of(request).base_url != DEFAULT_BASE_URL:
        return resource
    return resources.with_downloads_at(resource, DEFAULT_BASE_URL, quote(str(request.base_url), safe=":/[]"))
