"""A resource's triples as rows that a person can read."""

import re
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import quote, unquote

from stook import terms, vocabulary
from stook.addresses import HUB, key_of
from stook.ledger import records, statements
from stook.ledger.views import View
from stook.namespaces import STOOK, local_name
from stook.output.resources import Resource
from stook.terms import TYPE, named
from stook.walking import graph_of, parse_walk

_NAME = parse_walk("schema:name | skos:prefLabel | rdfs:label | schema:identifier")
_DESCRIPTION = parse_walk("schema:description | schema:abstract | rdfs:comment")
_BACKLINK = parse_walk("schema:mainEntityOfPage | schema:url")
_SHOWN_ELSEWHERE = {TYPE, *map(named, ("schema:description", "schema:abstract", "schema:position", "foaf:name"))}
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
}
_MOST_VALUES = 60


@dataclass
class Value:
    text: str
    href: str | None = None
    language: str | None = None
    rows: list["Row"] = field(default_factory=list)


@dataclass
class Row:
    label: str
    values: list[Value]
    more: int


def web_link(iri: str) -> str | None:
    """Any other scheme, such as javascript:, stays text."""
    return iri if re.match(r"(https?|ftp)://", iri, re.IGNORECASE) else None


class ResourceView:
    def __init__(self, ledger: View, resource: Resource, base: str, root: str) -> None:
        self._ledger, self._base, self._root = ledger, base, root
        self._graph, self._top = graph_of(resource.triples), f"<{resource.iri}>"
        self._visited = {self._top}
        self.iri = resource.iri
        self.name = next((term.text for term in _NAME.values(self._graph, self._top)), local_name(resource.iri))
        self.descriptions = _DESCRIPTION.values(self._graph, self._top)
        self.kinds = [_label(kind) for kind in self._graph.get(self._top, {}).get(TYPE, [])][-1:]
        links = (term.text for term in _BACKLINK.values(self._graph, self._top) if term.text != resource.iri)
        self.backlink = next(filter(web_link, links), None)
        self.points = [point for about in self._graph.values() if (point := _point(about))]
        self.rows = self._rows(self._top, self.name)

    def signposts(self, here: str) -> str:
        """The Link header of FAIR Signposting."""
        links = [
            (here + "?format=jsonld", 'describedby"; type="application/ld+json'),
            (here + "?format=turtle", 'describedby"; type="text/turtle'),
        ]
        links += [("https://schema.org/AboutPage", "type")]
        paths = {"type": "rdf:type", "collection": "schema:isPartOf", "author": "schema:author/schema:sameAs"}
        found = {relation: self._iris(path) for relation, path in paths.items()}
        found |= {"cite-as": [*self._iris("schema:sameAs"), self.iri][:1], "license": self._iris("schema:license")[:1]}
        links += [(iri, relation) for relation, iris in found.items() for iri in iris[:10]]
        return ", ".join(
            f'<{quote(iri, safe=":/?#%&=@+~")}>; rel="{relation}"' for iri, relation in links if len(iri) < 500
        )

    def _iris(self, path: str) -> list[str]:
        found = parse_walk(path).values(self._graph, self._top)
        return [term.text for term in found if not term.is_literal and web_link(term.text)]

    def _rows(self, subject: str, name: str) -> list[Row]:
        rows = []
        for predicate, objects in self._graph.get(subject, {}).items():
            values = [self._value(each) for each in objects[:_MOST_VALUES]] if predicate not in _SHOWN_ELSEWHERE else []
            repeats_name = [value.text for value in values] == [name] and predicate != named("schema:identifier")
            if values and not repeats_name:
                rows.append(Row(_label(predicate), values, len(objects) - len(values)))
        return rows

    def _value(self, written: str) -> Value:
        term = terms.parse_term(written)
        if term.is_literal:
            return Value(term.text, language=term.language)
        if written in self._graph and written not in self._visited:
            self._visited.add(written)
            name = next((each.text for each in _NAME.values(self._graph, written)), "")
            return Value(name, rows=self._rows(written, name))
        concept = vocabulary.concept(term.text)
        if term.text.startswith(STOOK):
            return Value(
                concept.label if concept else local_name(term.text), f"{self._root}/terms/{term.text[len(STOOK) :]}"
            )
        if not term.text.startswith(self._base):
            return Value(concept.label, None) if concept else Value(term.text, web_link(term.text))
        path = term.text.removeprefix(self._base)
        return Value(self._name_at(path) or unquote(path), f"{self._root}/{path.lstrip('/')}")

    def _name_at(self, path: str) -> str | None:
        kind, source, segment = [*path.split("/", 2), "", ""][:3]
        held = records.find(self._ledger, source, key_of(unquote(segment))) if kind == "documents" else None
        triples = held.document.triples if held and held.document else statements.about(self._ledger, HUB + path)
        return next((term.text for term in _NAME.values(graph_of(triples), f"<{HUB}{path}>")), None)


def _label(term: str) -> str:
    name = local_name(terms.parse_term(term).text)
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|[_-]", " ", name).split()
    text = " ".join(word if word.isupper() else word.lower() for word in words)
    return _LABELS.get(name) or (name.upper() if name in ("doi", "isbn", "issn") else text[:1].upper() + text[1:])


def _point(about: dict[str, list[str]]) -> dict[str, Any] | None:
    try:
        latitude, longitude = (
            float(terms.parse_term(about[named(f"schema:{name}")][0]).text) for name in ("latitude", "longitude")
        )
    except (KeyError, ValueError):
        return None
    return {"latitude": latitude, "longitude": longitude} if abs(latitude) <= 90 and abs(longitude) <= 180 else None
