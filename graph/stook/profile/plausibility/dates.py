"""Doubts about a date: it is in the future, or a sample was acquired before it was collected."""

import re
from collections.abc import Iterator
from datetime import date, timedelta

from stook.model.caching import cached_when_short
from stook.model.findings import counted
from stook.profile.plausibility.rules import rules
from stook.profile.plausibility.triples import Doubt, Triples

DATE_CODE = "implausible-date"
# A time, a zone or the end of a period may follow.
_DATE = re.compile(r"([0-9]{4})(?:-([0-9]{2})(?:-([0-9]{2}))?)?(?=$|[TZ/+ ])")
_ONE_DAY = timedelta(days=1)
_PART = re.compile(r"[0-9]{1,9}")

Parts = tuple[int, ...]
"""A year, with its month and its day as far as they are known."""


def date_doubts(triples: Triples, today: date) -> Iterator[Doubt]:
    # Somewhere on earth it is tomorrow already.
    tomorrow = today + _ONE_DAY
    latest = tomorrow.year, tomorrow.month, tomorrow.day
    years_ahead = rules().dates.years_ahead
    for triple in triples.having(years_ahead):
        years = years_ahead[triple.predicate]
        if _is_after(_parts(triple.text), (tomorrow.year + years, tomorrow.month, tomorrow.day)):
            phrase = f"is more than {counted(years, 'year')} in the future" if years else "is in the future"
            yield Doubt(triple, DATE_CODE, phrase)
    yield from _future_in_parts(triples, latest)
    yield from _acquired_too_early(triples, latest)


def _future_in_parts(triples: Triples, latest: Parts) -> Iterator[Doubt]:
    for properties in rules().dates.in_parts:
        if properties[0] not in triples.by_predicate:
            continue
        years, months, days = (triples.single([name]) for name in properties)
        for node, year in years.items():
            parts: Parts = ()
            for triple in (year, months.get(node), days.get(node)):
                if triple is None or not _PART.fullmatch(triple.text):
                    break
                parts += (int(triple.text),)
                if _is_after(parts, latest):
                    whole = f"gives the date {_written(parts)}, which " if len(parts) > 1 else ""
                    yield Doubt(triple, DATE_CODE, f"{whole}is in the future")
                    break


def _acquired_too_early(triples: Triples, latest: Parts) -> Iterator[Doubt]:
    dates = rules().dates
    acquisitions = triples.single(dates.acquired)
    collections = triples.single(dates.collected) if acquisitions else {}
    for node, acquired in acquisitions.items():
        collected = collections.get(node)
        parts = _parts(collected.text) if collected else ()
        # A date of collection in the future has its own doubt, and is the likelier fault.
        if _is_after(parts, _parts(acquired.text)) and not _is_after(parts, latest):
            yield Doubt(acquired, DATE_CODE, f"is before the date of collection, {_written(parts)}")


@cached_when_short
def _parts(text: str) -> Parts:
    match = _DATE.match(text)
    return tuple(int(part) for part in match.groups() if part) if match else ()


def _is_after(first: Parts, second: Parts) -> bool:
    """As far as both are known: August 2012 is not after 2012."""
    known = min(len(first), len(second))
    return first[:known] > second[:known]


def _written(parts: Parts) -> str:
    return "-".join(f"{part:02}" for part in parts)
