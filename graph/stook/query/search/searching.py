"""Searches one generation's index."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import orjson
import tantivy
import yaml

from stook.model import bundled
from stook.model.addresses import document_iri
from stook.model.errors import UsageError
from stook.model.limits import Limits
from stook.query.search import queries, syntax
from stook.query.search.highlights import Highlighter, highlighter_for
from stook.storage.index.analysis import STEMMERS, open_index

STANDARD_FACETS: tuple[str, ...] = tuple(yaml.safe_load((bundled.MAPPINGS / "shared/facets.yml").read_text("utf-8")))

_FACET_VALUES = 12

Filters = Mapping[str, Sequence[str]]
"""For each facet, the values of which a hit must have one."""


@dataclass(frozen=True)
class Hit:
    id: str
    name: str
    source: str
    key: str
    description: str
    highlight: str
    """HTML: the part of the description that matches, escaped, with <mark> round the words."""
    facets: dict[str, list[str]]
    duplicates: list[str]
    """The IRIs of the same work's records in other sources."""


@dataclass(frozen=True)
class Results:
    total: int
    hits: list[Hit]
    facets: dict[str, dict[str, int]]
    """For each facet, its most frequent values among all hits."""
    page: int
    size: int


class Searcher:
    def __init__(self, path: Path, base: str, facets: Sequence[str], limits: Limits) -> None:
        self.facet_names = facets
        self._base = base
        self._limits = limits
        # It is opened at once, while the caller holds the generation's lease.
        self._searcher = open_index(str(path)).searcher()

    @cached_property
    def _languages(self) -> list[str]:
        return [code for code in STEMMERS if self._searcher.terms_with_prefix(f"stems_{code}", "", limit=1)]

    def search(self, text: str, filters: Filters, page: int = 1, size: int = 20) -> Results:
        if page < 1 or size < 1 or page * size > self._limits.max_search_hits:
            raise UsageError(
                f"pages count from 1, and reach no further than {self._limits.stated('max_search_hits')} hits"
            )
        parsed, query = self._parsed(text)
        found = self._searcher.search(self._filtered(query, filters), size, offset=(page - 1) * size)
        highlighter = highlighter_for(syntax.sought(parsed))
        hits = [self._hit(address, highlighter) for _, address in found.hits]
        return Results(found.count, hits, self._facets(query, filters), page, size)  # type: ignore[attr-defined]

    def every(self, text: str, filters: Filters) -> Iterator[Hit]:
        """All hits, without highlights."""
        query = self._filtered(self._parsed(text)[1], filters)
        total = self._searcher.search(query, 1).count  # type: ignore[attr-defined]
        if total > self._limits.max_search_hits:
            raise UsageError(
                f"there are {total:,} hits, over {self._limits.stated('max_search_hits')}: narrow the search"
            )
        return (self._hit(address, None) for _, address in self._searcher.search(query, total or 1).hits)

    def linking_to(self, iri: str, most: int) -> tuple[int, list[Hit]]:
        """The records that link to something in the hub, by its IRI under the placeholder base."""
        found = self._searcher.search(queries.having(f"<{iri}>"), most)
        return found.count, [self._hit(address, None) for _, address in found.hits]  # type: ignore[attr-defined]

    def _parsed(self, text: str) -> tuple[syntax.Node, tantivy.Query]:
        if len(text) > self._limits.max_search_characters:
            raise UsageError(f"the search is longer than {self._limits.stated('max_search_characters')}")
        text = text.encode(errors="replace").decode()
        parsed = syntax.parse(text)
        return parsed, queries.query_for(text, parsed, self._languages)

    def _filtered(self, query: tantivy.Query, filters: Filters) -> tantivy.Query:
        groups = [[f"{name}={value}" for value in values] for name, values in filters.items() if values]
        return queries.filtered(query, groups) if groups else query

    def _facets(self, query: tantivy.Query, filters: Filters) -> dict[str, dict[str, int]]:
        """A facet is counted without its own filter, so that its other values can still be chosen."""
        counted = self._counted(
            self._filtered(query, filters), [name for name in self.facet_names if not filters.get(name)]
        )
        for name in (name for name in self.facet_names if filters.get(name)):
            counted |= self._counted(self._filtered(query, {**filters, name: ()}), [name])
        return {name: counted[name] for name in self.facet_names if counted[name]}

    def _counted(self, query: tantivy.Query, names: Sequence[str]) -> dict[str, dict[str, int]]:
        asked = {name: {"terms": {"field": f"facets.{name}", "size": _FACET_VALUES}} for name in names}
        answer = self._searcher.aggregate(query, asked) if names else {}
        buckets = {
            name: sorted(answer[name]["buckets"], key=lambda each: (-each["doc_count"], each["key"])) for name in names
        }
        return {name: {str(each["key"]): each["doc_count"] for each in buckets[name]} for name in names}

    def _hit(self, address: tantivy.DocAddress, highlighter: Highlighter | None) -> Hit:
        source, key, name, description, facets, duplicates = orjson.loads(self._searcher.doc(address)["shown"][0])
        highlight = highlighter.highlighted(description, facets.get("language", ["en"])[0]) if highlighter else ""
        others = [document_iri(each[0], each[1], self._base) for each in duplicates]
        return Hit(
            id=document_iri(source, key, self._base),
            name=name,
            source=source,
            key=key,
            description=description,
            highlight=highlight,
            facets=facets,
            duplicates=others,
        )
