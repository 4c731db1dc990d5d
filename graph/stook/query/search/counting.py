"""How many hits have each value of a facet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import tantivy
from tantivy import Query

from stook.query.search import queries
from stook.query.search.filters import of_taxon
from stook.storage.index.entries import facet_term, within_term

Counts = dict[str, dict[str, int]]
"""For each facet, the number of hits by value, the most frequent first."""

_FIRST_VALUES = 12
_MOST_VALUES = 50_000
"""Tantivy refuses to count much more than this at once."""


def count(searcher: tantivy.Searcher, query: Query) -> int:
    return int(searcher.search(query, 1).count)  # type: ignore[attr-defined]


@dataclass(frozen=True)
class FacetCounter:
    searcher: tantivy.Searcher
    names: Sequence[str]

    @cached_property
    def _in_use(self) -> list[str]:
        return [name for name in self.names if self.searcher.terms_with_prefix("has", facet_term(name, ""), limit=1)]

    @cached_property
    def _constant(self) -> dict[str, str]:
        """The facets in which every entry has the same one value, which need no counting."""
        found = {}
        for name in self._in_use:
            start = facet_term(name, "")
            (term, _), *others = self.searcher.terms_with_prefix("has", start, limit=2)
            if not others and count(self.searcher, queries.having(term)) == self.searcher.num_docs:
                found[name] = term.removeprefix(start)
        return found

    @cached_property
    def _higher_taxa(self) -> set[str]:
        start = within_term("")
        return {term.removeprefix(start) for term, _ in self.searcher.terms_with_prefix("has", start)}

    def counts(self, query: Query, conditions: Mapping[str, Query], total: int, in_full: str | None) -> Counts:
        """A facet is counted without its own filter, so that its other values can still be chosen.

        `total` is the number of hits under all the conditions.
        """
        apart = [name for name in self._in_use if name in conditions or name == in_full]
        counted: Counts = {}
        if total:
            counted = {name: {value: total} for name, value in self._constant.items()}
            together = [name for name in self._in_use if name not in apart and name not in counted]
            counted |= self._counted(queries.filtered(query, conditions.values()), together, _FIRST_VALUES)
        for name in apart:
            others = (condition for other, condition in conditions.items() if other != name)
            most = _MOST_VALUES if name == in_full else _FIRST_VALUES
            counted |= self._counted(queries.filtered(query, others), [name], most)
        return {name: counted[name] for name in self._in_use if counted.get(name)}

    def _counted(self, query: Query, names: Sequence[str], most: int) -> Counts:
        asked = {name: {"terms": {"field": f"facets.{name}", "size": most}} for name in names}
        answer = self.searcher.aggregate(query, asked) if names else {}
        counted = {name: {str(each["key"]): each["doc_count"] for each in answer[name]["buckets"]} for name in names}
        # A taxon's number is that of the hits which its filter leaves.
        for taxon in self._higher_taxa.intersection(counted.get("taxon", ())):
            counted["taxon"][taxon] = count(self.searcher, queries.filtered(query, [of_taxon(taxon)]))
        return {name: dict(sorted(counts.items(), key=_most_frequent_first)) for name, counts in counted.items()}


def _most_frequent_first(counted: tuple[str, int]) -> tuple[int, str]:
    value, hits = counted
    return -hits, value
