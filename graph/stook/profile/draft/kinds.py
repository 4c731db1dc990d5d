"""The type that all of a column's values have, and whether they are lists or come from one."""

import re
from collections import Counter
from enum import StrEnum

from stook.profile.draft.contents import Contents, Form

_SEPARATORS = "|;"
_LEAST_SHARE_WITH_SEPARATOR = 0.1
_LONGEST_MEMBER, _MOST_WORDS_IN_A_MEMBER = 60, 5
_MOST_OPTIONS, _LEAST_USES_OF_AN_OPTION = 25, 2
_ENTITY = re.compile(r"&#?\w+;")
_DAYS = {Form.DAY, Form.DAY_FIRST, Form.MONTH_FIRST}


class Kind(StrEnum):
    TEXT = "text"
    INTEGER = "whole numbers"
    DECIMAL = "numbers"
    BOOLEAN = "yes or no"
    URL = "web addresses"
    DATE = "dates"


def kind_of(contents: Contents) -> Kind:
    """A single value of another form leaves the column as text, so that none is lost."""
    given = contents.given
    for form, kind in ((Form.INTEGER, Kind.INTEGER), (Form.BOOLEAN, Kind.BOOLEAN), (Form.URL, Kind.URL)):
        if given == {form}:
            return kind
    if given - {Form.INTEGER} == {Form.DECIMAL}:
        return Kind.DECIMAL
    if given - {Form.INTEGER, Form.COMMA_OR_THOUSANDS} == {Form.DECIMAL_COMMA} and not contents.several:
        return Kind.DECIMAL
    dates = {*_DAYS, Form.MONTH, Form.INTERVAL}
    if contents.tells_date_order and not contents.several:
        dates.add(Form.EITHER_FIRST)
    return Kind.DATE if given <= dates and given & _DAYS else Kind.TEXT


def separator_of(contents: Contents) -> str | None:
    """What parts the values in a cell. A semicolon may be punctuation, so the parts must be short and recur."""
    if contents.several or contents.longest > max(map(len, contents.sample), default=0):
        return None
    for separator in _SEPARATORS:
        cells = [cell for cell in contents.sample if separator in cell]
        parts = Counter(part for cell in contents.sample for part in set(_parts(cell, separator)))
        is_usual = len(cells) >= max(1, _LEAST_SHARE_WITH_SEPARATOR * len(contents.sample))
        is_no_punctuation = separator == "|" or max(parts.values(), default=0) > 1
        if is_usual and is_no_punctuation and all(map(_is_short, parts)) and not any(map(_ENTITY.search, cells)):
            return separator
    return None


def options_of(contents: Contents, separator: str | None) -> list[str]:
    """The values, if a few short ones are used again and again."""
    uses: Counter[str] = Counter()
    for cell, count in contents.sample.items():
        values = _parts(cell, separator) if separator else [cell]
        for value in values:
            uses[value] += count
    are_few = 1 < len(uses) <= min(_MOST_OPTIONS, uses.total() / _LEAST_USES_OF_AN_OPTION)
    return sorted(uses) if contents.is_all_sampled and are_few and all(map(_is_short, uses)) else []


def _parts(cell: str, separator: str) -> list[str]:
    return [part.strip() for part in cell.split(separator) if part.strip()]


def _is_short(value: str) -> bool:
    return len(value) <= _LONGEST_MEMBER and len(value.split()) <= _MOST_WORDS_IN_A_MEMBER
