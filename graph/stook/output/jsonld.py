"""Triples as nested JSON-LD that reads as plain JSON. The context is inline and holds just the terms used."""

from collections import Counter
from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import Any

from stook.model import terms
from stook.model.namespaces import PREFIXES, SCHEMA, XSD, local_name
from stook.model.property_paths import Graph, graph_of
from stook.model.terms import TYPE


def as_jsonld(triples: str, root: str, lists: Collection[str] = ()) -> dict[str, Any]:
    """`lists` are the predicates to write as arrays even when they have one value."""
    graph = graph_of(triples)
    writer = _Writer(graph, lists)
    document = writer.node(f"<{root}>")
    unlinked = []
    while graph:
        unlinked.append(writer.node(next(iter(graph))))
    return {"@context": writer.context, **document, **({"@included": unlinked} if unlinked else {})}


class _Writer:
    def __init__(self, graph: Graph, lists: Collection[str]) -> None:
        self._graph, self._lists = graph, lists
        self.context: dict[str, Any] = {"@vocab": SCHEMA}
        kinds: dict[str, set[str | None]] = {}
        classes = set()
        for about in graph.values():
            for predicate, values in about.items():
                if predicate == TYPE and all(value[0] == "<" for value in values):
                    classes.update(values)
                else:
                    kinds.setdefault(predicate, set()).update(map(_kind, values))
        self._names = _names((*kinds, *sorted(classes)))
        self._coerced = {predicate: found.pop() if len(found) == 1 else None for predicate, found in kinds.items()}
        for term, name in self._names.items():
            coerced = self._coerced.get(term)
            if coerced == XSD + "integer":
                coerced = self._coerced[term] = None
            if coerced:
                self.context[name] = {"@id": term[1:-1], "@type": coerced}
            elif term[1:-1] not in (SCHEMA + name, name):
                self.context[name] = term[1:-1]

    def node(self, subject: str) -> dict[str, Any]:
        node: dict[str, Any] = {"@id": subject[1:-1]}
        for predicate, values in self._graph.pop(subject, {}).items():
            if predicate == TYPE and predicate not in self._coerced:
                classes = [self._names[value] for value in values]
                node["@type"] = classes if classes[1:] else classes[0]
                continue
            written = [self._value(value, self._coerced.get(predicate)) for value in values]
            node[self._names[predicate]] = written if written[1:] or predicate in self._lists else written[0]
        return node

    def _value(self, value: str, coerced: str | None) -> Any:
        if value[0] == "<":
            if value in self._graph:
                return self.node(value)
            return value[1:-1] if coerced else {"@id": value[1:-1]}
        text, _, datatype, language = terms.parse_term(value)
        if language:
            return {"@value": text, "@language": language}
        if datatype == XSD + "integer" and text.lstrip("-").isdigit() and len(text) < 16 and str(int(text)) == text:
            return int(text)
        # A decimal stays a string: as a JSON number it would expand to an xsd:double.
        return {"@value": text, "@type": datatype} if datatype and not coerced else text


def _kind(value: str) -> str | None:
    """What the context could say of a value, so that it can be written as a bare string."""
    if value[0] == "<":
        return "@id"
    return value[value.rindex("<") + 1 : -1] if value[-1] == ">" else None


@lru_cache(maxsize=1024)
def _names(iris: tuple[str, ...]) -> dict[str, str]:
    """Each term goes by its local name. Where two share one, schema.org keeps it and the other is prefixed."""
    local = {term: local_name(term[1:-1]) for term in iris}
    shared = _repeated(local.values())
    names = {}
    for term, name in local.items():
        usable = name.replace("-", "_").isidentifier() and (name not in shared or term == f"<{SCHEMA}{name}>")
        prefix = next((key for key, iri in PREFIXES.items() if term == f"<{iri}{name}>"), None)
        prefixed = f"{prefix}_{name}" if prefix and f"{prefix}_{name}" not in local.values() else term[1:-1]
        names[term] = name if usable else prefixed
    return names


def _repeated(names: Iterable[str]) -> set[str]:
    return {name for name, count in Counter(names).items() if count > 1}
