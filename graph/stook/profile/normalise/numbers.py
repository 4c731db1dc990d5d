"""Normalisers for numbers. Ranges are the shapes' business."""

import re
from decimal import Decimal

from stook.profile.normalise.outcomes import Repaired, Unread
from stook.profile.normalise.unicode_forms import half_width

_PLAIN = re.compile(r"[-+]?(?:[0-9]{1,30}(?:\.[0-9]{0,40})?|\.[0-9]{1,40})")
_SCIENTIFIC = re.compile(r"[-+]?[0-9]{1,20}(?:\.[0-9]{1,20})?[eE][-+]?[012]?[0-9]")
_GROUPED = re.compile(r"([-+]?[1-9][0-9]{0,2}([ \u00a0\u202f'’.,])[0-9]{3}(?:\2[0-9]{3}){0,8})(?:(?!\2)[.,]([0-9]+))?")
_ONE_COMMA_GROUP = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")


def degrees(text: str) -> str:
    """A decimal number that is never in the thousands, so that a comma can only be a decimal comma."""
    if _PLAIN.fullmatch(text):
        return text
    plain = half_width(text).replace("\u2212", "-").removesuffix("°").rstrip()
    if plain.count(",") == 1 and _PLAIN.fullmatch(pointed := plain.replace(",", ".")):
        return Repaired(pointed, f"has a decimal comma and was read as {pointed}", "decimal-comma")
    if _SCIENTIFIC.fullmatch(plain.replace(",", ".")):
        return format(Decimal(plain.replace(",", ".")), "f")
    return Repaired(plain) if _PLAIN.fullmatch(plain) else Unread(text, "not-a-number", "is not a number")


def number(text: str) -> str:
    """A decimal number, with a decimal comma or grouped thousands where these have one reading."""
    if _PLAIN.fullmatch(text):
        return text
    plain = half_width(text)
    if _ONE_COMMA_GROUP.fullmatch(plain):
        readings = f"{plain.replace(',', '')} or {plain.replace(',', '.')}"
        return Unread(text, "ambiguous-value", f"may be {readings}, and nothing in the column decides it")
    if match := _GROUPED.fullmatch(plain):
        whole, separator, fraction = match.groups()
        return Repaired(whole.replace(separator, "") + (f".{fraction}" if fraction else ""))
    return degrees(text)
