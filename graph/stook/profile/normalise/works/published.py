"""When a work was published, from dates that also say when it was deposited or embargoed."""

import re

from stook.model.caching import cached_when_short
from stook.model.values import FieldValue
from stook.profile.normalise.dates import dated, iso_date
from stook.profile.normalise.outcomes import Derived, Repaired, Unread, unrecognised
from stook.profile.normalise.values import texts

_TIME_STAMP = re.compile(r"[T ](?!00:00(?::00)?(?:\.0+)?Z?$)[0-9]{1,2}:[0-9]{2}")
_DAY_FIRST = re.compile(r"([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4})")
# A hyphen may part two dates or lie within one. It is settled at once, as trying both ways takes exponential time.
_FURTHER_DATE = r"\s*[-/;,–]\s*[0-9]{4}(?:[0-9?]|-(?!\s+[0-9]{4}))*+"
_ROUGHLY = re.compile(r"(?:c|ca|circa|©)?[. ]*([0-9]{4}(?:-[0-9]{2}){0,2})\??" + f"(?:{_FURTHER_DATE})*")


def publication_date(*fields: FieldValue) -> Derived:
    """The earliest date of the first field that has one, where a time stamp counts only if nothing else does."""
    given = texts(*fields)
    dates = [
        (bool(_TIME_STAMP.search(text)), rank, date[:4], date, text)
        for rank, field in enumerate(fields)
        for text in texts(field)
        if not isinstance(date := read_date(text), Unread)
    ]
    if not dates:
        return Derived({"given": given}, unrecognised(given, "a date"))
    first = min(dates)
    date, text = _earliest(sorted(entry[3:] for entry in dates if entry[:3] == first[:3]))
    repairs = [(text, date)] if isinstance(date, Repaired) else []
    return Derived((dated(str(date)) or {}) | {"given": given}, repairs)


def _earliest(dates: list[tuple[str, str]]) -> tuple[str, str]:
    """The first of sorted dates, or a later entry that gives the same date more precisely."""
    chosen = dates[0]
    for entry in dates:
        if entry[0].startswith(chosen[0]) and len(entry[0]) > len(chosen[0]):
            chosen = entry
    return chosen


@cached_when_short
def read_date(text: str) -> str:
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
