"""Searches one generation's index."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import orjson
import tantivy
import yaml
from tantivy import FieldType, Occur, Order

from stook.model import bundled
from stook.model.addresses import document_iri
from stook.model.errors import UsageError
from stook.model.limits import Limits
from stook.model.terms import TermText
from stook.query.search import queries, syntax
from stook.query.search.highlights import Highlighter, highlighter_for
from stook.storage.index.analysis import STEMMERS, open_index, schema
from stook.storage.index.entries import MEMBER, MERGED, member_term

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


@dataclass(frozen=True)
class RecordPage:
    total: int
    hits: list[Hit]
    last: int | None
    """The number after which the next page starts, if there is one."""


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

    @cached_property
    def _has_members(self) -> bool:
        return bool(self._searcher.search(queries.having(MEMBER), 1).hits)

    def search(self, text: str, filters: Filters, page: int = 1, size: int = 20) -> Results:
        if page < 1 or size < 1 or page * size > self._limits.max_search_hits:
            raise UsageError(
                f"pages count from 1, and reach no further than {self._limits.stated('max_search_hits')} hits"
            )
        parsed, query = self._parsed(text)
        wanted = self._wanted(query, filters)
        found = self._searcher.search(self._works(wanted[0]), size, offset=(page - 1) * size)
        highlighter = highlighter_for(syntax.sought(parsed))
        hits = [self._hit(address, wanted, highlighter) for _, address in found.hits]
        return Results(found.count, hits, self._facets(query, filters), page, size)  # type: ignore[attr-defined]

    def every(self, text: str, filters: Filters) -> Iterator[Hit]:
        """All hits, without highlights."""
        wanted = self._wanted(self._parsed(text)[1], filters)
        query = self._works(wanted[0])
        total = self._searcher.search(query, 1).count  # type: ignore[attr-defined]
        if total > self._limits.max_search_hits:
            raise UsageError(
                f"there are {total:,} hits, over {self._limits.stated('max_search_hits')}: narrow the search"
            )
        return (self._hit(address, wanted, None) for _, address in self._searcher.search(query, total or 1).hits)

    def records_of_source(self, source: str, after: int, size: int) -> RecordPage:
        return self._records(queries.having(f"source={source}"), after, size)

    def records_linking_to(self, things: Iterable[TermText], after: int, size: int) -> RecordPage:
        """The records that link to any of these things in the hub, whose IRIs are under the placeholder base."""
        return self._records(tantivy.Query.term_set_query(schema(), "has", list(things)), after, size)

    def _records(self, query: tantivy.Query, after: int, size: int) -> RecordPage:
        """Pages follow the entries' numbers. The records of one work share theirs, and so stay on one page."""
        query = queries.without(query, MERGED)
        total = self._searcher.search(query, 1).count  # type: ignore[attr-defined]
        first = self._searcher.search(_numbered(query, after, None), size, order_by_field="record", order=Order.Asc)
        if not first.hits:
            return RecordPage(total, [], None)
        last = int(first.hits[-1][0])
        on_page = _numbered(query, after, last)
        count = self._searcher.search(on_page, 1).count  # type: ignore[attr-defined]
        found = self._searcher.search(on_page, count).hits
        hits = sorted((self._stored_hit(address) for _, address in found), key=lambda hit: (hit.source, hit.key))
        return RecordPage(total, hits, last if first.count > count else None)  # type: ignore[attr-defined]

    def _parsed(self, text: str) -> tuple[syntax.Node, tantivy.Query]:
        if len(text) > self._limits.max_search_characters:
            raise UsageError(f"the search is longer than {self._limits.stated('max_search_characters')}")
        text = text.encode(errors="replace").decode()
        parsed = syntax.parse(text)
        return parsed, queries.query_for(text, parsed, self._languages)

    def _filtered(self, query: tantivy.Query, filters: Filters) -> tantivy.Query:
        groups = [[f"{name}={value}" for value in values] for name, values in filters.items() if values]
        return queries.filtered(query, groups) if groups else query

    def _wanted(self, query: tantivy.Query, filters: Filters) -> list[tantivy.Query]:
        """What a hit must match, and then less and less of it, for choosing which of a work's records to show."""
        everything = tantivy.Query.all_query()
        by_source = self._filtered(everything, {"source": filters.get("source", ())})
        return [self._filtered(query, filters), self._filtered(everything, filters), by_source]

    def _works(self, query: tantivy.Query) -> tantivy.Query:
        return queries.without(query, MEMBER) if self._has_members else query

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
        answer = self._searcher.aggregate(self._works(query), asked) if names else {}
        buckets = {
            name: sorted(answer[name]["buckets"], key=lambda each: (-each["doc_count"], each["key"])) for name in names
        }
        return {name: {str(each["key"]): each["doc_count"] for each in buckets[name]} for name in names}

    def _hit(self, address: tantivy.DocAddress, wanted: list[tantivy.Query], highlighter: Highlighter | None) -> Hit:
        hit = self._stored_hit(address)
        if hit.duplicates:
            hit = self._matching_member(hit, address, wanted)
        if highlighter is None:
            return hit
        return replace(hit, highlight=highlighter.highlighted(hit.description, hit.facets.get("language", ["en"])[0]))

    def _matching_member(self, work: Hit, address: tantivy.DocAddress, wanted: list[tantivy.Query]) -> Hit:
        """The representative if it matches by itself, and else the record that matches best."""
        (number,) = self._searcher.fast_field_values("record", [address])
        for query in wanted:
            among_members = queries.filtered(query, [[member_term(int(number or 0))]])
            found = self._searcher.search(among_members, len(work.duplicates) + 1).hits
            if members := [self._stored_hit(each) for _, each in found]:
                return next((member for member in members if member.id == work.id), members[0])
        return work

    def _stored_hit(self, address: tantivy.DocAddress) -> Hit:
        source, key, name, description, facets, duplicates = orjson.loads(self._searcher.doc(address)["shown"][0])
        return Hit(
            id=document_iri(source, key, self._base),
            name=name,
            source=source,
            key=key,
            description=description,
            highlight="",
            facets=facets,
            duplicates=[document_iri(other_source, other_key, self._base) for other_source, other_key in duplicates],
        )


def _numbered(query: tantivy.Query, after: int, last: int | None) -> tantivy.Query:
    numbers = tantivy.Query.range_query(schema(), "record", FieldType.Integer, after, last, include_lower=False)
    return tantivy.Query.boolean_query([(Occur.Must, query), (Occur.Must, numbers)])
