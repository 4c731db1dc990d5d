"""A resource's triples as rows that a person can read."""

import re
from dataclasses import dataclass, field
from urllib.parse import quote, unquote

from stook.model import terms, vocabulary
from stook.model.addresses import HUB, key_of
from stook.model.namespaces import STOOK, local_name
from stook.model.property_paths import graph_of, parse_path
from stook.model.terms import TYPE, named
from stook.output.resources import Resource
from stook.storage.ledger import records, statements
from stook.storage.ledger.views import View

_NAME = parse_path("schema:name | skos:prefLabel | rdfs:label | schema:identifier")
_DESCRIPTION = parse_path("schema:description | schema:abstract | rdfs:comment")
_BACKLINK = parse_path("schema:mainEntityOfPage | schema:url")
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


class ResourceView:
    """What a page shows of a resource. `root` is the path under which the hub is served."""

    def __init__(self, resource: Resource, base: str, root: str) -> None:
        self._base, self._root = base, root
        self._graph, self._top = graph_of(resource.triples), f"<{resource.iri}>"
        self.iri = resource.iri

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
    def points(self) -> list[dict[str, float]]:
        return [point for about in self._graph.values() if (point := _point(about))]

    def rows(self, ledger: View) -> list[PropertyRow]:
        """The ledger has the names of the things that the resource links to."""
        return self._rows(ledger, self._top, self.name, {self._top})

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
        found = parse_path(path).values(self._graph, self._top)
        return [term.text for term in found if not term.is_literal and web_link(term.text)]

    def _rows(self, ledger: View, subject: str, name: str, visited: set[str]) -> list[PropertyRow]:
        rows = []
        for predicate, objects in self._graph.get(subject, {}).items():
            values = (
                [self._value(ledger, each, visited) for each in objects[:_MOST_VALUES]]
                if predicate not in _SHOWN_ELSEWHERE
                else []
            )
            repeats_name = [value.text for value in values] == [name] and predicate != named("schema:identifier")
            if values and not repeats_name:
                rows.append(PropertyRow(_label(predicate), values, len(objects) - len(values)))
        return rows

    def _value(self, ledger: View, written: str, visited: set[str]) -> ShownValue:
        term = terms.parse_term(written)
        if term.is_literal:
            return ShownValue(term.text, language=term.language)
        if written in self._graph and written not in visited:
            visited.add(written)
            name = next((each.text for each in _NAME.values(self._graph, written)), "")
            return ShownValue(name, rows=self._rows(ledger, written, name, visited))
        concept = vocabulary.concept(term.text)
        if term.text.startswith(STOOK):
            return ShownValue(
                concept.label if concept else local_name(term.text), f"{self._root}/terms/{term.text[len(STOOK) :]}"
            )
        if not term.text.startswith(self._base):
            return ShownValue(concept.label, None) if concept else ShownValue(term.text, web_link(term.text))
        path = term.text.removeprefix(self._base)
        return ShownValue(self._name_at(ledger, path) or unquote(path), f"{self._root}/{path.lstrip('/')}")

    def _name_at(self, ledger: View, path: str) -> str | None:
        kind, source, segment = [*path.split("/", 2), "", ""][:3]
        held = records.find(ledger, source, key_of(unquote(segment))) if kind == "documents" else None
        triples = held.document.triples if held and held.document else statements.about(ledger, HUB + path)
        return next((term.text for term in _NAME.values(graph_of(triples), f"<{HUB}{path}>")), None)


def _label(term: str) -> str:
    name = local_name(terms.parse_term(term).text)
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|[_-]", " ", name).split()
    text = " ".join(word if word.isupper() else word.lower() for word in words)
    return _LABELS.get(name) or (name.upper() if name in ("doi", "isbn", "issn") else text[:1].upper() + text[1:])


def _point(about: dict[str, list[str]]) -> dict[str, float] | None:
    try:
        latitude, longitude = (
            float(terms.parse_term(about[named(f"schema:{name}")][0]).text) for name in ("latitude", "longitude")
        )
    except (KeyError, ValueError):
        return None
    return {"latitude": latitude, "longitude": longitude} if abs(latitude) <= 90 and abs(longitude) <= 180 else None
