"""One thing that has an address, with the triples about it."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

import orjson
import pyoxigraph as ox

from stook.model.addresses import CATALOG, document_iri, rebased, source_iri
from stook.model.errors import GoneError, NotFoundError
from stook.model.namespaces import PREFIXES
from stook.model.terms import iri_of, named
from stook.model.values import JsonObject
from stook.output.jsonld import as_jsonld
from stook.storage.kept_profiles import profile_of
from stook.storage.ledger import records, sources, statements
from stook.storage.ledger.connection import setting
from stook.storage.ledger.views import View

JSON_LD = "application/ld+json"
RDF_TYPES = (JSON_LD, "text/turtle", "application/n-triples", "application/rdf+xml")

_CATALOG_LISTS = frozenset(map(named, ("schema:dataset", "dcat:dataset", "schema:distribution")))


@dataclass(frozen=True)
class Resource:
    iri: str
    triples: str
    lists: Collection[str] = ()
    record: int | None = None
    """Its number in the ledger, if it is a record."""

    def jsonld(self) -> JsonObject:
        return as_jsonld(self.triples, self.iri, self.lists)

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
    lists = profile_of(ledger, source).shapes.list_predicates
    iri = document_iri(source, key)
    triples = held.document.triples + statements.about(ledger, iri)
    return Resource(iri, triples, lists, held.id).under(setting(ledger, "base_url"))


def thing(ledger: View, iri: str) -> Resource:
    """Anything that the hub describes outside its records, by its IRI under the placeholder base."""
    triples = statements.about(ledger, iri)
    if not triples:
        raise NotFoundError("the hub describes nothing at this address")
    return Resource(iri, triples, _CATALOG_LISTS).under(setting(ledger, "base_url"))


def catalog(ledger: View) -> Resource:
    iris = [CATALOG, *(source_iri(source.name) for source in sources.all_sources(ledger))]
    triples = "".join(statements.about(ledger, iri) for iri in iris)
    return Resource(CATALOG, triples, _CATALOG_LISTS).under(setting(ledger, "base_url"))


def with_downloads_at(resource: Resource, base: str, reached_at: str) -> Resource:
    """The catalogue with links that work where it was reached, for a hub that was given no base URL."""
    links = re.compile(f"<{re.escape(base)}(?=sparql> \\.\n|sources/[^/>]+/dump\\?format=[a-z]+> \\.\n)")
    return replace(resource, triples=links.sub(lambda _: f"<{reached_at}", resource.triples))
