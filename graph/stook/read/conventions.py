"""What only other cells can tell: whether 03/04/2020 is in March, and whether 1.250 is over a thousand."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from stook.model.findings import Finding, Level, quoted
from stook.model.terms import Unread
from stook.read.records import Item, Layout, Record

_SLASHED = re.compile(r"\s*([0-9]{1,2})([/.-])([0-9]{1,2})\2([0-9]{4})\s*")
_ONE_GROUP = re.compile(r"\s*([-+]?[1-9][0-9]{0,2})([,.])([0-9]{3})\s*")
_FRACTION = re.compile(r"\s*[-+\u2212]?(?:[0-9]+(?:[., \u00a0][0-9]{3})*)?([,.])[0-9]+\s*°?\s*")
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_JAVA_TIME = re.compile(
    rf"[A-Z][a-z]{{2}} ({'|'.join(_MONTHS)}) ([0-9]{{2}}) ([0-9:]{{8}}) ([A-Z]{{3,4}}) ([0-9]{{4}})"
)
# Other abbreviations, such as CST and IST, stand for several zones.
_ZONES = {"UTC": "Z", "GMT": "Z", "CET": "+01:00", "CEST": "+02:00"}
_LAST_MONTH, _LAST_DAY = 12, 31
_DAY_FIRST, _MONTH_FIRST = "the day first", "the month first"
_COMMA, _POINT = "a decimal comma", "a decimal point"


class Settled(NamedTuple):
    """A value in a form that has one reading, and the grounds for that reading."""

    text: str
    grounds: str


def settled_items(items: Callable[[], Iterable[Item]], layout: Layout) -> Iterator[Item]:
    """The items, with ambiguous dates and numbers rewritten where other cells decide them.

    `items` is called a second time if there is such a value.
    """
    conventions = _Conventions(items, layout)
    names = sorted(layout.dated | layout.numeric)
    for item in items():
        if isinstance(item, Record):
            for name in names:
                value = item.values.get(name)
                if isinstance(value, str) and name not in item.exact and (settled := conventions.settle(name, value)):
                    _rewrite(item, name, settled)
        yield item


def _rewrite(record: Record, name: str, settled: Settled | Unread) -> None:
    if isinstance(settled, Unread):
        record.values[name] = settled
        return
    value = record.values[name]
    file, column, line = record.origin(name)
    message = f"{column} {quoted(value)} was read as {settled.text}, as {settled.grounds}."
    finding = Finding(Level.MESSAGE, "repaired", message, file, line, field=column, value=value, sheet=record.sheet)
    record.values[name] = settled.text
    record.findings += (finding,)


@dataclass
class _Conventions:
    items: Callable[[], Iterable[Item]]
    layout: Layout

    def settle(self, name: str, value: str) -> Settled | Unread | None:
        if name in self.layout.dated and (match := _SLASHED.fullmatch(value)):
            return self._date(name, int(match[1]), int(match[3]), match[4])
        if name in self.layout.dated and (match := _JAVA_TIME.fullmatch(value)):
            month, day, time, zone, year = match.groups()
            moment = f"{year}-{_MONTHS.index(month) + 1:02}-{day}T{time}{_ZONES.get(zone, '')}"
            return Settled(moment, "Java writes times so")
        if name in self.layout.numeric and (match := _ONE_GROUP.fullmatch(value)):
            return self._number(name, *match.groups())
        return None

    def _date(self, name: str, first: int, second: int, year: str) -> Settled | None:
        if first == second or max(first, second) > _LAST_MONTH or len(self._seen[name]) != 1:
            return None
        (order,) = self._seen[name]
        month, day = (second, first) if order == _DAY_FIRST else (first, second)
        return Settled(f"{year}-{month:02}-{day:02}", f"other dates in the column have {order}")

    def _number(self, name: str, before: str, separator: str, after: str) -> Settled | Unread | None:
        """By its own column, or where that tells nothing, by the other columns of numbers."""
        seen, where = self._seen[name], "column"
        if not seen:
            seen = {each for other in self.layout.numeric | self.layout.fractional for each in self._seen[other]}
            where = "file"
        thousands, fraction = before + after, f"{before}.{after}"
        if seen == {_COMMA}:
            return Settled(fraction if separator == "," else thousands, f"other numbers in the {where} have {_COMMA}")
        if seen == {_POINT} and separator == ",":
            return Settled(thousands, f"other numbers in the {where} have {_POINT}")
        if seen == {_COMMA, _POINT}:
            reason = f"may be {thousands} or {fraction}, since the {where} has both decimal commas and decimal points"
            return Unread(before + separator + after, "ambiguous-value", reason)
        return None

    @cached_property
    def _seen(self) -> dict[str, set[str]]:
        """For each field, the conventions that its unambiguous values follow."""
        tellers = dict.fromkeys(self.layout.fractional, _decimal_separator)
        tellers |= dict.fromkeys(self.layout.numeric, _decimal_separator_beside_thousands)
        tellers |= dict.fromkeys(self.layout.dated, _date_order)
        seen = defaultdict(set)
        for record in (item for item in self.items() if isinstance(item, Record)):
            for name, tell in tellers.items():
                value = record.values.get(name)
                if isinstance(value, str) and name not in record.exact and (convention := tell(value)):
                    seen[name].add(convention)
        return seen


def _date_order(value: str) -> str | None:
    match = _SLASHED.fullmatch(value)
    if match and int(match[3]) <= _LAST_MONTH < int(match[1]) <= _LAST_DAY:
        return _DAY_FIRST
    if match and int(match[1]) <= _LAST_MONTH < int(match[3]) <= _LAST_DAY:
        return _MONTH_FIRST
    return None


def _decimal_separator(value: str) -> str | None:
    match = _FRACTION.fullmatch(value)
    if not match or value.count(match[1]) > 1:
        return None
    return _COMMA if match[1] == "," else _POINT


def _decimal_separator_beside_thousands(value: str) -> str | None:
    return None if _ONE_GROUP.fullmatch(value) else _decimal_separator(value)
