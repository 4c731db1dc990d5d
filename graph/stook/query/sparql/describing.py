"""DESCRIBE gives a record's whole document: the record, and its parts, whose IRIs are its own with a fragment."""

from collections.abc import Callable, Iterable, Iterator

import pyoxigraph as ox

_PARTS_IN_A_QUERY = 500


def with_parts(
    described: Iterable[ox.Triple], base: str, construct: Callable[[str], Iterable[ox.Triple]]
) -> Iterator[ox.Triple]:
    """`construct` gives the triples of a pattern, from the same graphs."""
    subjects: set[object] = set()
    parts: dict[ox.NamedNode, None] = {}

    def noted(triples: Iterable[ox.Triple]) -> Iterator[ox.Triple]:
        for triple in triples:
            subjects.add(triple.subject)
            if isinstance(value := triple.object, ox.NamedNode) and _is_part(value, triple.subject, base):
                parts[value] = None
            yield triple

    yield from noted(described)
    while missing := [part for part in parts if part not in subjects]:
        parts.clear()
        subjects.update(missing)
        for at in range(0, len(missing), _PARTS_IN_A_QUERY):
            listed = " ".join(map(str, missing[at : at + _PARTS_IN_A_QUERY]))
            yield from noted(construct(f"VALUES ?s {{ {listed} }} ?s ?p ?o"))


def _is_part(value: ox.NamedNode, subject: object, base: str) -> bool:
    document, _, fragment = value.value.partition("#")
    is_own = bool(fragment) and document.startswith(base)
    return is_own and isinstance(subject, ox.NamedNode) and subject.value.partition("#")[0] == document
