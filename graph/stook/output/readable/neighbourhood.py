"""A resource's own triples, and those of whatever they link to in the hub, which are read when they are needed."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple
from urllib.parse import unquote

from stook.model.addresses import HUB, key_of, rebased
from stook.model.namespaces import local_name
from stook.model.property_paths import Graph, graph_of
from stook.model.terms import TYPE, TermText, iri_of, literal, named, parse_term
from stook.output.resources import Resource
from stook.profile.pages import PageLayout, Selector, conventions
from stook.storage.kept_profiles import profile_of
from stook.storage.ledger import records, statements
from stook.storage.ledger.views import View

_NAMES = tuple(map(named, ("schema:name", "skos:prefLabel", "rdfs:label", "schema:identifier")))
# A path through other records follows no more links than this at each step, since each is a read.
_MOST_LINKS_FOLLOWED = 200
_BETWEEN_PARTS_OF_A_TITLE = " · "


class Fact(NamedTuple):
    """A triple. The value of a field has no predicate."""

    subject: TermText
    predicate: TermText
    value: TermText

    @property
    def text(self) -> str:
        return parse_term(self.value).text


Trail = tuple[Fact, ...]
"""The triples along a path. The last has the value."""


@dataclass
class Neighbourhood:
    ledger: View
    base: str
    resource: Resource
    _others: dict[str, Graph] = field(default_factory=dict)
    _profiles_pages: dict[str, dict[TermText, PageLayout]] = field(default_factory=dict)

    @cached_property
    def own(self) -> Graph:
        return graph_of(self.resource.triples)

    @property
    def top(self) -> TermText:
        return f"<{self.resource.iri}>"

    def path_of(self, node: TermText) -> str | None:
        """Under the base URL, if the node is the hub's."""
        return iri_of(node).removeprefix(self.base) if node.startswith(f"<{self.base}") else None

    def record_at(self, node: TermText) -> tuple[str, str] | None:
        """The source and the key, if the node has the address of a record."""
        kind, source, segment = [*(self.path_of(node) or "").split("/", 2), "", ""][:3]
        return (source, key_of(unquote(segment))) if kind == "documents" and "#" not in segment else None

    def about(self, node: TermText) -> dict[TermText, list[TermText]]:
        if node in self.own:
            return self.own[node]
        path = (self.path_of(node) or "").partition("#")[0]
        if path and path not in self._others:
            self._others[path] = graph_of(rebased(self._triples_at(path), self.base))
        return self._others.get(path, {}).get(node, {})

    def texts(self, node: TermText, predicate: TermText) -> list[str]:
        return [parse_term(value).text for value in self.about(node).get(predicate, ())]

    def follow(self, selector: Selector, start: TermText) -> list[Trail]:
        if isinstance(selector, str):
            return [(Fact(start, "", literal(text)),) for text in self._field(start, selector)]
        found: list[Trail] = []
        for first, *steps in selector.alternatives:
            trails: list[Trail] = [(fact,) for fact in self.facts(start, first)]
            for step in steps:
                trails = [
                    (*trail, fact) for trail in self._bounded(trails) for fact in self.facts(trail[-1].value, step)
                ]
            found += trails
        return found

    def facts(self, node: TermText, predicate: TermText) -> list[Fact]:
        return [Fact(node, predicate, value) for value in self.about(node).get(predicate, ())]

    def layout(self, node: TermText) -> PageLayout:
        classes = self.about(node).get(TYPE, ())
        for pages in (self._declared(node), conventions().classes):
            if fitting := next((kind for kind in pages if kind in classes), None):
                return pages[fitting]
        return conventions().plain

    def name(self, node: TermText) -> str:
        return next((text for predicate in _NAMES for text in self.texts(node, predicate)), "")

    def title_parts(self, node: TermText) -> list[str]:
        """A path that has several values is left out, as no one of them would be the whole truth."""
        found = [self.follow(selector, node) for selector in self.layout(node).title]
        parts = [self._name_or_text(trails[0][-1]) for trails in found if len(trails) == 1]
        return list(dict.fromkeys(parts)) or [self.name(node) or unquote(local_name(iri_of(node)))]

    def title(self, node: TermText) -> str:
        return _BETWEEN_PARTS_OF_A_TITLE.join(self.title_parts(node))

    def _name_or_text(self, fact: Fact) -> str:
        return self.name(fact.value) or fact.text

    def _bounded(self, trails: list[Trail]) -> list[Trail]:
        stays_inside = all(trail[-1].value in self.own for trail in trails)
        return trails if stays_inside else trails[:_MOST_LINKS_FOLLOWED]

    def _declared(self, node: TermText) -> dict[TermText, PageLayout]:
        address = self.record_at(node)
        if not (address and self.about(node)):
            return {}
        source, _ = address
        if source not in self._profiles_pages:
            self._profiles_pages[source] = profile_of(self.ledger, source).pages
        return self._profiles_pages[source]

    def _triples_at(self, path: str) -> str:
        address = self.record_at(f"<{self.base}{path}>")
        if address is None:
            return statements.about(self.ledger, HUB + path)
        held = records.find(self.ledger, *address)
        return held.document.triples if held and held.document else ""

    def _field(self, node: TermText, name: str) -> list[str]:
        address = self.record_at(node)
        held = records.find(self.ledger, *address) if address else None
        value = held.document.values.get(name) if held and held.document else None
        values = value if isinstance(value, list) else [value]
        return [each for each in values if isinstance(each, str)]
