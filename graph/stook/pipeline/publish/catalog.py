"""The hub as a `schema:DataCatalog` that is also a DCAT catalogue."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from stook.model.addresses import CATALOG, HUB, source_iri
from stook.model.terms import TYPE, is_iri, literal, named, typed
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

Statement = tuple[str, str, str]
"""A subject, one or more prefixed predicates, and an object."""


def describe_catalog(title: str, sources: Sequence[SourceEntry], feeds: Iterable[Feed]) -> str:
    return _triples(chain(_catalog(title, sources), *map(_dataset, sources), *map(_origin, feeds)))


def _catalog(title: str, sources: Sequence[SourceEntry]) -> Iterator[Statement]:
    catalog, service, publisher = f"<{CATALOG}>", f"<{CATALOG}#sparql>", f"<{CATALOG}#publisher>"
    yield from _types(catalog, "schema:DataCatalog dcat:Catalog")
    yield catalog, "schema:name dcterms:title", literal(title)
    yield catalog, "schema:description dcterms:description", literal("Research metadata as linked data.")
    yield catalog, "schema:url foaf:homepage", f"<{HUB}>"
    yield catalog, "schema:publisher dcterms:publisher", publisher
    yield from _agent(publisher, title)
    if sources:
        yield (catalog, "schema:dateModified dcterms:modified", typed(max(s.modified for s in sources), "dateTime"))
    yield catalog, "dcat:service", service
    yield from _types(service, "dcat:DataService")
    yield service, "dcterms:title", literal("SPARQL endpoint")
    yield service, "dcat:endpointURL", f"<{HUB}sparql>"
    for source in sources:
        yield catalog, "schema:dataset dcat:dataset", f"<{source_iri(source.name)}>"


def _dataset(source: SourceEntry) -> Iterator[Statement]:
    iri = source_iri(source.name)
    dataset = f"<{iri}>"
    description = source.description or f"Records submitted under the {source.profile} profile."
    yield from _types(dataset, "schema:Dataset dcat:Dataset void:Dataset")
    yield dataset, "schema:identifier dcterms:identifier", literal(source.name)
    yield dataset, "schema:name dcterms:title", literal(source.title or source.name)
    yield dataset, "schema:description dcterms:description", literal(description)
    yield dataset, "schema:includedInDataCatalog", f"<{CATALOG}>"
    yield dataset, "stook:profile", literal(source.profile)
    yield dataset, "void:entities", typed(source.records, "integer")
    yield dataset, "void:triples", typed(source.triples, "integer")
    yield dataset, "schema:dateCreated dcterms:issued", typed(source.created, "dateTime")
    yield dataset, "schema:dateModified dcterms:modified", typed(source.modified, "dateTime")
    yield dataset, "schema:provider dcterms:publisher", f"<{iri}#provider>"
    yield from _agent(f"<{iri}#provider>", source.provider or source.name)
    if source.licence and is_iri(source.licence):
        yield dataset, "schema:license dcterms:license", f"<{source.licence}>"
    elif source.licence:
        yield dataset, "schema:license dcterms:license", f"<{iri}#licence>"
        yield from _types(f"<{iri}#licence>", "schema:CreativeWork dcterms:LicenseDocument")
        yield f"<{iri}#licence>", "schema:name", literal(source.licence)
    for name, share in source.completeness.items():
        score = f"<{iri}#completeness-{name}>"
        yield dataset, "stook:completeness", score
        yield from _types(score, "schema:PropertyValue")
        yield score, "schema:propertyID", literal(name)
        yield score, "schema:value", typed(f"{share:.4f}".rstrip("0").rstrip("."), "decimal")
    for name, media_type in DUMPS.items():
        download = f"<{iri}#{name}>"
        yield dataset, "schema:distribution dcat:distribution", download
        yield from _types(download, "schema:DataDownload dcat:Distribution")
        yield download, "schema:encodingFormat", literal(media_type)
        yield download, "dcat:mediaType", f"<{_MEDIA_TYPES}{media_type}>"
        yield download, "schema:contentUrl dcat:downloadURL dcat:accessURL", f"<{iri}/dump?format={name}>"


def _origin(feed: Feed) -> Iterator[Statement]:
    """Where a source is harvested from, also in the terms of a FAIDARE descriptor."""
    dataset, options = f"<{source_iri(feed.source)}>", feed.options
    address = f"<{feed.url}>" if is_iri(feed.url) else literal(feed.url)
    yield dataset, "schema:isBasedOn", address
    if feed.kind == "brapi" or "homepage" in options:
        yield dataset, "brapi:endpointUrl" if feed.kind == "brapi" else "brapi:static-file-repository-url", address
    if is_iri(options.get("homepage", "")):
        yield dataset, "schema:url dcat:landingPage", f"<{options['homepage']}>"
    for option, predicate in _DESCRIPTOR_TERMS.items():
        for value in members(options.get(option)):
            yield dataset, predicate, typed("true", "boolean") if value is True else literal(tidied(value))


def _agent(subject: str, name: str) -> Iterator[Statement]:
    yield from _types(subject, "schema:Organization foaf:Agent")
    yield subject, "schema:name foaf:name", literal(name)


def _types(subject: str, classes: str) -> Iterator[Statement]:
    return ((subject, "a", named(name)) for name in classes.split())


def _triples(statements: Iterable[Statement]) -> str:
    return "".join(
        f"{subject} {TYPE if name == 'a' else named(name)} {value} .\n"
        for subject, predicates, value in statements
        for name in predicates.split()
    )
