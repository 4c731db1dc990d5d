"""Records with their scores, for a search from within SPARQL."""

import heapq
from collections.abc import Iterator
from itertools import islice

import tantivy

from stook.model.errors import UsageError
from stook.query.search import queries
from stook.query.search.searching import Hit, Searcher
from stook.storage.index.entries import MEMBER

_FIRST_PAGE = 1000


class ScoringSearcher(Searcher):
    def scored(self, text: str, most: int | None) -> list[tuple[str, float]]:
        """The IRI and the score of each record that matches by itself, the best first: `most` of them, or else all."""
        query, allowed = self._parsed(text)[1], self._limits.max_search_hits
        # The records of a work with duplicates have entries of their own, which count instead of the work's.
        single = ((hit, score) for hit, score in self._hits(self._works(query)) if not hit.duplicates)
        members = self._hits(queries.filtered(query, [queries.having(MEMBER)]))
        best = heapq.merge(single, members, key=lambda scored: -scored[1])
        found = [
            (hit.id, score) for hit, score in islice(best, allowed + 1 if most is None else min(most, allowed + 1))
        ]
        if len(found) > allowed:
            limit = self._limits.stated("max_search_hits")
            raise UsageError(f"there are more hits than {limit}: narrow the search, or say how many hits are wanted")
        return found

    def _hits(self, query: tantivy.Query) -> Iterator[tuple[Hit, float]]:
        seen = 0
        while page := self._searcher.search(query, max(_FIRST_PAGE, 4 * seen), count=False, offset=seen).hits:
            seen += len(page)
            yield from ((self._hit_at(address), score) for score, address in page)
