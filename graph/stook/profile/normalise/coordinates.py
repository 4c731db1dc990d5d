"""Degrees, minutes and seconds to decimal degrees."""

import re

from stook.model.values import FieldValue
from stook.profile.normalise.numbers import degrees
from stook.profile.normalise.outcomes import Derived, Repaired, Unread
from stook.profile.normalise.values import first, texts

_PACKED = re.compile(r"([0-9]{2,7})([-\u2010-\u2015\u2212]{0,4}) ?([A-Za-z])")
_WITH_SIGNS = re.compile(
    r"""([0-9]{1,3}) ?[°º] ?(?:([0-9]{1,2}) ?['′’] ?(?:([0-9]{1,2}(?:\.[0-9]+)?) ?(?:["″”]|'') ?)?)?([A-Za-z])"""
)
_SPACED = re.compile(r"([0-9]{1,3}) ([0-9]{1,2})(?: ([0-9]{1,2}(?:\.[0-9]+)?))? ?([A-Za-z])")
_DECIMAL = re.compile(r"[-+\u2212]?(?:[0-9]{1,3}[.,][0-9]+|[1-9][0-9]{0,2}|0)")
# How many of the digits are degrees. A longitude has three, or two where the count of digits is even.
_LATITUDE_DEGREES = {2: 2, 4: 2, 6: 2}
_LONGITUDE_DEGREES = {3: 3, 4: 2, 5: 3, 6: 2, 7: 3}
_NUMBER = re.compile(r"[-+]?[0-9]{1,3}(?:\.[0-9]*)?")
_MOST_DEGREES_APART = 1
"""A position whose minutes are unknown may be that far from the same one in decimal degrees."""


def dms_latitude(text: str) -> str:
    """DDMMSSH, with dashes for unknown minutes or seconds, or without those parts."""
    return _position(text, "NS", _LATITUDE_DEGREES, "a latitude such as 103020S")


def dms_longitude(text: str) -> str:
    """DDDMMSSH or DDMMSSH, with dashes for unknown minutes or seconds, or without those parts."""
    widths = _LONGITUDE_DEGREES | ({2: 2} if not text[:-1].isdigit() else {})
    return _position(text, "EW", widths, "a longitude such as 0762510W")


def any_latitude(text: str) -> str:
    """As `dms_latitude`, and also decimal degrees."""
    return _decimal(text) or dms_latitude(text)


def any_longitude(text: str) -> str:
    """As `dms_longitude`, and also decimal degrees."""
    return _decimal(text) or dms_longitude(text)


def first_latitude(*fields: FieldValue) -> FieldValue:
    """The first of several ways to give one latitude, with a remark on any that disagrees with it."""
    return _first_coordinate(fields, 90)


def first_longitude(*fields: FieldValue) -> FieldValue:
    """As `first_latitude`."""
    return _first_coordinate(fields, 180)


def _first_coordinate(fields: tuple[FieldValue, ...], limit: int) -> FieldValue:
    """What is no number within the limit is left for the shapes to report."""
    taken = first(*fields)
    numbers = texts(*fields)
    if len(numbers) < 2 or not all(_NUMBER.fullmatch(each) and abs(float(each)) <= limit for each in numbers):
        return taken
    reason = f"disagrees with {numbers[0]}, which is also given and comes first"
    others = [each for each in numbers if abs(float(each) - float(numbers[0])) > _MOST_DEGREES_APART]
    return Derived(taken, [(each, Repaired("", reason, "ambiguous-value")) for each in others])


def _decimal(text: str) -> str | None:
    return Repaired(degrees(text), "was read as decimal degrees") if _DECIMAL.fullmatch(text) else None


def _position(text: str, hemispheres: str, widths: dict[int, int], example: str) -> str:
    if (match := _PACKED.fullmatch(text)) and (width := widths.get(len(match[1]))):
        digits, letter = match[1], match[3]
        parts = digits[:width], digits[width : width + 2], digits[width + 2 :]
        as_asked = letter.isupper() and bool(parts[2] or match[2])
    elif match := _WITH_SIGNS.fullmatch(text) or _SPACED.fullmatch(text):
        parts, letter, as_asked = (match[1], match[2], match[3]), match[4], False
    else:
        return Unread(text, "bad-coordinate", f"is not {example}")
    whole, minutes, seconds = (float(part or 0) for part in parts)
    if letter.upper() not in hemispheres:
        return Unread(text, "bad-coordinate", f"should end in {' or '.join(hemispheres)}")
    if minutes >= 60 or seconds >= 60:
        return Unread(text, "bad-coordinate", f"has {'minutes' if minutes >= 60 else 'seconds'} of 60 or more")
    size = f"{whole + minutes / 60 + seconds / 3600:.6f}".rstrip("0").rstrip(".")
    value = f"-{size}" if letter.upper() == hemispheres[1] and size != "0" else size
    return value if as_asked else Repaired(value)
