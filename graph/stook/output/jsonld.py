"""Triples as nested JSON-LD that reads as plain JSON. The context is inline and holds just the terms used."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import lru_cache

from stook.model import terms
from stook.model.namespaces import PREFIXES, SCHEMA, XSD, local_name
from stook.model.property_paths import Graph, graph_of
from stook.model.terms import TYPE, iri_of
from stook.model.values import Json, JsonObject

# JavaScript reads a longer integer inexactly.
_MOST_DIGITS = 15


def as_jsonld(triples: str, root: str, lists: Collection[str] = ()) -> JsonObject:
    """`lists` are the predicates to write as arrays even when they have one value."""
    graph = graph_of(triples)
    names, coercions = _names_and_coercions(graph)
    writer = _Writer(graph, lists, names, coercions)
    document = {"@context": _context(names, coercions), **writer.node(f"<{root}>")}
    unlinked = []
    while graph:
        unlinked.append(writer.node(next(iter(graph))))
    if unlinked:
        document["@included"] = unlinked
    return document


def _names_and_coercions(graph: Graph) -> tuple[dict[str, str], dict[str, str | None]]:
    """The JSON name of each predicate and class, and the `@type` that the context gives each predicate, if any."""
    kinds: dict[str, set[str | None]] = {}
    classes = set()
    for about in graph.values():
        for predicate, values in about.items():
            if predicate == TYPE and all(value[0] == "<" for value in values):
                classes.update(values)
            else:
                kinds.setdefault(predicate, set()).update(map(_kind, values))
    coercions = {predicate: _coercion(found) for predicate, found in kinds.items()}
    return _names((*kinds, *sorted(classes))), coercions


def _coercion(kinds: set[str | None]) -> str | None:
    """Values of mixed kinds have none. Nor have integers, which are written as JSON numbers."""
    if len(kinds) > 1 or XSD + "integer" in kinds:
        return None
    return next(iter(kinds))


def _context(names: dict[str, str], coercions: dict[str, str | None]) -> JsonObject:
    context: JsonObject = {"@vocab": SCHEMA}
    for term, name in names.items():
        iri = iri_of(term)
        if coercion := coercions.get(term):
            context[name] = {"@id": iri, "@type": coercion}
        elif iri not in (SCHEMA + name, name):
            context[name] = iri
    return context


@dataclass(frozen=True)
class _Writer:
    unwritten: Graph
    """A node is taken out as it is written, so each is written once."""
    lists: Collection[str]
    names: dict[str, str]
    coercions: dict[str, str | None]

    def node(self, subject: str) -> JsonObject:
        node: JsonObject = {"@id": iri_of(subject)}
        for predicate, values in self.unwritten.pop(subject, {}).items():
            if predicate == TYPE and predicate not in self.coercions:
                classes = [self.names[value] for value in values]
                node["@type"] = classes if len(classes) > 1 else classes[0]
                continue
            written = [self._value(value, self.coercions.get(predicate)) for value in values]
            node[self.names[predicate]] = written if len(written) > 1 or predicate in self.lists else written[0]
        return node

    def _value(self, value: str, coercion: str | None) -> Json:
        if value[0] == "<":
            if value in self.unwritten:
                return self.node(value)
            return iri_of(value) if coercion else {"@id": iri_of(value)}
        text, _, datatype, language = terms.parse_term(value)
        if language:
            return {"@value": text, "@language": language}
        if datatype == XSD + "integer" and _survives_as_number(text):
            return int(text)
        # A decimal stays a string: as a JSON number it would expand to an xsd:double.
        return {"@value": text, "@type": datatype} if datatype and not coercion else text


def _survives_as_number(text: str) -> bool:
    return text.lstrip("-").isdigit() and len(text) <= _MOST_DIGITS and str(int(text)) == text


def _kind(value: str) -> str | None:
    """What the context could say of a value, so that it can be written as a bare string."""
    if value[0] == "<":
        return "@id"
    return iri_of(value[value.rindex("<") :]) if value[-1] == ">" else None


@lru_cache(maxsize=1024)
def _names(iris: tuple[str, ...]) -> dict[str, str]:
    """Each term goes by its local name. Where two share one, schema.org keeps it and the other is prefixed."""
    local = {term: local_name(iri_of(term)) for term in iris}
    shared = _repeated(local.values())
    names = {}
    for term, name in local.items():
        usable = name.replace("-", "_").isidentifier() and (name not in shared or term == f"<{SCHEMA}{name}>")
        prefix = next((key for key, iri in PREFIXES.items() if term == f"<{iri}{name}>"), None)
        prefixed = f"{prefix}_{name}" if prefix and f"{prefix}_{name}" not in local.values() else iri_of(term)
        names[term] = name if usable else prefixed
    return names


def _repeated(names: Iterable[str]) -> set[str]:
    return {name for name, count in Counter(names).items() if count > 1}
