"""What the hub publishes, for everyone alike. All of it is read through the outsiders' view of the ledger."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from math import ceil
from urllib.parse import quote

from stook.hub.service import Service
from stook.model.addresses import HUB, key_of
from stook.model.errors import NotFoundError
from stook.model.namespaces import STOOK
from stook.output import dumps, endpoint, listings, moved_taxa, oai, resources
from stook.output.coasts import coasts
from stook.output.dumps import DUMP_TYPES, DumpFormat
from stook.output.listings import RecordListing
from stook.output.readable.values import web_link
from stook.output.resources import JSON_LD, RDF_TYPES, Resource
from stook.storage.ledger import connection, records, sources

__all__ = ["DUMP_TYPES", "JSON_LD", "RDF_TYPES", "DumpFormat", "RecordListing", "Resource", "coasts", "web_link"]

_SITEMAP_RECORDS = 10_000


@dataclass(frozen=True)
class SourceDump:
    digest: str
    """It changes whenever the content does."""
    pieces: Generator[bytes, None, None]
    """It holds a view of the ledger until it ends or is closed."""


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
        return resources.thing(view, _thing_iri(kind, name))


def listing(service: Service, kind: str, name: str, after: int, size: int | None = None) -> RecordListing:
    """A page of the records of a source, or of those that link to a record or to a shared thing."""
    searcher, size = service.searcher(), size or listings.RECORDS_PER_PAGE
    with service.folder.viewing() as view:
        if kind == "sources":
            return listings.of_source(view, searcher, name, after, size)
        if kind == "documents":
            source, _, key = name.partition("/")
            return listings.of_record(view, searcher, (source, key_of(key)), after, size)
        return listings.of_thing(view, searcher, _thing_iri(kind, name), after, size)


def _thing_iri(kind: str, name: str) -> str:
    return f"{HUB}{quote(kind)}/{quote(name, safe='')}"


def service_description(service: Service) -> Resource:
    with service.folder.viewing() as view:
        return endpoint.service_description(connection.setting(view, "base_url"), view)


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


def dataset(service: Service, source: str, reached_at: str, with_partitions: bool = True) -> Resource:
    with service.folder.viewing() as view:
        found = resources.dataset(view, source, with_partitions)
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


def download(service: Service, source: str, format: DumpFormat) -> SourceDump:
    """A source's dump. The digest and the pieces come from one state of the hub."""

    def digest_and_pieces() -> Generator[bytes, None, None]:
        with service.folder.viewing() as view:
            yield dumps.digest(view, source, format).encode()
            yield from dumps.dump(view, source, format)

    pieces = digest_and_pieces()
    return SourceDump(next(pieces).decode(), pieces)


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
