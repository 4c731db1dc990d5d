"""The filters of a search as Tantivy queries."""

import re
from collections.abc import Mapping, Sequence

import tantivy
from tantivy import Query

from stook.model.addresses import HUB
from stook.model.errors import UsageError
from stook.query.search.queries import any_of, having, having_any
from stook.storage.index.analysis import common_name_term
from stook.storage.index.entries import facet_term, within_term
from stook.storage.index.fields import COMMON_NAMES

Filters = Mapping[str, Sequence[str]]
"""For each facet, the values of which a hit must have one."""

ABOUT = "about"
"""The filter that takes the path of a shared thing, such as `taxa/Zea_mays`, unless a facet has this name."""

_YEARS = re.compile(r"([0-9]{1,4})?\.\.([0-9]{1,4})?")
_LAST_YEAR = 9999


def conditions(searcher: tantivy.Searcher, filters: Filters) -> dict[str, Query]:
    """For each filter that has values, what a hit must match."""
    return {
        name: any_of(choice for value in values for choice in _choices(searcher, name, value))
        for name, values in filters.items()
        if values
    }


def of_taxon(name: str) -> Query:
    """The records of a taxon, and of all that is within it."""
    return any_of([having(facet_term("taxon", name)), having(within_term(name))])


def year_range(value: str) -> tuple[int | None, int | None]:
    match = _YEARS.fullmatch(value)
    if not match:
        raise UsageError(f"{value!r} is not a range of years: write 1970..1980, 1970.. or ..1980")
    first, last = (int(year) if year else None for year in match.groups())
    if first is not None and last is not None and first > last:
        raise UsageError(f"the range of years {value} ends before it starts: write {last}..{first}")
    return first, last


def _choices(searcher: tantivy.Searcher, name: str, given: str) -> list[Query]:
    value = str(given).encode(errors="replace").decode()
    if name == "taxon":
        is_scientific = any(searcher.doc_freq("has", term) for term in (facet_term(name, value), within_term(value)))
        return [of_taxon(value) if is_scientific else having(common_name_term(value), COMMON_NAMES)]
    if name == "year" and ".." in value:
        return [having_any(_year_terms(searcher, *year_range(value)))]
    as_facet = having(facet_term(name, value))
    return [as_facet, having(f"<{HUB}{value}>")] if name == ABOUT else [as_facet]


def _year_terms(searcher: tantivy.Searcher, first: int | None, last: int | None) -> list[str]:
    start = facet_term("year", "")
    years = {term: term.removeprefix(start) for term, _ in searcher.terms_with_prefix("has", start)}
    wanted = range(first or 0, (_LAST_YEAR if last is None else last) + 1)
    return [term for term, year in years.items() if year.isdecimal() and int(year) in wanted]
