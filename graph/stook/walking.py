"""Following property paths through one document's triples, without a store."""

from dataclasses import dataclass

from stook import terms
from stook.namespaces import PREFIXES
from stook.terms import Term

Graph = dict[str, dict[str, list[str]]]
"""Objects by subject and predicate, all as N-Triples terms."""


def graph_of(triples: str) -> Graph:
    graph: Graph = {}
    for subject, predicate, value in terms.split(triples):
        graph.setdefault(subject, {}).setdefault(predicate, []).append(value)
    return graph


@dataclass(frozen=True)
class Walk:
    alternatives: tuple[tuple[str, ...], ...]

    def values(self, graph: Graph, start: str) -> list[Term]:
        found: list[str] = []
        for steps in self.alternatives:
            nodes = [start]
            for step in steps:
                nodes = [value for node in nodes if node in graph for value in graph[node].get(step, ())]
            found += nodes
        return list({(term := terms.parse_term(node)).text: term for node in found}.values())


def parse_walk(path: str) -> Walk:
    """`a/b | c`, in the predefined prefixes. Raises ValueError for any other."""
    alternatives = [[step.strip() for step in alternative.split("/")] for alternative in path.split("|")]
    for step in (step for steps in alternatives for step in steps):
        if step.partition(":")[0] not in PREFIXES:
            raise ValueError(f"{step!r} has no predefined prefix")
    return Walk(tuple(tuple(map(terms.named, steps)) for steps in alternatives))
