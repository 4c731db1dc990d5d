"""Searches one generation's index."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

import tantivy
from tantivy import FieldType, Order, Query

from stook.model.addresses import HUB
from stook.model.errors import UsageError
from stook.model.limits import Limits
from stook.model.terms import TermText
from stook.query.search import places, queries, spelling, syntax
from stook.query.search.counting import Counts, FacetCounter, count
from stook.query.search.filters import ABOUT, Filters, conditions
from stook.query.search.highlights import Highlighter, highlighter_for
from stook.query.search.hits import Hit, hit_of
from stook.query.search.labels import Labeller, Labels
from stook.query.search.lexicon import Lexicon
from stook.query.search.rewording import reworded
from stook.query.search.stored import stored_entry
from stook.storage.index.analysis import open_index, schema
from stook.storage.index.entries import MEMBER, MERGED, facet_term, member_term
from stook.storage.index.facets import STANDARD_FACETS

__all__ = ["SORTS", "Filters", "Hit", "RecordPage", "Results", "Searcher"]

SORTS: dict[str, tuple[str | None, Order]] = {
    "relevance": (None, Order.Desc),
    "name": ("name_order", Order.Asc),
    "newest": ("day", Order.Desc),
    "oldest": ("day", Order.Asc),
}
"""For each order of hits, the field and the direction."""


@dataclass(frozen=True)
class Results:
    total: int
    hits: list[Hit]
    facets: Counts
    """For each facet, its most frequent values among all hits."""
    page: int
    size: int
    labels: Labels = field(default_factory=dict)
    """For each facet, the names of those values in this answer that are codes."""
    suggestion: str | None = None
    """If nothing was found, a search in another spelling that finds something."""
    points: list[places.Point] = field(default_factory=list)
    """Where the hits are, if that was asked for: latitudes and longitudes, each with a number of hits."""
    unknown: list[str] = field(default_factory=list)
    """The names of the parameters or filters that this hub does not have."""


@dataclass(frozen=True)
class RecordPage:
    total: int
    hits: list[Hit]
    last: int | None
    """The number after which the next page starts, if there is one."""


class Searcher:
    def __init__(
        self, path: Path, base: str, facets: Sequence[str], limits: Limits, titles: Mapping[str, str] | None = None
    ) -> None:
        """`titles` are those of the sources."""
        self.facet_names = facets
        self.filter_names = tuple(dict.fromkeys([*facets, *STANDARD_FACETS, ABOUT]))
        self._base = base
        self._limits = limits
        # It is opened at once, while the caller holds the generation's lease.
        self._searcher = open_index(str(path)).searcher()
        self._lexicon = Lexicon(self._searcher)
        self._counter = FacetCounter(self._searcher, facets)
        self._labeller = Labeller(self._searcher, titles or {})

    def search(
        self,
        text: str,
        filters: Filters,
        page: int = 1,
        size: int = 20,
        *,
        sort: str = "relevance",
        facet: str | None = None,
        points: bool = False,
    ) -> Results:
        """`facet` names one of which all values are wanted."""
        if page < 1 or size < 1 or page * size > self._limits.max_search_hits:
            raise UsageError(
                f"pages count from 1, and reach no further than {self._limits.stated('max_search_hits')} hits"
            )
        if facet is not None and facet not in (*self.facet_names, *STANDARD_FACETS):
            raise UsageError(f"there is no facet {facet!r}; the facets are {', '.join(self.facet_names)}")
        parsed, query = self._parsed(text)
        asked = conditions(self._lexicon, filters)
        matching = queries.filtered(self._works(query), asked.values())
        total, addresses = self._ranked(matching, sort, (page - 1) * size, size)
        highlighter = highlighter_for(syntax.sought(parsed))
        hits = [self._hit(address, query, asked, highlighter) for address in addresses]
        counts = self._counter.counts(self._works(query), asked, total, facet)
        return Results(
            total=total,
            hits=hits,
            facets=counts,
            page=page,
            size=size,
            labels=self._labeller.labels(counts, filters, *(hit.facets for hit in hits)),
            suggestion=None if total else self._suggestion(text, parsed, asked),
            points=places.points(self._searcher, matching) if points else [],
            unknown=[name for name in filters if name not in self.filter_names],
        )

    def about(self, iri: str, size: int = 20) -> Results:
        """The records of a shared thing, and of all that is within it, by name and with their points."""
        path = iri.removeprefix(HUB).removeprefix(self._base)
        return self.search("", {ABOUT: [path]}, size=size, sort="name", points=True)

    def every(self, text: str, filters: Filters, sort: str = "relevance") -> Iterator[Hit]:
        """All hits, without highlights."""
        query, asked = self._parsed(text)[1], conditions(self._lexicon, filters)
        matching = queries.filtered(self._works(query), asked.values())
        total = count(self._searcher, matching)
        if total > self._limits.max_search_hits:
            raise UsageError(
                f"there are {total:,} hits, over {self._limits.stated('max_search_hits')}: narrow the search"
            )
        _, addresses = self._ranked(matching, sort, 0, total or 1)
        return (self._hit(address, query, asked, None) for address in addresses)

    def records_of_source(self, source: str, after: int, size: int) -> RecordPage:
        return self._records(queries.having(facet_term("source", source)), after, size)

    def records_linking_to(self, things: Iterable[TermText], after: int, size: int) -> RecordPage:
        """The records that link to any of these things, or to what is within one. IRIs have the placeholder base."""
        return self._records(queries.having_any(things), after, size)

    def _records(self, query: Query, after: int, size: int) -> RecordPage:
        """Pages follow the entries' numbers. The records of one work share theirs, and so stay on one page."""
        query = queries.without(query, MERGED)
        total = count(self._searcher, query)
        first = self._searcher.search(_numbered(query, after, None), size, order_by_field="record", order=Order.Asc)
        if not first.hits:
            return RecordPage(total, [], None)
        last = int(first.hits[-1][0])
        on_page = _numbered(query, after, last)
        found = self._searcher.search(on_page, count(self._searcher, on_page)).hits
        hits = sorted((self._hit_at(address) for _, address in found), key=lambda hit: (hit.source, hit.key))
        return RecordPage(total, hits, last if first.count > len(hits) else None)  # type: ignore[attr-defined]

    def _parsed(self, text: str) -> tuple[syntax.Node, Query]:
        if len(text) > self._limits.max_search_characters:
            raise UsageError(f"the search is longer than {self._limits.stated('max_search_characters')}")
        text = text.encode(errors="replace").decode()
        parsed = self._lexicon.interpreted(syntax.parse(reworded(self._lexicon, text)))
        return parsed, queries.query_for(text, parsed, self._lexicon.languages, self._lexicon.fields)

    @cached_property
    def _has_members(self) -> bool:
        return bool(self._searcher.doc_freq("has", MEMBER))

    def _works(self, query: Query) -> Query:
        return queries.without(query, MEMBER) if self._has_members else query

    def _ranked(self, query: Query, sort: str, start: int, most: int) -> tuple[int, list[tantivy.DocAddress]]:
        """The number of all hits, and some of them."""
        if sort not in SORTS:
            raise UsageError(f"hits cannot be sorted by {sort!r}; choose one of {', '.join(SORTS)}")
        by, order = SORTS[sort]
        found = self._searcher.search(query, most, offset=start, order_by_field=by, order=order)
        return found.count, [address for _, address in found.hits]  # type: ignore[attr-defined]

    def _suggestion(self, text: str, parsed: syntax.Node, asked: Mapping[str, Query]) -> str | None:
        respelled = spelling.respelled(self._lexicon, text, parsed)
        if respelled is None or len(respelled) > self._limits.max_search_characters:
            return None
        matching = queries.filtered(self._parsed(respelled)[1], asked.values())
        return respelled if self._searcher.search(matching, 1, count=False).hits else None

    def _hit(
        self, address: tantivy.DocAddress, query: Query, asked: Mapping[str, Query], highlighter: Highlighter | None
    ) -> Hit:
        """Of a work's records, the representative if it matches by itself, and else the one that matches best."""
        work = self._hit_at(address, highlighter)
        if not work.duplicates:
            return work
        (number,) = self._searcher.fast_field_values("record", [address])
        members = queries.having(member_term(int(number or 0)))
        by_source = [asked["source"]] if "source" in asked else []
        for wanted in ([query, *asked.values()], asked.values(), by_source):
            found = self._searcher.search(queries.filtered(members, wanted), len(work.duplicates) + 1).hits
            if hits := [self._hit_at(each, highlighter) for _, each in found]:
                hit = next((hit for hit in hits if hit.id == work.id), hits[0])
                return replace(hit, matched=hit.matched or work.matched)
        return work

    def _hit_at(self, address: tantivy.DocAddress, highlighter: Highlighter | None = None) -> Hit:
        return hit_of(stored_entry(self._searcher, address), self._base, highlighter)


def _numbered(query: Query, after: int, last: int | None) -> Query:
    numbers = Query.range_query(schema(), "record", FieldType.Integer, after, last, include_lower=False)
    return queries.filtered(query, [numbers])
