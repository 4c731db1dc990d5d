"""When a work was published, from dates that also say when it was deposited or embargoed."""

import re
from typing import NamedTuple

from stook.model.caching import cached_when_short
from stook.model.values import FieldValue
from stook.profile.normalise.dates import dated, iso_date
from stook.profile.normalise.outcomes import Derived, Repaired, Unread, unrecognised
from stook.profile.normalise.values import texts
from stook.profile.normalise.works.word_lists import word_lists, words_of

# A full hour is the midnight of some time zone, and so stands for a day.
_TIME_STAMP = re.compile(r"[T ](?![0-9]{2}:00(?::00)?(?:\.0+)?(?:Z|[-+][0-9:]+)?$)[0-9]{1,2}:[0-9]{2}")
_DAY_FIRST = re.compile(r"([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4})")
# A hyphen may part two dates or lie within one. It is settled at once, as trying both ways takes exponential time.
_FURTHER_DATE = r"\s*[-/;,–]\s*[0-9]{4}(?:[0-9?]|-(?!\s+[0-9]{4}))*+"
_ROUGHLY = re.compile(r"(?:c|ca|circa|©)?[. ]*([0-9]{4}(?:-[0-9]{2}){0,2})\??" + f"(?:{_FURTHER_DATE})*")
_FIRST_YEAR_THAT_IS_A_PLACEHOLDER = "2900"
_START_OF_UNIX_TIME = "1970-01-01T00:00:00"


class _Date(NamedTuple):
    is_time_stamp: bool
    field_number: int
    iso: str
    given: str


def publication_date(*fields: FieldValue, created: str = "0", other: str = "0") -> Derived:
    """The earliest date of the first field that has one, where a later field's time stamp comes after all dates.

    Field number `created` wins if it has an earlier year, as a work that was put online long after it first came out
    does. Field number `other` holds dates that are no release, and are only kept as `given`.
    """
    given = texts(*fields)
    releases = {number: field for number, field in enumerate(fields, 1) if number != int(other)}
    candidates = [(number, text) for number, field in releases.items() for text in texts(field)]
    readings = [_Date(bool(_TIME_STAMP.search(text)), number, read_date(text), text) for number, text in candidates]
    dates = [date for date in readings if not isinstance(date.iso, Unread)]
    if not dates:
        return Derived({"given": given}, unrecognised([text for _, text in candidates], "a date"))
    chosen = _earliest([date for date in dates if date.field_number == 1] or dates)
    earlier = [date for date in dates if date.field_number == int(created) and date.iso[:4] < chosen.iso[:4]]
    chosen = _earliest(earlier or [chosen])
    repairs = [(chosen.given, chosen.iso)] if isinstance(chosen.iso, Repaired) else []
    return Derived((dated(str(chosen.iso)) or {}) | {"given": given}, repairs)


def _earliest(dates: list[_Date]) -> _Date:
    """The first in their order, or a later one of its field that gives the same date more precisely."""
    chosen, *others = sorted(dates)
    for date in others:
        is_alike = (date.is_time_stamp, date.field_number) == (chosen.is_time_stamp, chosen.field_number)
        if is_alike and date.iso.startswith(chosen.iso) and len(date.iso) > len(chosen.iso):
            chosen = date
    return chosen


@cached_when_short
def read_date(text: str) -> str:
    date = _in_figures(text)
    if isinstance(date, Unread):
        date = _year_among_words(text) or date
    if text.startswith(_START_OF_UNIX_TIME):
        return Unread(text, "bad-date", "is the time that software writes for no date")
    if not isinstance(date, Unread) and date >= _FIRST_YEAR_THAT_IS_A_PLACEHOLDER:
        return Unread(text, "bad-date", "is not a possible date")
    return date


def _year_among_words(text: str) -> Repaired | None:
    words = words_of(text)
    numbers = [word for word in words if word[0].isdigit() and len(word) > len("31")]
    others = {word for word in words if not word[0].isdigit()}
    if len(numbers) == 1 and others and others <= word_lists("dates")["beside-a-year"]:
        return Repaired(numbers[0]) if re.fullmatch("[12][0-9]{3}", numbers[0]) else None
    return None


def _in_figures(text: str) -> str:
    plain = text.strip("()[];. ")
    if (match := _DAY_FIRST.fullmatch(plain)) and match[1] != match[2] and int(match[1]) <= 12 >= int(match[2]):
        date = iso_date(f"{match[3]}-{match[2]}-{match[1]}")
        reason = f"has two readings; with the day first it is {date}"
        return date if isinstance(date, Unread) else Repaired(str(date), reason, "ambiguous-value")
    date = iso_date(plain)
    if isinstance(date, Unread) and (match := _ROUGHLY.fullmatch(plain)):
        date = iso_date(match[1])
        return date if isinstance(date, Unread) else Repaired(str(date))
    return date
