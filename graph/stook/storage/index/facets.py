"""A record's facets: those that its profile declares, and those of `mappings/shared/facets.yml`."""

from collections.abc import Iterable, Mapping

import yaml

from stook.model import bundled, terms, vocabulary
from stook.model.caching import cached_when_short
from stook.model.namespaces import XSD
from stook.model.property_paths import Graph, PropertyPath, parse_path

FacetPaths = Mapping[str, tuple[PropertyPath, ...]]
"""For each facet its paths, of which the first that gives a value counts."""

_SHARED = yaml.safe_load((bundled.MAPPINGS / "shared/facets.yml").read_text("utf-8"))
_ORDER: list[str] = _SHARED["order"]
_DEFAULTS = {name: tuple(map(parse_path, paths)) for name, paths in _SHARED["defaults"].items()}
_DATES = {XSD + name for name in ("date", "dateTime", "gYear", "gYearMonth")}
_LONGEST_VALUE = 200

STANDARD_FACETS: tuple[str, ...] = tuple(dict.fromkeys([*_ORDER, *_DEFAULTS]))
VALUE_LABELS: dict[str, dict[str, str]] = _SHARED["labels"]


def facet_paths(declared: Mapping[str, PropertyPath]) -> FacetPaths:
    paths: dict[str, tuple[PropertyPath, ...]] = {name: (path,) for name, path in declared.items()}
    return paths | {name: default for name, default in _DEFAULTS.items() if name not in declared}


def facet_names(declared: Iterable[str]) -> list[str]:
    """A hub's facets: the standard ones in their order, the profiles' own by name, and then the defaults."""
    ordered = sorted({"source", *declared}, key=lambda name: ([*_ORDER, name].index(name), name))
    return list(dict.fromkeys([*ordered, *_DEFAULTS]))


def facet_values(paths: FacetPaths, graph: Graph, record: terms.TermText) -> dict[str, list[str]]:
    found, about = {}, graph.get(record, {})
    for name, choices in paths.items():
        for path in choices:
            # Most paths are one step, or start with a property that the record lacks.
            match path.alternatives:
                case [[step]]:
                    nodes = about.get(step)
                case [[step, *_]] if step not in about:
                    nodes = None
                case _:
                    nodes = path.nodes(graph, record)
            if nodes and (values := _values(nodes)):
                found[name] = values
                break
    return found


def concept_label(iri: str) -> str:
    """The IRI itself, if it is no concept of a bundled vocabulary."""
    concept = vocabulary.concept(iri)
    return concept.label if concept else iri


def _values(nodes: list[terms.TermText]) -> list[str]:
    values = list(dict.fromkeys(map(_value, nodes))) if len(nodes) > 1 else [_value(nodes[0])]
    if "" in values:
        values.remove("")
    return values


@cached_when_short
def _value(node: terms.TermText) -> str:
    """Empty for a code that says nothing."""
    term = terms.parse_term(node)
    if term.datatype in _DATES:
        return term.text[:4]
    text = term.text if term.is_literal else concept_label(term.text)
    return "" if text in _SHARED["unknown"] else text[:_LONGEST_VALUE]
