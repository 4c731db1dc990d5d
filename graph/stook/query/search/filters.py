"""The filters of a search as Tantivy queries."""

import re
from collections.abc import Mapping, Sequence

from tantivy import Query

from stook.model.addresses import HUB
from stook.model.errors import UsageError
from stook.query.search.lexicon import Lexicon
from stook.query.search.queries import any_of, having, having_any
from stook.query.search.rewording import without_authors
from stook.storage.index.analysis import common_name_term
from stook.storage.index.entries import facet_term, within_term
from stook.storage.index.fields import COMMON_NAMES

Filters = Mapping[str, Sequence[str]]
"""For each facet, the values of which a hit must have one."""

ABOUT = "about"
"""The filter that takes the path of a shared thing, such as `taxa/Zea_mays`, unless a facet has this name."""

_YEARS = re.compile(r"([0-9]{1,4})?\.\.([0-9]{1,4})?")
_YEARS_WITH_A_DASH = re.compile(r"([0-9]{4})[-–]([0-9]{4})")
_LAST_YEAR = 9999
_LONGEST_TAXON = 200


def conditions(lexicon: Lexicon, filters: Filters) -> dict[str, Query]:
    """For each filter that has values, what a hit must match."""
    return {
        name: any_of(choice for value in values for choice in _choices(lexicon, name, value))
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


def _choices(lexicon: Lexicon, name: str, given: str) -> list[Query]:
    value = str(given).encode(errors="replace").decode()
    if name == "taxon":
        return [_of_named_taxon(lexicon, value)]
    if name == "year" and ".." in value:
        return [_of_years(lexicon, *year_range(value))]
    term = facet_term(name, value)
    if name == ABOUT:
        return [having(term), having(f"<{HUB}{value}>")]
    return [having(term)] if lexicon.searcher.doc_freq("has", term) else _otherwise_written(lexicon, name, value)


def _of_named_taxon(lexicon: Lexicon, value: str) -> Query:
    if lexicon.has_taxon(value):
        return of_taxon(value)
    by_common_name = having(common_name_term(value), COMMON_NAMES)
    return any_of([by_common_name, of_taxon(without_authors(lexicon, value[:_LONGEST_TAXON]).capitalize())])


def _otherwise_written(lexicon: Lexicon, name: str, value: str) -> list[Query]:
    """What a value that no record has may stand for: one in other capitals, a country's code, or years with a dash."""
    if name == "year" and (years := _YEARS_WITH_A_DASH.fullmatch(value)):
        return [_of_years(lexicon, *year_range("..".join(years.groups())))]
    start = facet_term(name, "")
    known = (each for initial in {value[:1].lower(), value[:1].upper()} for each in lexicon.values(start, initial))
    choices = [having_any(start + each for each in known if each.casefold() == value.casefold())]
    if name == "country":
        choices.append(having(f"<{HUB}countries/{value.upper()}>"))
    return choices


def _of_years(lexicon: Lexicon, first: int | None, last: int | None) -> Query:
    start = facet_term("year", "")
    wanted = range(first or 0, (_LAST_YEAR if last is None else last) + 1)
    return having_any(start + year for year in lexicon.values(start) if year.isdecimal() and int(year) in wanted)
