"""Records with their scores, for a search from within SPARQL."""

from stook.model.errors import UsageError
from stook.query.search.searching import Searcher


class ScoringSearcher(Searcher):
    def scored(self, text: str, most: int | None) -> list[tuple[str, float]]:
        """The IRI and the score of each record that matches by itself, the best first: `most` of them, or else all."""
        query, allowed = self._parsed(text)[1], self._limits.max_search_hits
        wanted = allowed + 1 if most is None else min(most, allowed + 1)
        total: int = self._searcher.search(query, 1).count  # type: ignore[attr-defined]
        records: list[tuple[str, float]] = []
        seen = 0
        while len(records) < wanted and seen < total:
            page = self._searcher.search(query, min(max(wanted, seen), total - seen), offset=seen).hits
            seen += len(page)
            hits = ((self._stored_hit(address), score) for score, address in page)
            # An entry with duplicates is a whole work, whose records each have an entry too.
            records += [(hit.id, score) for hit, score in hits if not hit.duplicates]
        if min(len(records), wanted) > allowed:
            limit = self._limits.stated("max_search_hits")
            raise UsageError(f"there are more hits than {limit}: narrow the search, or say how many hits are wanted")
        return records[:wanted]
