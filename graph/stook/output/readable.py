"""A resource's triples as rows that a person can read."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from urllib.parse import quote, unquote

from stook.model import terms, vocabulary
from stook.model.addresses import HUB, key_of
from stook.model.namespaces import STOOK, local_name
from stook.model.property_paths import Graph, graph_of, parse_path
from stook.model.terms import TYPE, named
from stook.output.resources import Resource
from stook.storage.ledger import records, statements
from stook.storage.ledger.views import View

_NAME = parse_path("schema:name | skos:prefLabel | rdfs:label | schema:identifier")
_DESCRIPTION = parse_path("schema:description | schema:abstract | rdfs:comment")
_BACKLINK = parse_path("schema:mainEntityOfPage | schema:url")
_SHOWN_ELSEWHERE = {TYPE, *map(named, ("schema:description", "schema:abstract", "schema:position", "foaf:name"))}
_SHOWN_ELSEWHERE |= set(map(named, ("stook:date", "geo:hasGeometry", "geo:asWKT", "hydra:collection")))
_LABELS = {
    "isPartOf": "Source",
    "taxonomicRange": "Taxon",
    "locationCreated": "Collected at",
    "additionalType": "Type",
    "geo": "Coordinates",
    "url": "Link",
    "mainEntityOfPage": "Landing page",
    "inLanguage": "Language",
    "datasetName": "Database",
    "contentLocation": "Location",
    "maintainer": "Holder",
    "wasDerivedFrom": "From",
    "doi": "DOI",
    "isbn": "ISBN",
    "issn": "ISSN",
}
_MOST_VALUES = 60
# Servers and proxies refuse a long header.
_MOST_LINKS_OF_A_KIND = 10
_LINK_LENGTH_LIMIT = 500
_POLE, _ANTIMERIDIAN = 90, 180


@dataclass
class ShownValue:
    text: str
    href: str | None = None
    language: str | None = None
    rows: list["PropertyRow"] = field(default_factory=list)


@dataclass
class PropertyRow:
    label: str
    values: list[ShownValue]
    more: int


def web_link(iri: str) -> str | None:
    """Any other scheme, such as javascript:, stays text."""
    return iri if re.match(r"(https?|ftp)://", iri, re.IGNORECASE) else None


@dataclass(frozen=True)
class ResourceView:
    """What a page shows of a resource."""

    resource: Resource
    base: str
    root: str
    """The path under which the hub is served."""

    @cached_property
    def _graph(self) -> Graph:
        return graph_of(self.resource.triples)

    @property
    def _top(self) -> str:
        return f"<{self.iri}>"

    @property
    def iri(self) -> str:
        return self.resource.iri

    @property
    def name(self) -> str:
        return next((term.text for term in _NAME.values(self._graph, self._top)), local_name(self.iri))

    @property
    def descriptions(self) -> list[terms.Term]:
        return _DESCRIPTION.values(self._graph, self._top)

    @property
    def kinds(self) -> list[str]:
        return [_label(kind) for kind in self._graph.get(self._top, {}).get(TYPE, [])][-1:]

    @property
    def backlink(self) -> str | None:
        links = (term.text for term in _BACKLINK.values(self._graph, self._top) if term.text != self.iri)
        return next(filter(web_link, links), None)

    @property
    def points(self) -> list[tuple[float, float, int]]:
        return [point for about in self._graph.values() if (point := _point(about))]

    def rows(self, ledger: View) -> list[PropertyRow]:
        """The ledger has the names of the things that the resource links to."""
        return self._rows(ledger, self._top, self.name, {self._top})

    def signposts(self, here: str, more: Iterable[tuple[str, str]] = ()) -> str:
        """The Link header of FAIR Signposting. `more` are further links, each with its parameters."""
        # A shared thing is the same as an authority's entry, which is not a name to cite this page by.
        identifiers = self._iris("schema:sameAs") if self.resource.record else []
        targets = {
            "type": ["https://schema.org/AboutPage", *self._iris("rdf:type")[:_MOST_LINKS_OF_A_KIND]],
            "collection": self._iris("schema:isPartOf | schema:includedInDataCatalog")[:_MOST_LINKS_OF_A_KIND],
            "author": self._iris("schema:author/schema:sameAs")[:_MOST_LINKS_OF_A_KIND],
            "cite-as": identifiers[:1] or [self.iri],
            "license": self._iris("schema:license")[:1],
        }
        links = [
            (f"{here}?format=jsonld", 'rel="describedby"; type="application/ld+json"'),
            (f"{here}?format=turtle", 'rel="describedby"; type="text/turtle"'),
        ]
        if self.resource.listing:
            links.append((f"{self.root}/{self.resource.listing}", 'rel="contents"'))
        links += more
        links += [(iri, f'rel="{relation}"') for relation, iris in targets.items() for iri in iris]
        return ", ".join(
            f"<{quote(iri, safe=':/?#%&=@+~')}>; {parameters}"
            for iri, parameters in links
            if len(iri) < _LINK_LENGTH_LIMIT
        )

    def _iris(self, path: str) -> list[str]:
        found = parse_path(path).values(self._graph, self._top)
        return [term.text for term in found if not term.is_literal and web_link(term.text)]

    def _rows(self, ledger: View, subject: str, name: str, shown: set[str]) -> list[PropertyRow]:
        rows = []
        for predicate, objects in self._graph.get(subject, {}).items():
            if predicate in _SHOWN_ELSEWHERE:
                continue
            values = [self._value(ledger, each, shown) for each in objects[:_MOST_VALUES]]
            repeats_name = [value.text for value in values] == [name] and predicate != named("schema:identifier")
            if values and not repeats_name:
                rows.append(PropertyRow(_label(predicate), values, len(objects) - len(values)))
        return rows

    def _value(self, ledger: View, written: str, shown: set[str]) -> ShownValue:
        term = terms.parse_term(written)
        if term.is_literal:
            return ShownValue(term.text, language=term.language)
        if written in self._graph and written not in shown:
            shown.add(written)
            name = next((each.text for each in _NAME.values(self._graph, written)), "")
            return ShownValue(name, rows=self._rows(ledger, written, name, shown))
        concept = vocabulary.concept(term.text)
        if term.text.startswith(STOOK):
            return ShownValue(
                concept.label if concept else local_name(term.text), f"{self.root}/terms/{term.text[len(STOOK) :]}"
            )
        if not term.text.startswith(self.base):
            return ShownValue(concept.label, None) if concept else ShownValue(term.text, web_link(term.text))
        path = term.text.removeprefix(self.base)
        return ShownValue(self._name_at(ledger, path) or unquote(path), f"{self.root}/{path.lstrip('/')}")

    def _name_at(self, ledger: View, path: str) -> str | None:
        kind, source, segment = [*path.split("/", 2), "", ""][:3]
        held = records.find(ledger, source, key_of(unquote(segment))) if kind == "documents" else None
        triples = held.document.triples if held and held.document else statements.about(ledger, HUB + path)
        return next((term.text for term in _NAME.values(graph_of(triples), f"<{HUB}{path}>")), None)


def _label(term: str) -> str:
    name = local_name(terms.parse_term(term).text)
    if name in _LABELS:
        return _LABELS[name]
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|[_-]", " ", name).split()
    text = " ".join(word if word.isupper() else word.lower() for word in words)
    return text[:1].upper() + text[1:]


def _point(about: dict[str, list[str]]) -> tuple[float, float, int] | None:
    try:
        latitude, longitude = (
            float(terms.parse_term(about[named(f"schema:{name}")][0]).text) for name in ("latitude", "longitude")
        )
    except (KeyError, ValueError):
        return None
    on_earth = abs(latitude) <= _POLE and abs(longitude) <= _ANTIMERIDIAN
    return (latitude, longitude, 1) if on_earth else None
