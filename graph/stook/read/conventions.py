"""What only a whole column can tell: whether 03/04/2020 is in March, and whether 1,234 is over a thousand."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from stook.read.records import Layout

_SLASHED = re.compile(r"\s*([0-9]{1,2})([/.-])([0-9]{1,2})\2([0-9]{4})\s*")
_ONE_GROUP = re.compile(r"\s*([-+]?[1-9][0-9]{0,2})([,.])([0-9]{3})\s*")
_DECIMAL_COMMA = re.compile(r"\s*[-+]?(?:[0-9]+,(?:[0-9]{1,2}|[0-9]{4,})|(?:0|[0-9]{4,}),[0-9]+)\s*")
_DECIMAL_POINT = re.compile(r"\s*[-+]?[0-9,]*\.(?:[0-9]{1,2}|[0-9]{4,})\s*")
_LAST_MONTH, _LAST_DAY = 12, 31


class Settled(NamedTuple):
    """A value in a form that has one reading, and the grounds for that reading."""

    text: str
    grounds: str


@dataclass
class Conventions:
    """Settles ambiguous cells from the others in their column, which it reads only if it has to."""

    layout: Layout
    column: Callable[[str], Iterable[object]]
    _evidence: dict[str, set[str]] = field(default_factory=dict)

    def settle(self, name: str, value: str) -> Settled | None:
        if name in self.layout.dated and (match := _SLASHED.fullmatch(value)):
            return self._date(name, int(match[1]), int(match[3]), match[4])
        if name in self.layout.numeric and (match := _ONE_GROUP.fullmatch(value)):
            return self._number(name, *match.groups())
        return None

    def _date(self, name: str, first: int, second: int, year: str) -> Settled | None:
        if first == second or max(first, second) > _LAST_MONTH:
            return None
        if self._seen(name) == {"day first"}:
            return Settled(f"{year}-{second:02}-{first:02}", "other dates in the column have the day first")
        if self._seen(name) == {"month first"}:
            return Settled(f"{year}-{first:02}-{second:02}", "other dates in the column have the month first")
        return None

    def _number(self, name: str, before: str, separator: str, after: str) -> Settled | None:
        if self._seen(name) == {"comma"}:
            number = f"{before}.{after}" if separator == "," else before + after
            return Settled(number, "other numbers in the column have a decimal comma")
        if separator == "," and self._seen(name) == {"point"}:
            return Settled(before + after, "other numbers in the column have a decimal point")
        return None

    def _seen(self, name: str) -> set[str]:
        if name not in self._evidence:
            convention_of = _date_order if name in self.layout.dated else _decimal_separator
            values = (value for value in self.column(name) if isinstance(value, str))
            self._evidence[name] = {kind for value in values if (kind := convention_of(value))}
        return self._evidence[name]


def _date_order(value: str) -> str | None:
    match = _SLASHED.fullmatch(value)
    if match and int(match[3]) <= _LAST_MONTH < int(match[1]) <= _LAST_DAY:
        return "day first"
    if match and int(match[1]) <= _LAST_MONTH < int(match[3]) <= _LAST_DAY:
        return "month first"
    return None


def _decimal_separator(value: str) -> str | None:
    if _DECIMAL_COMMA.fullmatch(value):
        return "comma"
    return "point" if _DECIMAL_POINT.fullmatch(value) else None
