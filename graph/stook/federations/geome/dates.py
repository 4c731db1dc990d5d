"""Dates that are given in three columns, such as yearCollected, monthCollected and dayCollected."""

import calendar
import re
from collections.abc import Iterator

from stook.model.values import RecordValues

_PART = re.compile(r"[0-9]{1,4}")
_MONTHS = range(1, 13)
_LATE_DAYS = range(29, 32)
_A_LEAP_YEAR = 2000


def impossible_days(values: RecordValues) -> Iterator[tuple[str, str]]:
    """Each column of a day that its month does not have, with what to say of it. Ranges are the rules' business."""
    for column in values:
        if not column.startswith("day"):
            continue
        year, month, day = (_number(values, part + column.removeprefix("day")) for part in ("year", "month", "day"))
        if month in _MONTHS and day in _LATE_DAYS:
            _, days = calendar.monthrange(year or _A_LEAP_YEAR, month)
            if day > days:
                of_year = f" of {year}" if year else ""
                yield column, f"is no day of month {month}{of_year}, which has {days}"


def _number(values: RecordValues, column: str) -> int:
    """0 for a cell that is empty or holds none."""
    cell = str(values.get(column, ""))
    return int(cell) if _PART.fullmatch(cell) else 0
