"""A spreadsheet cell as text."""

import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from stook.model.terms import Unread
from stook.read.cell_formats import shown_date, shown_number

_ZERO_PADDED = re.compile(r"0{2,}")
_ESCAPED = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff])_")
_LITERALS_IN_FORMAT = re.compile(r'"[^"]*"|\[[^\[\]]*\]|\\.')
_LARGEST_EXACT_INTEGER = 2**53


class StoredValue(str):
    """A number or a date in its standard form, which also knows how the spreadsheet shows it."""

    shown: str
    is_date: bool

    def __new__(cls, text: str, shown: str | None, *, is_date: bool) -> "StoredValue":
        value = super().__new__(cls, text)
        value.shown, value.is_date = shown or text, is_date
        return value


def cell_text(value: object, number_format: str | None = None, is_error: bool = False) -> str:
    if is_error:
        return Unread(str(value), "spreadsheet-error", "is a spreadsheet error, not a value")
    if isinstance(value, str):
        return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), value) if "_x" in value else value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        text = _number(value, number_format or "")
        shown = shown_number(text, number_format) if number_format and number_format != "General" else None
        return StoredValue(text, shown, is_date=False) if shown or "." in text else text
    if isinstance(value, date):
        return StoredValue(_date(value, number_format), shown_date(value, number_format or ""), is_date=True)
    if isinstance(value, time | timedelta):
        return StoredValue(str(value), None, is_date=True)
    return ""


def _number(value: float, number_format: str) -> str:
    # Spreadsheets show 15 digits; what lies beyond is the noise of binary fractions.
    text = str(value) if isinstance(value, int) else format(Decimal(f"{value:.15g}"), "f")
    if isinstance(value, float) and value.is_integer() and abs(value) < _LARGEST_EXACT_INTEGER:
        text = str(int(value))
    if text.isdigit() and _ZERO_PADDED.fullmatch(number_format):
        return text.zfill(len(number_format))
    return text


def _date(value: date, number_format: str | None) -> str:
    if isinstance(value, datetime):
        if value.time() != time():
            return value.isoformat()
        value = value.date()
    shown = _LITERALS_IN_FORMAT.sub("", number_format or "").lower()
    # A cell shown as "Jul-87" was typed without a day; the spreadsheet supplied the first.
    if "y" in shown and "d" not in shown and value.day == 1:
        has_month = "m" in shown or value.month > 1
        return f"{value.year:04}-{value.month:02}" if has_month else f"{value.year:04}"
    return value.isoformat()
