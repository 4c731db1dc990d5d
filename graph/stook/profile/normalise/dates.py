"""Dates to ISO 8601, at the precision that they were given in."""

import re
from datetime import date, time, timedelta

from stook.model.values import FieldValue
from stook.profile.normalise.outcomes import Repaired, Unread
from stook.profile.normalise.text import fold
from stook.profile.normalise.unicode_forms import half_width
from stook.profile.normalise.values import first

_DASH = r"[-\u2010-\u2015\u2212]"
_COMPACT = re.compile(f"([0-9]{{4}})(?:([0-9]{{2}})([0-9]{{2}})?)?({_DASH}{{0,4}})")
_DAY_WITHOUT_MONTH = re.compile(f"([0-9]{{4}})(?:{_DASH}{{2}}|00)(?!00)[0-9]{{2}}")
_NOTHING_KNOWN = re.compile(f"(?:0|{_DASH}){{1,10}}")
_TIME = r"(?:[T ][0-9]{1,2}:[0-9]{2}(?::[0-9.,]+)? ?(?:Z|UTC|[AP]M|[-+][0-9:]{2,5})?|Z)?"
_YEAR_FIRST = re.compile(r"([0-9]{4})(?:([-/.])([0-9]{1,2})(?:\2([0-9]{1,2})" + _TIME + ")?)?")
_YEAR_LAST = re.compile(r"(?:([0-9]{1,2})[-/.] ?)?([0-9]{1,2})[-/.] ?([0-9]{4})" + _TIME)
_SHORT_YEAR = re.compile(r"[0-9]{1,2}([-/.])[0-9]{1,2}\1[0-9]{2}")
_GROUPED_AS_A_NUMBER = re.compile(r"([0-9]{2})([., \u00a0\u202f'])([0-9]{3})\2([0-9]{3})")
_DAY_NUMBER = re.compile(r"[1-5][0-9]{4}")
_DAY_ZERO_OF_SPREADSHEETS = date(1899, 12, 30)
_WORDED = re.compile(
    r"(?:([0-9]{1,2})(?:st|nd|rd|th|er)?[ .-]*)?([a-z]{3,})[ .,-]*(?:([0-9]{1,2})(?:st|nd|rd|th)?[ ,-]+)?([0-9]{4})"
)
_MONTHS = (
    "january janvier januar enero gennaio janeiro",
    "february fevrier februar febrero febbraio fevereiro",
    "march mars marz marzo marco",
    "april avril abril aprile",
    "may mai mayo maggio maio",
    "june juin juni junio giugno junho",
    "july juillet juli julio luglio julho",
    "august aout agosto",
    "september septembre septiembre settembre setembro",
    "october octobre oktober octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december decembre dezember diciembre dicembre dezembro",
)
_WITH_TIME = re.compile(
    r"(?P<day>[^:]{6,40}?)(?:T|,? )(?P<hour>[0-9]{1,2}):(?P<minute>[0-9]{2})"
    r"(?::(?P<second>[0-9]{2})(?:[.,](?P<fraction>[0-9]{1,9}))?)?"
    r" ?(?P<half>[AaPp][Mm])? ?(?P<zone>Z|UTC|GMT|[-+](?:0[0-9]|1[0-4])(?::?[0-5][0-9])?)?"
)
_ISO_START = r"[0-9]{4}(?:-[0-9]{2}(?:-[0-9]{2}(?:[T ][0-9][0-9:.+Z-]{3,30})?)?)?"
_INTERVAL = re.compile(f"({_ISO_START}) ?/ ?([0-9][0-9:.+TZ -]{{1,40}})")
_SHORT_END = re.compile(r"[0-9]{2}(?:-[0-9]{2})?")
_DATE_TIME = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]+)?(?:Z|[-+][0-9:]{5})?")
_ISO_DATE = re.compile(r"[0-9]{4}(?:-[0-9]{2}){0,2}(?:Z|[-+][0-9]{2}:[0-9]{2})?")
_YEAR_DIGITS, _DAY_LENGTH, _NOON = 4, 10, 12
_EARLIEST_YEAR = 1000
# By the length of the ISO form.
_DATATYPES = {4: "gYear", 7: "gYearMonth", 10: "date"}
_PRECISIONS = {4: "the year", 7: "the month", 10: "the day"}


def compact_date(text: str) -> str:
    """YYYYMMDD, with hyphens, dashes or zeros for what is unknown. Other clear forms are repaired."""
    if _NOTHING_KNOWN.fullmatch(text):
        return Repaired("", "was read as no date", "no-value")
    if match := _DAY_WITHOUT_MONTH.fullmatch(text):
        return _reported(_iso(text, match[1]))
    if match := _COMPACT.fullmatch(text):
        iso = _iso(text, *match.groups()[:3])
        return iso if match[3] or match[4] else _reported(iso)
    iso = iso_date(text)
    return iso if iso == text else _reported(iso)


def iso_date(text: str) -> str:
    """An ISO date or time stamp, or a date in figures or words that has only one reading."""
    if match := _YEAR_FIRST.fullmatch(text):
        iso = _iso(text, match[1], match[3], match[4])
        return iso if text.startswith(iso) else _reported(iso)
    if (match := _COMPACT.fullmatch(text)) and (match[3] or match[4]):
        return _reported(_iso(text, *match.groups()[:3]))
    if match := _YEAR_LAST.fullmatch(text):
        return _reported(_year_last(text, *match.groups()))
    if _SHORT_YEAR.fullmatch(text):
        return Unread(text, "ambiguous-value", "has no century, and its parts can be read in several orders")
    words = re.sub(r"\bde\b", "", fold(text)).replace("  ", " ")
    if (match := _WORDED.fullmatch(words)) and (month := _month(match[2])):
        return _reported(_iso(text, match[4], month, match[1] or match[3]))
    if (plain := _as_typed(text)) != text and not isinstance(iso := iso_date(plain), Unread):
        return _reported(iso)
    if _DAY_NUMBER.fullmatch(text):
        day = _DAY_ZERO_OF_SPREADSHEETS + timedelta(days=int(text))
        return Unread(text, "bad-date", f"is not a date, but may be a spreadsheet's number for {day}")
    return Unread(text, "bad-date", "is not a date")


def date_time(text: str) -> str:
    """As `iso_date`, but a time of day is kept, and so is an interval such as 2020-05-01/2020-05-03."""
    match = _INTERVAL.fullmatch(text)
    # 2020/05 is a month, and 2020/05/01 a day.
    if match and (
        len(match[1]) > _YEAR_DIGITS or (match[2][:_YEAR_DIGITS].isdigit() and len(match[2]) >= _YEAR_DIGITS)
    ):
        return _interval(text, match[1], match[2])
    return _moment(text)


def dated(*fields: FieldValue) -> dict[str, str] | None:
    """The first date, as its `value` and the XSD `type` for its precision. XSD has none for an interval."""
    value = first(*fields)
    if value is None:
        return None
    return {"value": value, "type": _datatype(value), "year": value[:_YEAR_DIGITS]}


def _datatype(value: str) -> str:
    if _ISO_DATE.fullmatch(value):
        return _DATATYPES.get(len(value), "date")
    return "dateTime" if _DATE_TIME.fullmatch(value) else "string"


def _moment(text: str) -> str:
    match = _WITH_TIME.fullmatch(text)
    if match is None:
        return Unread(text, "bad-date", "is not a date") if ":" in text else iso_date(text)
    day = iso_date(match["day"])
    if isinstance(day, Unread):
        return Unread(text, day.code, day.reason)
    clock = _clock(match)
    if clock is None or len(day) < _DAY_LENGTH:
        return Unread(text, "bad-date", "is not a possible date and time")
    iso = f"{day}T{clock}"
    return Repaired(iso) if isinstance(day, Repaired) or match["half"] else iso


def _clock(match: re.Match[str]) -> str | None:
    hour, half = int(match["hour"]), (match["half"] or "").upper()
    if half and hour > _NOON:
        return None
    if half:
        hour = hour % _NOON + (_NOON if half == "PM" else 0)
    try:
        clock = time(hour, int(match["minute"]), int(match["second"] or 0)).isoformat()
    except ValueError:
        return None
    return clock + (f".{match['fraction']}" if match["fraction"] else "") + _zone(match["zone"] or "")


def _zone(written: str) -> str:
    if written.isalpha():
        return "Z"
    return f"{written[:3]}:{written[3:].lstrip(':') or '00'}" if written else ""


def _interval(text: str, start: str, end: str) -> str:
    """ISO 8601 lets the end leave out what it shares with the start, as in 2020-05-01/03."""
    if _SHORT_END.fullmatch(end) and len(start) <= _DAY_LENGTH:
        end = start[: -len(end)] + end
    start, end = _moment(start), _moment(end)
    if isinstance(start, Unread) or isinstance(end, Unread):
        return Unread(text, "bad-date", "is not an interval of two dates")
    known = min(len(start), len(end), _DAY_LENGTH)
    if end[:known] < start[:known]:
        return Unread(text, "bad-date", "ends before it starts")
    return f"{start}/{end}"


def _as_typed(text: str) -> str:
    """In ASCII, and without the separators of thousands that a spreadsheet puts in 19,980,412."""
    match = _GROUPED_AS_A_NUMBER.fullmatch(text)
    return match[1] + match[3] + match[4] if match else half_width(text)


def _year_last(text: str, one: str | None, other: str, year: str) -> str:
    if one is None:
        return _iso(text, year, other)
    if int(one) != int(other) and max(int(one), int(other)) <= len(_MONTHS):
        readings = f"{year}-{int(other):02}-{int(one):02} or {year}-{int(one):02}-{int(other):02}"
        return Unread(text, "ambiguous-value", f"may be {readings}, and nothing else in the column decides it")
    month, day = sorted((one, other), key=int)
    return _iso(text, year, month, day)


def _month(word: str) -> str | None:
    found = [n for n, names in enumerate(_MONTHS, 1) if any(name.startswith(word) for name in names.split())]
    return str(found[0]) if len(found) == 1 else None


def _iso(text: str, year: str, month: str | None = None, day: str | None = None) -> str:
    """The date as far as it is known. A month or day of zero is unknown."""
    month_number, day_number = int(month or 0), int(day or 0)
    try:
        whole = date(int(year), month_number or 1, day_number or 1)
    except ValueError:
        whole = None
    if whole is None or whole.year < _EARLIEST_YEAR:
        return Unread(text, "bad-date", "is not a possible date")
    if not month_number:
        return str(whole.year)
    return whole.isoformat() if day_number else f"{whole.year}-{whole.month:02}"


def _reported(iso: str) -> str:
    """The date, with a remark that tells the provider how it was read."""
    if isinstance(iso, Unread):
        return iso
    return Repaired(iso, f"was read as {_PRECISIONS[len(iso)]} {iso}")
