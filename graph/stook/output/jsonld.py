"""Triples as nested JSON-LD that reads as plain JSON. The context is inline and holds just the terms used."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from stook.model import terms
from stook.model.namespaces import PREFIXES, SCHEMA, XSD, local_name
from stook.model.property_paths import Graph, graph_of
from stook.model.terms import TYPE, TermText, iri_of
from stook.model.values import Json, JsonObject

# JavaScript reads a longer integer inexactly.
_MOST_DIGITS = 15


@dataclass(frozen=True, eq=False)
class KeyShapes:
    """How predicates are written, so that a key has the same name and shape in every document of a kind."""

    arrays: frozenset[TermText] = frozenset()
    """Those of the top node that are arrays even with one value."""
    nested_arrays: frozenset[TermText] = frozenset()
    """The same, for the other nodes."""
    objects: frozenset[TermText] = frozenset()
    """Those whose values are objects, even a text that has no language or a link that the document says nothing of."""
    links: frozenset[TermText] = frozenset()
    """Those whose values are bare IRIs. What the document says of such a value is under `@included`."""
    added: frozenset[TermText] = frozenset()
    """Those that the hub adds. They never take a name from another predicate."""
    reserved: frozenset[str] = frozenset()
    """The names that other predicates have in any document of this kind."""


def as_jsonld(triples: str, root: str, shapes: KeyShapes) -> JsonObject:
    graph = graph_of(triples)
    names, coercions = _names_and_coercions(graph, shapes)
    writer = _Writer(graph, frozenset(graph), shapes, names, coercions)
    document = {"@context": _context(names, coercions), **writer.node(f"<{root}>", shapes.arrays)}
    unlinked = []
    while graph:
        unlinked.append(writer.node(next(iter(graph)), shapes.nested_arrays))
    if unlinked:
        document["@included"] = unlinked
    return document


def _names_and_coercions(graph: Graph, shapes: KeyShapes) -> tuple[dict[str, str], dict[str, str | None]]:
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
    return _names((*kinds, *sorted(classes)), shapes), coercions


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
    described: frozenset[TermText]
    shapes: KeyShapes
    names: dict[str, str]
    coercions: dict[str, str | None]

    def node(self, subject: TermText, arrays: frozenset[TermText]) -> JsonObject:
        node: JsonObject = {"@id": iri_of(subject)}
        for predicate, values in self.unwritten.pop(subject, {}).items():
            if predicate == TYPE and predicate not in self.coercions:
                key, written = "@type", list[Json](self.names[value] for value in values)
            else:
                key, written = self.names[predicate], [self._value(predicate, value) for value in values]
            node[key] = written if len(written) > 1 or predicate in arrays else written[0]
        return node

    def _value(self, predicate: TermText, value: TermText) -> Json:
        coercion = self.coercions.get(predicate)
        if value[0] == "<":
            if value in self.unwritten and predicate not in self.shapes.links:
                return self.node(value, self.shapes.nested_arrays)
            as_object = not coercion or (predicate in self.shapes.objects and value not in self.described)
            return {"@id": iri_of(value)} if as_object else iri_of(value)
        text, _, datatype, language = terms.parse_term(value)
        if language:
            return {"@value": text, "@language": language}
        if not datatype:
            return {"@value": text} if predicate in self.shapes.objects else text
        if datatype == XSD + "integer" and _survives_as_number(text):
            return int(text)
        # A decimal stays a string: as a JSON number it would expand to an xsd:double.
        return text if coercion else {"@value": text, "@type": datatype}


def _survives_as_number(text: str) -> bool:
    return text.lstrip("-").isdigit() and len(text) <= _MOST_DIGITS and str(int(text)) == text


def _kind(value: str) -> str | None:
    """What the context could say of a value, so that it can be written as a bare string."""
    if value[0] == "<":
        return "@id"
    return iri_of(value[value.rindex("<") :]) if value[-1] == ">" else None


@lru_cache(maxsize=1024)
def _names(used: tuple[TermText, ...], shapes: KeyShapes) -> dict[str, str]:
    names = _named([term for term in used if term not in shapes.added], frozenset())
    return names | _named([term for term in used if term in shapes.added], shapes.reserved.union(names.values()))


def _named(used: list[TermText], taken: frozenset[str]) -> dict[str, str]:
    """Each term goes by its local name. Where two share one, schema.org keeps it and the other is prefixed."""
    local = {term: local_name(iri_of(term)) for term in used}
    shared, unavailable = _repeated(local.values()), taken.union(local.values())
    names = {}
    for term, name in local.items():
        is_free = name not in taken and (name not in shared or term == f"<{SCHEMA}{name}>")
        prefix = next((key for key, iri in PREFIXES.items() if term == f"<{iri}{name}>"), None)
        prefixed = f"{prefix}_{name}" if prefix and f"{prefix}_{name}" not in unavailable else iri_of(term)
        names[term] = name if is_free and name.replace("-", "_").isidentifier() else prefixed
    return names


def _repeated(names: Iterable[str]) -> set[str]:
    return {name for name, count in Counter(names).items() if count > 1}
