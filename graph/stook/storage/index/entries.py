"""What the index holds for a record, worked out from its triples."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import orjson

from stook.model import terms, vocabulary
from stook.model.addresses import HUB, document_iri
from stook.model.caching import cached_when_short
from stook.model.documents import Document
from stook.model.namespaces import XSD
from stook.model.predicates import IDENTIFIER, LABEL, NAME
from stook.model.property_paths import Graph, PropertyPath, graph_of
from stook.model.terms import named
from stook.storage.index.analysis import STEMMERS, prepared, whole

_NAMES = {NAME, named("schema:headline")}
_DESCRIPTIONS = {named("schema:description"), named("schema:abstract")}
_IDENTIFIERS = {named(name) for name in ("schema:identifier", "schema:url", "bibo:doi", "dwc:catalogNumber")}
# These only say again, in another form, what the record says.
_UNSEARCHED = {terms.TYPE, named("stook:date"), named("geo:asWKT")}
_OWN = f"<{HUB}"
_LANGUAGE = named("schema:inLanguage")
_DATES = {XSD + name for name in ("date", "dateTime", "gYear", "gYearMonth")}
_LONGEST_SHOWN = 3000
_LONGEST_FACET = 200

MEMBER = "member"
MERGED = "merged"
"""Marks the entry of a work that has several records. Each of those has an entry of its own too."""


def member_term(work: int) -> str:
    return f"{MEMBER} of {work}"


@dataclass
class Entry:
    """One work: a record, together with its duplicates in other sources."""

    source: str
    key: str
    names: list[str] = field(default_factory=list)
    descriptions: list[str] = field(default_factory=list)
    rest: list[str] = field(default_factory=list)
    wholes: list[str] = field(default_factory=list)
    links: list[str] = field(default_factory=list)
    stemmed: dict[str, list[str]] = field(default_factory=dict)
    facets: dict[str, list[str]] = field(default_factory=dict)
    duplicates: list[tuple[str, str]] = field(default_factory=list)
    member_of: int | None = None
    """Set on an entry that holds one record of a work alone. It is no hit, and tells which record has matched."""

    def add(self, source: str, key: str, document: Document, facets: Mapping[str, PropertyPath]) -> None:
        root, graph = f"<{document_iri(source, key)}>", graph_of(document.triples)
        language = terms.parse_term(graph.get(root, {}).get(_LANGUAGE, ['"en"'])[0]).text
        for subject, about in graph.items():
            for predicate, values in about.items():
                if predicate not in _UNSEARCHED and not (predicate == LABEL and _repeats_name(about)):
                    self._take(predicate if subject == root else "", values, graph, language)
        shared, shared_names = _shared(document.shared)
        self.rest += shared_names
        graph |= shared
        found = {name: list(map(_facet_value, path.nodes(graph, root))) for name, path in facets.items()}
        for name, values in {"source": [source], **found}.items():
            if values:
                self.facets[name] = list(dict.fromkeys(self.facets.get(name, []) + values))
        if (source, key) != (self.source, self.key):
            self.duplicates.append((source, key))

    def as_fields(self, record: int) -> dict[str, object]:
        description = self.descriptions[0][:_LONGEST_SHOWN] if self.descriptions else ""
        shown = self.source, self.key, self.names[0] if self.names else self.key, description
        membership = [] if self.member_of is None else [MEMBER, member_term(self.member_of)]
        if self.duplicates and self.member_of is None:
            membership.append(MERGED)
        return {
            "record": record,
            "name": [prepared(text) for text in dict.fromkeys(self.names)],
            "description": [prepared(text) for text in self.descriptions],
            "rest": [prepared(text) for text in dict.fromkeys(self.rest)],
            "whole": [whole(text) for text in {*self.names, *self.wholes}],
            "has": [f"{name}={value}" for name, values in self.facets.items() for value in values]
            + self.links
            + membership,
            "facets": self.facets,
            "shown": orjson.dumps((*shown, self.facets, self.duplicates)),
            **{f"stems_{language}": prepared(" ".join(texts)) for language, texts in self.stemmed.items()},
        }

    def _take(self, predicate: str, values: list[str], graph: Graph, language: str) -> None:
        kept = self._texts_for(predicate)
        for value in values:
            if value.startswith(_OWN):
                if value not in graph:
                    self.links.append(value)
                continue
            text, is_literal, datatype, tag = terms.parse_term(value)
            if is_literal:
                kept.append(text)
            else:
                self.rest.append(_label(text))
            if predicate in _IDENTIFIERS:
                self.wholes.append(text)
            elif is_literal and not datatype and (tag or language) in STEMMERS:
                self.stemmed.setdefault(tag or language, []).append(text)

    def _texts_for(self, predicate: str) -> list[str]:
        if predicate in _NAMES:
            return self.names
        return self.descriptions if predicate in _DESCRIPTIONS else self.rest


def _repeats_name(about: dict[str, list[str]]) -> bool:
    """Whether a node's label is only its name or its identifier again."""
    names = about.get(NAME) or about.get(IDENTIFIER, [])
    return about[LABEL] == [terms.literal(terms.parse_term(name).text) for name in names[:1]]


@cached_when_short
def _label(iri: str) -> str:
    concept = vocabulary.concept(iri)
    return concept.label if concept else iri


@cached_when_short
def _shared(triples: str) -> tuple[Graph, list[str]]:
    graph = graph_of(triples)
    names = [terms.parse_term(name).text for about in graph.values() for name in about.get(NAME, ())]
    return graph, names


@cached_when_short
def _facet_value(node: str) -> str:
    term = terms.parse_term(node)
    if term.datatype in _DATES:
        return term.text[:4]
    return (term.text if term.is_literal else _label(term.text))[:_LONGEST_FACET]
