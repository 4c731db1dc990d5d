"""The records of a source, or those that link to something, in pages that form a Hydra collection."""

from dataclasses import dataclass

from stook.model.addresses import HUB, SHARED_GRAPH, document_iri, source_iri
from stook.model.errors import NotFoundError
from stook.model.predicates import LABEL, NAME
from stook.model.property_paths import graph_of
from stook.model.terms import TYPE, literal, named, parse_term, typed
from stook.output.hub_keys import PAGE_KEYS
from stook.output.resources import Resource
from stook.pipeline.publish.listing_links import listing_path
from stook.query.search.searching import RecordPage, Searcher
from stook.storage.ledger import records, sources, statements, subjects
from stook.storage.ledger.views import View

RECORDS_PER_PAGE = 200


@dataclass(frozen=True)
class RecordListing:
    """One page. Paths are under the base URL."""

    of: str
    """The IRI of the source or the thing, under the placeholder base."""
    name: str
    after: int
    page: RecordPage

    @property
    def owner_path(self) -> str:
        return self.of.removeprefix(HUB)

    @property
    def path(self) -> str:
        return listing_path(self.of)

    @property
    def next_path(self) -> str | None:
        return None if self.page.last is None else f"{self.path}?after={self.page.last}"

    def owner(self, base: str) -> Resource:
        """What the list is of, with nothing said about it."""
        return Resource(self.of, "", PAGE_KEYS).under(base)

    def resource(self, base: str) -> Resource:
        collection, view = f"<{HUB}{self.path}>", f"<{HUB}{self.path}?after={self.after}>"
        triples = [
            (collection, TYPE, named("hydra:Collection")),
            (collection, LABEL, literal(f"The records of {self.name}")),
            (collection, named("schema:about"), f"<{self.of}>"),
            (collection, named("hydra:totalItems"), typed(self.page.total, "integer")),
            (collection, named("hydra:view"), view),
            (view, TYPE, named("hydra:PartialCollectionView")),
            (view, named("hydra:first"), f"<{HUB}{self.path}?after=0>"),
        ]
        if self.next_path:
            triples.append((view, named("hydra:next"), f"<{HUB}{self.next_path}>"))
        member = named("hydra:member")
        triples += [(collection, member, f"<{document_iri(hit.source, hit.key)}>") for hit in self.page.hits]
        text = "".join(f"{subject} {predicate} {value} .\n" for subject, predicate, value in triples)
        return Resource(HUB + self.path, text, PAGE_KEYS).under(base)


def of_source(ledger: View, searcher: Searcher, name: str, after: int, size: int) -> RecordListing:
    source = sources.get(ledger, name)
    return RecordListing(source_iri(name), source.title or name, after, searcher.records_of_source(name, after, size))


def of_record(ledger: View, searcher: Searcher, address: tuple[str, str], after: int, size: int) -> RecordListing:
    """The records that refer to the one with this source and key."""
    held, iri = records.find(ledger, *address), document_iri(*address)
    if held is None or held.document is None:
        raise NotFoundError("the hub lists no records at this address")
    names = graph_of(held.document.triples).get(f"<{iri}>", {}).get(LABEL)
    name = parse_term(names[0]).text if names else held.key
    return RecordListing(iri, name, after, linking_records(ledger, searcher, iri, after, size))


def of_thing(ledger: View, searcher: Searcher, iri: str, after: int, size: int) -> RecordListing:
    if not subjects.described(ledger, f"<{iri}>", SHARED_GRAPH):
        raise NotFoundError("the hub lists no records at this address")
    names = statements.objects(ledger, f"<{iri}>", LABEL) or statements.objects(ledger, f"<{iri}>", NAME)
    name = parse_term(names[0]).text if names else iri.removeprefix(HUB)
    return RecordListing(iri, name, after, linking_records(ledger, searcher, iri, after, size))


def linking_records(ledger: View, searcher: Searcher, iri: str, after: int, size: int) -> RecordPage:
    """The records that link to something in the hub, or to a taxon that is within it."""
    return searcher.records_linking_to({f"<{iri}>", *subjects.within(ledger, f"<{iri}>")}, after, size)
