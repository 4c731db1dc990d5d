"""The hub as a `schema:DataCatalog` that is also a DCAT catalogue."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from stook.model.addresses import CATALOG, HUB, source_iri
from stook.model.terms import is_iri, literal, typed
from stook.pipeline.publish.contacts import parse_contact
from stook.pipeline.publish.endpoint import ENDPOINT
from stook.pipeline.publish.prefixed import Statement, as_triples, of_classes
from stook.profile.connect.licences import canonical_licence
from stook.profile.normalise.text import tidied
from stook.profile.normalise.values import members
from stook.storage.ledger.feeds import Feed
from stook.storage.ledger.sources import SourceEntry

DUMPS = {"nquads": "application/n-quads", "turtle": "text/turtle", "jsonld": "application/ld+json"}

_DESCRIPTOR_TERMS = {
    "implemented_calls": "brapi:implemented-calls",
    "study_type": "brapi:studyType",
    "static_file_type": "brapi:static-file-type",
    "study_only": "brapi:studyOnly",
}
_MEDIA_TYPES = "https://www.iana.org/assignments/media-types/"


def describe_catalog(title: str, sources: Sequence[SourceEntry], feeds: Iterable[Feed]) -> str:
    feed_of = {feed.source: feed for feed in feeds}
    details = (_stewards_details(source, feed_of.get(source.name)) for source in sources)
    origins = map(_origin, feed_of.values())
    return as_triples(chain(_catalog(title, sources), *map(_dataset, sources), *details, *origins))


def _catalog(title: str, sources: Sequence[SourceEntry]) -> Iterator[Statement]:
    catalog, service, publisher = f"<{CATALOG}>", f"<{CATALOG}#sparql>", f"<{CATALOG}#publisher>"
    yield from of_classes(catalog, "schema:DataCatalog dcat:Catalog")
    yield catalog, "schema:name dcterms:title", literal(title)
    yield catalog, "schema:description dcterms:description", literal("Research metadata as linked data.")
    yield catalog, "schema:url foaf:homepage", f"<{HUB}>"
    yield from of_classes(f"<{HUB}>", "foaf:Document")
    yield catalog, "schema:publisher dcterms:publisher", publisher
    yield from _agent(publisher, title)
    if sources:
        yield (catalog, "schema:dateModified dcterms:modified", typed(max(s.modified for s in sources), "dateTime"))
    yield catalog, "dcat:service", service
    yield from of_classes(service, "dcat:DataService")
    yield service, "dcterms:title", literal("SPARQL endpoint")
    yield service, "dcat:endpointURL dcat:endpointDescription", f"<{ENDPOINT}>"
    for source in sources:
        yield catalog, "schema:dataset dcat:dataset", f"<{source_iri(source.name)}>"


def _dataset(source: SourceEntry) -> Iterator[Statement]:
    iri = source_iri(source.name)
    dataset = f"<{iri}>"
    description = source.description or f"Records submitted under the {source.profile} profile."
    # Google's dataset search reads schema.org, and passes over a description of under 50 characters.
    in_full = source.description or f"{description} Each was checked, and is published as linked data."
    yield from of_classes(dataset, "schema:Dataset dcat:Dataset void:Dataset")
    yield dataset, "schema:identifier dcterms:identifier", literal(source.name)
    yield dataset, "schema:name dcterms:title", literal(source.title or source.name)
    yield dataset, "dcterms:description", literal(description)
    yield dataset, "schema:description", literal(in_full)
    yield dataset, "schema:includedInDataCatalog", f"<{CATALOG}>"
    yield dataset, "stook:profile", literal(source.profile)
    yield dataset, "void:sparqlEndpoint", f"<{ENDPOINT}>"
    yield dataset, "void:entities", typed(source.records, "integer")
    yield dataset, "void:triples", typed(source.triples, "integer")
    yield dataset, "schema:dateCreated dcterms:issued", typed(source.created, "dateTime")
    yield dataset, "schema:dateModified dcterms:modified", typed(source.modified, "dateTime")
    yield dataset, "schema:provider dcterms:publisher", f"<{iri}#provider>"
    yield from _agent(f"<{iri}#provider>", source.provider or source.name)
    if source.licence and is_iri(source.licence):
        licence = canonical_licence(source.licence)
        yield dataset, "schema:license dcterms:license", f"<{licence}>"
        yield from of_classes(f"<{licence}>", "dcterms:LicenseDocument")
        if licence != source.licence:
            yield dataset, "triple:originalLicense", literal(source.licence)
    elif source.licence:
        yield dataset, "schema:license dcterms:license", f"<{iri}#licence>"
        yield from of_classes(f"<{iri}#licence>", "schema:CreativeWork dcterms:LicenseDocument")
        yield f"<{iri}#licence>", "schema:name", literal(source.licence)
    for name, share in source.completeness.items():
        score = f"<{iri}#completeness-{name}>"
        yield dataset, "stook:completeness", score
        yield from of_classes(score, "schema:PropertyValue")
        yield score, "schema:propertyID", literal(name)
        yield score, "schema:value", typed(f"{share:.4f}".rstrip("0").rstrip("."), "decimal")
    for name, media_type in DUMPS.items():
        download = f"<{iri}#{name}>"
        yield dataset, "schema:distribution dcat:distribution", download
        yield from of_classes(download, "schema:DataDownload dcat:Distribution")
        yield download, "schema:encodingFormat", literal(media_type)
        yield download, "dcat:mediaType", f"<{_MEDIA_TYPES}{media_type}>"
        yield from of_classes(f"<{_MEDIA_TYPES}{media_type}>", "dcterms:MediaType")
        yield dataset, "void:dataDump", f"<{iri}/dump?format={name}>"
        yield download, "schema:contentUrl dcat:downloadURL dcat:accessURL", f"<{iri}/dump?format={name}>"


def _stewards_details(source: SourceEntry, feed: Feed | None) -> Iterator[Statement]:
    """Without a home page from the steward or a descriptor, a source's URL is that of its page in the hub."""
    iri = source_iri(source.name)
    dataset = f"<{iri}>"
    homepage = source.homepage or (feed.options.get("homepage", "") if feed else "")
    if is_iri(homepage):
        yield dataset, "schema:url dcat:landingPage", f"<{homepage}>"
        yield from of_classes(f"<{homepage}>", "foaf:Document")
    else:
        yield dataset, "schema:url", dataset
    for keyword in source.keyword_list:
        yield dataset, "schema:keywords dcat:keyword", literal(keyword)
    if source.contact:
        yield dataset, "schema:contactPoint dcat:contactPoint", f"<{iri}#contact>"
        yield from _contact(f"<{iri}#contact>", source.contact)


def _contact(subject: str, given: str) -> Iterator[Statement]:
    contact = parse_contact(given)
    yield from of_classes(subject, "schema:ContactPoint vcard:Kind")
    if contact.name:
        yield subject, "schema:name vcard:fn", literal(contact.name)
    if contact.email:
        yield subject, "schema:email", literal(contact.email)
        yield subject, "vcard:hasEmail", f"<{contact.mailto}>"
    if contact.url:
        yield subject, "schema:url vcard:hasURL", f"<{contact.url}>"


def _origin(feed: Feed) -> Iterator[Statement]:
    """Where a source is harvested from, also in the terms of a FAIDARE descriptor."""
    dataset, options = f"<{source_iri(feed.source)}>", feed.options
    address = f"<{feed.url}>" if is_iri(feed.url) else literal(feed.url)
    yield dataset, "schema:isBasedOn", address
    if feed.kind == "brapi" or "homepage" in options:
        yield dataset, "brapi:endpointUrl" if feed.kind == "brapi" else "brapi:static-file-repository-url", address
    for option, predicate in _DESCRIPTOR_TERMS.items():
        for value in members(options.get(option)):
            yield dataset, predicate, typed("true", "boolean") if value is True else literal(tidied(value))


def _agent(subject: str, name: str) -> Iterator[Statement]:
    yield from of_classes(subject, "schema:Organization foaf:Agent")
    yield subject, "schema:name foaf:name", literal(name)
