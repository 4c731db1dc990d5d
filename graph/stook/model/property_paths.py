"""Following property paths through one document's triples, without a store."""

import re
from dataclasses import dataclass

from stook.model import terms
from stook.model.namespaces import PREFIXES
from stook.model.terms import Term

Graph = dict[str, dict[str, list[str]]]
"""Objects by subject and predicate, all as N-Triples terms."""

_STEP = re.compile(r"<[^>]+>|[|]|[^\s/|]+")


def graph_of(triples: str) -> Graph:
    graph: Graph = {}
    last, about = "", dict[str, list[str]]()
    for line in triples.split(" .\n")[:-1]:
        subject, predicate, value = line.split(" ", 2)
        if subject != last:
            last, about = subject, graph.setdefault(subject, {})
        if predicate in about:
            about[predicate].append(value)
        else:
            about[predicate] = [value]
    return graph


@dataclass(frozen=True)
class PropertyPath:
    alternatives: tuple[tuple[str, ...], ...]

    def values(self, graph: Graph, start: str) -> list[Term]:
        return list({(term := terms.parse_term(node)).text: term for node in self.nodes(graph, start)}.values())

    def nodes(self, graph: Graph, start: str) -> list[str]:
        found: list[str] = []
        for steps in self.alternatives:
            nodes = graph.get(start, {}).get(steps[0], [])
            for step in steps[1:]:
                nodes = [value for node in nodes if node in graph for value in graph[node].get(step, ())]
            found += nodes
        return found


def parse_path(path: str) -> PropertyPath:
    """`a/b | c`, each step a predefined prefixed name or an IRI in angle brackets. Raises ValueError otherwise."""
    alternatives: list[list[str]] = [[]]
    for step in _STEP.findall(path):
        if step == "|":
            alternatives.append([])
        elif step.startswith("<") or (":" in step and step.partition(":")[0] in PREFIXES):
            alternatives[-1].append(step if step.startswith("<") else terms.named(step))
        else:
            raise ValueError(f"{step!r} has no predefined prefix; write its IRI in angle brackets")
    return PropertyPath(tuple(tuple(steps) for steps in alternatives if steps))
