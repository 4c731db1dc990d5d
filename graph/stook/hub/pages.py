"""What the pages of records, things and sources show. `root` is the path under which the hub is served."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice

from stook.hub import linked_data
from stook.hub.overview import Source, overview
from stook.hub.service import Service
from stook.model.addresses import HUB, document_iri
from stook.model.errors import NotFoundError
from stook.output import listings
from stook.output.listings import RecordListing
from stook.output.readable.citation_formats import BIBTEX, RIS, as_bibtex, as_line, as_ris, key_of_citation
from stook.output.readable.citations import citation_of
from stook.output.readable.neighbourhood import Neighbourhood
from stook.output.readable.overview import FacetCounts, RecordOverview, facet_counts, overview_of, without_unknown
from stook.output.readable.page import ReadablePage, listed, readable_page
from stook.output.readable.rows import RowWriter
from stook.output.readable.signposts import signposts
from stook.output.readable.statements import StatementPage, statement_page
from stook.output.readable.values import ShownValue, ValueNamer, in_words, licence_name, web_link
from stook.output.resources import Resource
from stook.output.tables.occurrences import may_have_occurrences, occurrences
from stook.pipeline.publish.listing_links import listing_path
from stook.query.search.filters import ABOUT
from stook.query.search.searching import Hit
from stook.storage.kept_profiles import profile_of
from stook.storage.ledger import duplicates, records
from stook.storage.ledger.records import Held
from stook.storage.ledger.views import View

__all__ = ["BIBTEX", "RIS", "in_words", "signposts", "without_unknown"]

_RECORDS_SHOWN = 20
_FIRST_RECORDS = 10
_FACETS_AT_HOME = ("taxon", "country", "type")
_SOURCES_IN_A_PAGE = 48
_BYTES_FOR_A_LISTING = 250_000
_RECORDS_TRIED_FOR_AN_ARCHIVE = 200


@dataclass(frozen=True)
class LinkingRecords:
    total: int
    records: list[ShownValue]
    path: str | None
    """That of the list of them all, if these are not all."""


@dataclass(frozen=True)
class ResourcePage:
    readable: ReadablePage
    citation: str
    copies: list[ShownValue]
    """The other records that describe the same work."""
    linking: LinkingRecords | None
    overview: RecordOverview | None
    is_shortened: bool


@dataclass(frozen=True)
class SourcePage:
    source: Source
    profile_title: str
    licence: ShownValue | None
    homepage: str | None
    has_archive: bool
    overview: RecordOverview


@dataclass(frozen=True)
class HomePage:
    record_count: int
    source_count: int
    sources: list[tuple[Source, str]]
    """Those of this page, the largest first, each with the title of its profile."""
    number: int
    has_next: bool
    federations: dict[str, int]
    facets: list[FacetCounts]


def home(service: Service, number: int, root: str) -> HomePage:
    start, end = (number - 1) * _SOURCES_IN_A_PAGE, number * _SOURCES_IN_A_PAGE
    everything = service.searcher().search("", {}, size=1)
    with service.folder.viewing() as view:
        public = sorted(overview(service.folder, view), key=lambda source: (-source.records, source.name))
        shown = [(source, _profile_title(view, source.name)) for source in public[start:end]]
    if number > 1 and not shown:
        raise NotFoundError("there is no such page of sources")
    return HomePage(
        record_count=sum(source.records for source in public),
        source_count=len(public),
        sources=shown,
        number=number,
        has_next=end < len(public),
        federations=everything.facets.get("federation", {}),
        facets=facet_counts(everything, _FACETS_AT_HOME, root, {}),
    )


def source_page(service: Service, name: str, dataset: Resource, root: str) -> SourcePage:
    found = service.searcher().search("", {"source": [name]}, size=_FIRST_RECORDS, sort="name", points=True)
    with _naming(service, dataset, root) as namer:
        view = namer.around.ledger
        source = next((each for each in overview(service.folder, view) if each.name == name), None)
        if source is None:
            raise NotFoundError(f"there is no source {name!r}")
        return SourcePage(
            source=source,
            profile_title=_profile_title(view, name),
            licence=ShownValue(licence_name(source.licence), web_link(source.licence)) if source.licence else None,
            homepage=web_link(source.homepage or ""),
            has_archive=_has_archive(view, name),
            overview=overview_of(RowWriter(namer), found, {"source": name}),
        )


def page_of(service: Service, resource: Resource, root: str) -> ResourcePage:
    with _naming(service, resource, root) as namer:
        writer = RowWriter(namer)
        return ResourcePage(
            readable=readable_page(writer),
            citation=as_line(citation_of(namer.around)) if resource.record else "",
            copies=_copies(writer, resource.record) if resource.record else [],
            linking=None if resource.listing else _linking(service, writer),
            overview=_thing_overview(service, writer) if resource.listing else None,
            is_shortened=writer.is_full,
        )


def statements_of(service: Service, resource: Resource, root: str, chosen: str | None, number: int) -> StatementPage:
    with _naming(service, resource, root) as namer:
        return statement_page(namer, chosen, number)


def listing_page(
    service: Service, kind: str, name: str, after: int, root: str
) -> tuple[RecordListing, list[ShownValue]]:
    """Where titles or keys are very long, a page has fewer records."""
    size = listings.RECORDS_PER_PAGE
    while True:
        listing = linked_data.listing(service, kind, name, after, size)
        with _naming(service, listing.owner(service.base_url), root) as namer:
            writer = RowWriter(namer, room=_BYTES_FOR_A_LISTING)
            shown = _records(writer, listing.page.hits)
        if size == 1 or not writer.is_full:
            return listing, shown
        size //= 2


def citation_file(service: Service, record: Resource, media_type: str) -> tuple[str, str]:
    """Its name and its text."""
    with service.folder.viewing() as view:
        citation = citation_of(Neighbourhood(view, service.base_url, record))
    name = key_of_citation(citation)
    return (f"{name}.ris", as_ris(citation)) if media_type == RIS else (f"{name}.bib", as_bibtex(citation))


@contextmanager
def _naming(service: Service, resource: Resource, root: str) -> Iterator[ValueNamer]:
    base = service.base_url
    with service.folder.viewing() as view:
        yield ValueNamer(Neighbourhood(view, base, resource), root)


def _profile_title(view: View, source: str) -> str:
    profile = profile_of(view, source)
    return profile.spec.title or profile.name


def _has_archive(view: View, source: str) -> bool:
    """Whether a Darwin Core Archive of the source would hold anything, as far as its first records tell."""
    first = islice(records.live(view, source), _RECORDS_TRIED_FOR_AN_ARCHIVE)
    held = (Held(number, source, key, document) for number, key, document in first)
    return may_have_occurrences(profile_of(view, source)) and next(occurrences(view, held), None) is not None


def _records(writer: RowWriter, hits: list[Hit]) -> list[ShownValue]:
    return listed(writer, [f"<{hit.id}>" for hit in hits])


def _copies(writer: RowWriter, record: int) -> list[ShownValue]:
    view, base = writer.namer.around.ledger, writer.namer.around.base
    representative = duplicates.representative_of(view, record) or record
    others = [each for each in (representative, *duplicates.represented_by(view, representative)) if each != record]
    return listed(writer, [f"<{document_iri(*records.address(view, other), base)}>" for other in others])


def _linking(service: Service, writer: RowWriter) -> LinkingRecords | None:
    around = writer.namer.around
    iri = HUB + around.resource.iri.removeprefix(around.base)
    found = listings.linking_records(around.ledger, service.searcher(), iri, 0, _RECORDS_SHOWN)
    shown = _records(writer, found.hits)
    has_list = around.resource.record and len(shown) < found.total
    return LinkingRecords(found.total, shown, listing_path(iri) if has_list else None) if found.total else None


def _thing_overview(service: Service, writer: RowWriter) -> RecordOverview:
    around = writer.namer.around
    path = around.resource.iri.removeprefix(around.base)
    return overview_of(writer, service.searcher().about(HUB + path, _FIRST_RECORDS), {ABOUT: path})
