"""What only a whole column can tell: whether 03/04/2020 is in March, and whether 1,234 is over a thousand."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from stook.read.records import Layout

_SLASHED = re.compile(r"\s*([0-9]{1,2})([/.-])([0-9]{1,2})\2([0-9]{4})\s*")
_ONE_GROUP = re.compile(r"\s*([-+]?[1-9][0-9]{0,2})([,.])([0-9]{3})\s*")
_DECIMAL_COMMA = re.compile(r"\s*[-+]?(?:[0-9]+,(?:[0-9]{1,2}|[0-9]{4,})|(?:0|[0-9]{4,}),[0-9]+)\s*")
_DECIMAL_POINT = re.compile(r"\s*[-+]?[0-9,]*\.(?:[0-9]{1,2}|[0-9]{4,})\s*")

Settled = tuple[str, str]
"""A value in a form that has one reading, and the grounds for it."""


@dataclass
class Conventions:
    """Settles ambiguous cells from the others in their column, which it reads only if it has to."""

    layout: Layout
    column: Callable[[str], Iterable[Any]]
    _evidence: dict[str, set[str]] = field(default_factory=dict)

    def settle(self, name: str, value: str) -> Settled | None:
        if name in self.layout.dated and (match := _SLASHED.fullmatch(value)):
            first, second, year = int(match[1]), int(match[3]), match[4]
            if first == second or max(first, second) > 12:
                return None
            if self._seen(name) == {"day first"}:
                return f"{year}-{second:02}-{first:02}", "other dates in the column have the day first"
            if self._seen(name) == {"month first"}:
                return f"{year}-{first:02}-{second:02}", "other dates in the column have the month first"
        elif name in self.layout.numeric and (match := _ONE_GROUP.fullmatch(value)):
            whole, mark, rest = match.groups()
            if self._seen(name) == {"comma"}:
                number = f"{whole}.{rest}" if mark == "," else whole + rest
                return number, "other numbers in the column have a decimal comma"
            if mark == "," and self._seen(name) == {"point"}:
                return whole + rest, "other numbers in the column have a decimal point"
        return None

    def _seen(self, name: str) -> set[str]:
        if name not in self._evidence:
            witness = _date_order if name in self.layout.dated else _decimal_mark
            values = (value for value in self.column(name) if isinstance(value, str))
            self._evidence[name] = {kind for value in values if (kind := witness(value))}
        return self._evidence[name]


def _date_order(value: str) -> str | None:
    match = _SLASHED.fullmatch(value)
    if match and int(match[3]) <= 12 < int(match[1]) <= 31:
        return "day first"
    if match and int(match[1]) <= 12 < int(match[3]) <= 31:
        return "month first"
    return None


def _decimal_mark(value: str) -> str | None:
    if _DECIMAL_COMMA.fullmatch(value):
        return "comma"
    return "point" if _DECIMAL_POINT.fullmatch(value) else None
