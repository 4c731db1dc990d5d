"""A cell of a declared type in its XSD form. Dates are read by Joda patterns such as `dd/MM/yyyy`."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date, datetime, time
from functools import lru_cache

from stook.model.values import FieldValue

TEMPORAL = {"DATE": "date", "TIME": "time", "DATETIME": "dateTime"}

_PLAIN = {
    "INTEGER": ("integer", re.compile(r"[+-]?[0-9]+")),
    "FLOAT": ("decimal", re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)")),
    "BOOLEAN": ("boolean", re.compile("true|false", re.I | re.A)),
}
# Spreadsheets' own date cells come in these forms.
_ISO = {
    "DATE": ("yyyy-MM-dd",),
    "TIME": ("HH:mm:ss.SSS", "HH:mm:ss"),
    "DATETIME": ("yyyy-MM-dd'T'HH:mm:ss.SSS", "yyyy-MM-dd'T'HH:mm:ss", "yyyy-MM-dd"),
}
_LETTERS = {"d": "%d", "H": "%H", "h": "%I", "m": "%M", "s": "%S", "S": "%f", "a": "%p", "Z": "%z", "D": "%j"}
_BY_WIDTH = {"M": "%m", "MM": "%m", "MMM": "%b", "E": "%a", "EE": "%a", "EEE": "%a"}
_IN_FULL = {"M": "%B", "E": "%A"}
_PIECE = re.compile(r"'([^']*)'|([A-Za-z])\2*|.", re.S)


def typed(
    value: FieldValue,
    *,
    type: str = "",
    formats: str = "",
    spellings: Mapping[str, str] | None = None,
    separator: str = "",
) -> dict[str, FieldValue] | None:
    """`text`, with a `datatype` if it is of its type. What is not stays plain text, for the shapes to see."""
    if not isinstance(value, str):
        return None
    if type in _PLAIN and _PLAIN[type][1].fullmatch(value):
        return {"text": value.lower(), "datatype": f"xsd:{_PLAIN[type][0]}"}
    if type in TEMPORAL and (moment := _moment(value, type, formats)):
        return {"text": moment.isoformat(), "datatype": f"xsd:{TEMPORAL[type]}"}
    if separator:
        return {"text": [part.strip() for part in value.split(separator) if part.strip()] or value}
    return {"text": (spellings or {}).get(value.lower(), value)}


def comparable(converted: Mapping[str, FieldValue] | None) -> float | str | None:
    """What `typed` gave, in a form that sorts as its type does."""
    if not (converted and "datatype" in converted):
        return None
    text = str(converted["text"])
    return float(text) if converted["datatype"] in ("xsd:integer", "xsd:decimal") else text


def point(latitude: FieldValue, longitude: FieldValue) -> dict[str, str] | None:
    """Decimal degrees that are a place on earth."""
    if _is_within(latitude, 90) and _is_within(longitude, 180):
        return {"latitude": latitude, "longitude": longitude}
    return None


def _is_within(value: FieldValue, degrees: int) -> bool:
    number = comparable(typed(value, type="FLOAT"))
    return isinstance(number, float) and abs(number) <= degrees


@lru_cache(maxsize=256)
def joda_pattern(pattern: str) -> str:
    """For `strptime`. Raises ValueError for a pattern that it cannot follow."""
    pieces = []
    for match in _PIECE.finditer(pattern):
        letter, width = match[2], len(match[0])
        if not letter:
            # Text in quotes stands for itself, and two quotes for one.
            literal = match[0] if match[1] is None else match[1] or "'"
            pieces.append(literal.replace("%", "%%"))
        elif letter in "yY":
            pieces.append("%y" if width == 2 else "%Y")
        elif letter in _IN_FULL:
            pieces.append(_BY_WIDTH.get(match[0], _IN_FULL[letter]))
        elif letter in _LETTERS:
            pieces.append(_LETTERS[letter])
        else:
            raise ValueError(f"the letter {letter} in {pattern!r} is not supported")
    fields = [piece for piece in pieces if re.fullmatch("%[A-Za-z]", piece)]
    if not fields or len(set(fields)) < len(fields):
        raise ValueError(f"{pattern!r} is no pattern like yyyy-MM-dd")
    return "".join(pieces)


def _moment(text: str, type: str, formats: str) -> date | time | None:
    for pattern in (*filter(None, map(str.strip, formats.split(","))), *_ISO[type]):
        with suppress(ValueError):
            read = datetime.strptime(text, joda_pattern(pattern))  # noqa: DTZ007
            if type == "DATE":
                return read.date()
            return read.timetz() if type == "TIME" else read
    return None
