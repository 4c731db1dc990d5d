"""What the hub publishes, for everyone alike. All of it is read through the outsiders' view of the ledger."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil
from urllib.parse import quote

from stook.hub.service import Service
from stook.model.addresses import HUB, source_iri
from stook.model.errors import NotFoundError
from stook.model.namespaces import STOOK
from stook.output import dumps, moved_taxa, oai, resources
from stook.output.dumps import DUMP_TYPES, DumpFormat
from stook.output.readable import PropertyRow, ResourceView, web_link
from stook.output.resources import JSON_LD, RDF_TYPES, Resource
from stook.query.search.searching import Hit
from stook.storage.ledger import connection, duplicates, records, sources

__all__ = ["DUMP_TYPES", "JSON_LD", "RDF_TYPES", "DumpFormat", "Resource", "web_link"]

_SITEMAP_RECORDS = 10_000
_LINKING_RECORDS_SHOWN = 20


@dataclass(frozen=True)
class ResourcePage:
    view: ResourceView
    rows: list[PropertyRow]
    copies: list[tuple[str, str]]
    """The source and key of each record that describes the same work."""
    linking: list[Hit]
    linking_total: int


@dataclass(frozen=True)
class Sitemap:
    source: str
    number: int
    modified: str


def title(service: Service) -> str:
    with service.folder.viewing() as view:
        return connection.title(view)


def document(service: Service, source: str, key: str) -> Resource:
    with service.folder.viewing() as view:
        return resources.document(view, source, key)


def term(service: Service, name: str) -> Resource:
    with service.folder.viewing() as view:
        return resources.thing(view, STOOK + quote(name))


def shared_thing(service: Service, kind: str, name: str) -> Resource:
    with service.folder.viewing() as view:
        return resources.thing(view, f"{HUB}{quote(kind)}/{quote(name, safe='')}")


def successors(service: Service, kind: str, name: str) -> list[str]:
    """The paths of the things that have taken the place of one that the hub no longer describes."""
    if kind != "taxa":
        return []
    with service.folder.viewing() as view:
        return moved_taxa.successors(view, name)


def catalog(service: Service, reached_at: str) -> Resource:
    """Its links to downloads start with `reached_at`."""
    with service.folder.viewing() as view:
        return resources.with_downloads_at(resources.catalog(view), service.base_url, reached_at)


def dataset(service: Service, source: str, reached_at: str) -> Resource:
    with service.folder.viewing() as view:
        found = resources.thing(view, source_iri(sources.get(view, source).name))
    return resources.with_downloads_at(found, service.base_url, reached_at)


def dump(service: Service, source: str | None, format: DumpFormat) -> Iterator[bytes]:
    """A source that is not there is refused at once, and not when the first piece is asked for."""

    def pieces() -> Iterator[bytes]:
        with service.folder.viewing() as view:
            yield from dumps.dump(view, source, format)

    if source:
        with service.folder.viewing() as view:
            sources.get(view, source)
    return pieces()


def page_of(service: Service, resource: Resource, root: str) -> ResourcePage:
    base = service.base_url
    shown = ResourceView(resource, base, root)
    with service.folder.viewing() as view:
        rows = shown.rows(view)
        copies = [records.address(view, copy) for copy in duplicates.represented_by(view, resource.record or 0)]
    total, linking = service.searcher().linking_to(HUB + resource.iri.removeprefix(base), _LINKING_RECORDS_SHOWN)
    return ResourcePage(shown, rows, copies, linking, total)


def sitemaps(service: Service) -> list[Sitemap]:
    with service.folder.viewing() as view:
        return [
            Sitemap(source.name, number, source.modified)
            for source in sources.all_sources(view)
            for number in range(1, ceil(source.records / _SITEMAP_RECORDS) + 1)
        ]


def sitemap_entries(service: Service, source: str, number: int) -> list[tuple[str, str]]:
    """The key of each record in a sitemap, with the time of its last change."""
    start = (number - 1) * _SITEMAP_RECORDS
    with service.folder.viewing() as view:
        if not 0 <= start < sources.get(view, source).records:
            raise NotFoundError("The source has no such sitemap.")
        return records.dated_keys(view, source, start, _SITEMAP_RECORDS)


def oai_response(service: Service, parameters: list[tuple[str, str]]) -> str:
    with service.folder.viewing() as view:
        return oai.respond(view, parameters, service.settings, service.limits)
