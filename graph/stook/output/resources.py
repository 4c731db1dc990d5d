"""One thing that has an address, with the triples about it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

import orjson
import pyoxigraph as ox

from stook.model import terms
from stook.model.addresses import (
    CATALOG,
    PROVENANCE_GRAPH,
    SHARED_GRAPH,
    VOCABULARY_GRAPH,
    document_iri,
    rebased,
    source_iri,
)
from stook.model.errors import GoneError, NotFoundError
from stook.model.namespaces import PREFIXES
from stook.model.terms import iri_of, named
from stook.model.values import JsonObject
from stook.output.hub_keys import CATALOG_KEYS, PROVENANCE_KEYS, TERM_KEYS, THING_KEYS
from stook.output.jsonld import KeyShapes, as_jsonld
from stook.output.record_keys import record_keys
from stook.pipeline.publish.listing_links import link_to_listing, listing_path
from stook.pipeline.publish.void import partitions_iri
from stook.storage.kept_profiles import profile_of
from stook.storage.ledger import records, sources, statements, subjects
from stook.storage.ledger.connection import setting
from stook.storage.ledger.views import View

JSON_LD = "application/ld+json"
RDF_TYPES = (JSON_LD, "text/turtle", "application/n-triples", "application/rdf+xml")

KEYS_BY_GRAPH = {
    SHARED_GRAPH: THING_KEYS,
    CATALOG: CATALOG_KEYS,
    VOCABULARY_GRAPH: TERM_KEYS,
    PROVENANCE_GRAPH: PROVENANCE_KEYS,
}

_PARTITIONS = (named("void:classPartition"), named("void:propertyPartition"))


@dataclass(frozen=True)
class Resource:
    iri: str
    triples: str
    keys: KeyShapes
    record: int | None = None
    """Its number in the ledger, if it is a record."""
    listing: str | None = None
    """The path of the list of its records, if it has one."""

    def jsonld(self) -> JsonObject:
        return as_jsonld(self.triples, self.iri, self.keys)

    def serialised(self, media_type: str) -> bytes:
        if media_type == JSON_LD:
            return orjson.dumps(self.jsonld(), option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE)
        return serialised(self.triples, media_type)

    def under(self, base: str) -> "Resource":
        """The resource with the hub's base URL in place of the placeholder."""
        return replace(self, iri=iri_of(rebased(f"<{self.iri}>", base)), triples=rebased(self.triples, base))


def serialised(triples: str, media_type: str) -> bytes:
    if media_type == "application/n-triples":
        return triples.encode()
    used = {prefix: iri for prefix, iri in PREFIXES.items() if f"<{iri}" in triples}
    parsed = ox.parse(triples, ox.RdfFormat.N_TRIPLES, lenient=True)
    body = ox.serialize(parsed, format=ox.RdfFormat.from_media_type(media_type), prefixes=used) or b""
    return body.replace(b"\r", b"&#13;") if media_type.endswith("xml") else body


def document(ledger: View, source: str, key: str) -> Resource:
    held = records.find(ledger, source, key)
    if held is None:
        raise NotFoundError(f"the source {source!r} has no record {key!r}")
    if held.document is None:
        raise GoneError(f"the record {key!r} was removed from the source {source!r}")
    iri = document_iri(source, key)
    triples = held.document.triples + statements.about(ledger, iri)
    return Resource(iri, triples, record_keys(profile_of(ledger, source)), held.id).under(setting(ledger, "base_url"))


def thing(ledger: View, iri: str) -> Resource:
    """Anything that the hub describes outside its records, by its IRI under the placeholder base."""
    triples = statements.about(ledger, iri)
    if not triples:
        raise NotFoundError("the hub describes nothing at this address")
    graph = subjects.graph_with(ledger, triples[: triples.index("\n") + 1])
    found = Resource(iri, triples, KEYS_BY_GRAPH.get(graph, THING_KEYS))
    return (_with_listing(found) if graph == SHARED_GRAPH else found).under(setting(ledger, "base_url"))


def dataset(ledger: View, source: str, with_partitions: bool) -> Resource:
    iri = source_iri(sources.get(ledger, source).name)
    triples = statements.about(ledger, iri)
    if with_partitions:
        triples += statements.about(ledger, partitions_iri(iri))
    else:
        triples = _without_partitions(triples)
    found = Resource(iri, triples + _of_outside_things(ledger, triples), CATALOG_KEYS)
    return _with_listing(found).under(setting(ledger, "base_url"))


def catalog(ledger: View) -> Resource:
    datasets = [source_iri(source.name) for source in sources.all_sources(ledger)]
    triples = _without_partitions("".join(statements.about(ledger, iri) for iri in (CATALOG, *datasets)))
    triples += _of_outside_things(ledger, triples) + "".join(map(link_to_listing, datasets))
    return Resource(CATALOG, triples, CATALOG_KEYS).under(setting(ledger, "base_url"))


def with_downloads_at(resource: Resource, base: str, reached_at: str) -> Resource:
    """The catalogue with links that work where it was reached, for a hub that was given no base URL."""
    links = re.compile(f"<{re.escape(base)}(?=sparql> \\.\n|sources/[^/>]+/dump\\?format=[a-z]+> \\.\n)")
    return replace(resource, triples=links.sub(lambda _: f"<{reached_at}", resource.triples))


def _with_listing(resource: Resource) -> Resource:
    link = link_to_listing(resource.iri)
    triples = resource.triples if link in resource.triples else resource.triples + link
    return replace(resource, triples=triples, listing=listing_path(resource.iri))


def _without_partitions(triples: str) -> str:
    return _joined(triple for triple in terms.split(triples) if triple[1] not in _PARTITIONS)


def _of_outside_things(ledger: View, triples: str) -> str:
    """What the catalogue says of the licences, media types and pages that these triples link to: their classes."""
    held = {subject for subject, _, _ in terms.split(triples)}
    linked = {value for _, predicate, value in terms.split(triples) if predicate in CATALOG_KEYS.links}
    return "".join(subjects.described(ledger, each, CATALOG) for each in sorted(linked - held))


def _joined(triples: Iterable[list[str]]) -> str:
    return "".join(f"{subject} {predicate} {value} .\n" for subject, predicate, value in triples)
