"""What is known of the data: the counts that a generation keeps, and the answers to short probes.

A probe is bounded by rows and never by time, so a query's rows always come in one order, and its pages fit together.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypedDict

import pyoxigraph as ox

from stook.model.namespaces import PREFIXES
from stook.model.partitions import GraphCounts
from stook.query.planner.tree import QueryDataset

_MOST_PROBES_KEPT = 10_000


class DatasetOptions(TypedDict, total=False):
    """The arguments of `Store.query` that choose the graphs."""

    use_default_graph_as_union: bool
    default_graph: list[ox.NamedNode | ox.BlankNode | ox.DefaultGraph]
    named_graphs: list[ox.NamedNode | ox.BlankNode]


def options_for(dataset: QueryDataset) -> DatasetOptions:
    """Its graphs are given as IRIs, without brackets."""
    if dataset.default is None:
        return {"use_default_graph_as_union": True}
    return {
        "default_graph": [ox.NamedNode(iri) for iri in dataset.default],
        "named_graphs": [ox.NamedNode(iri) for iri in dataset.named or ()],
    }


@dataclass(frozen=True)
class Totals:
    """The counts of some graphs together."""

    graphs: Mapping[str, GraphCounts]

    @cached_property
    def properties(self) -> Counter[str]:
        return _summed(counts["properties"] for counts in self.graphs.values())

    @cached_property
    def classes(self) -> Counter[str]:
        return _summed(counts["classes"] for counts in self.graphs.values())


@dataclass(frozen=True)
class Statistics:
    """Of one store that never changes, and that has no triples outside its named graphs."""

    store: ox.Store
    counts: Mapping[str, GraphCounts]
    _probed: dict[tuple[QueryDataset, str], tuple[int, ...]] = field(default_factory=dict)

    @cached_property
    def _of_all(self) -> Totals:
        return Totals(self.counts)

    def totals(self, graphs: tuple[str, ...] | None) -> Totals:
        if graphs is None:
            return self._of_all
        return Totals({name: self.counts[name] for name in graphs if name in self.counts})

    def probe(self, query: str, dataset: QueryDataset) -> tuple[int, ...]:
        """The one row of a query that counts."""
        if (dataset, query) not in self._probed:
            if len(self._probed) > _MOST_PROBES_KEPT:
                self._probed.clear()
            self._probed[dataset, query] = tuple(int(number.value) for number in next(self.select(query, dataset)))
        return self._probed[dataset, query]

    def select(self, query: str, dataset: QueryDataset, base: str | None = None) -> ox.QuerySolutions:
        prefixes = PREFIXES if base else None
        solutions = self.store.query(query, base_iri=base, prefixes=prefixes, **options_for(dataset))
        assert isinstance(solutions, ox.QuerySolutions)
        return solutions


def _summed(counts: Iterable[Mapping[str, int]]) -> Counter[str]:
    total = Counter[str]()
    for each in counts:
        total.update(each)
    return total
