"""What a column holds, gathered value by value in bounded memory."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto

from stook.model.caching import cached_when_short
from stook.model.terms import Unread, is_iri
from stook.model.values import FieldValue
from stook.profile.normalise.dates import date_time
from stook.profile.normalise.text import no_value

_MOST_SAMPLED = 2000
_LONGEST_SAMPLED = 300
_LONGEST_DATE = 80
_LAST_MONTH = 12


class Form(Enum):
    """How a value is written."""

    NOTHING = auto()
    INTEGER = auto()
    DECIMAL = auto()
    DECIMAL_COMMA = auto()
    COMMA_OR_THOUSANDS = auto()
    BOOLEAN = auto()
    URL = auto()
    DAY = auto()
    MONTH = auto()
    INTERVAL = auto()
    DAY_FIRST = auto()
    MONTH_FIRST = auto()
    EITHER_FIRST = auto()
    TEXT = auto()


# A leading zero or plus makes a code, and the store keeps no more digits than these.
_WHOLE = "-?(?:0|[1-9][0-9]{0,17})"
_PATTERNS = {
    Form.INTEGER: re.compile(_WHOLE),
    Form.DECIMAL: re.compile(rf"(?:{_WHOLE}|-?)\.[0-9]{{1,18}}|-?[0-9](?:\.[0-9]{{1,9}})?[eE][-+]0?[0-9]"),
    Form.COMMA_OR_THOUSANDS: re.compile("-?[1-9][0-9]{0,2},[0-9]{3}"),
    Form.DECIMAL_COMMA: re.compile(f"{_WHOLE},[0-9]{{1,18}}"),
    Form.BOOLEAN: re.compile("true|false|yes|no", re.IGNORECASE | re.ASCII),
}
_SLASHED = re.compile(r"([0-9]{1,2})([/.-])([0-9]{1,2})\2[0-9]{4}")
_YEAR = re.compile("[0-9]{4}")
_MONTH_LENGTH = len("2020-05")


@cached_when_short
def form_of(text: str) -> Form:
    if not no_value(text):
        return Form.NOTHING
    if form := next((form for form, pattern in _PATTERNS.items() if pattern.fullmatch(text)), None):
        return form
    if text.startswith(("http://", "https://")) and is_iri(text):
        return Form.URL
    return _date_form(text) if len(text) <= _LONGEST_DATE and _YEAR.search(text) else Form.TEXT


def _date_form(text: str) -> Form:
    read, slashed = date_time(text), _SLASHED.fullmatch(text)
    if isinstance(read, Unread):
        return Form.EITHER_FIRST if slashed and read.code == "ambiguous-value" else Form.TEXT
    if slashed and int(slashed[1]) != int(slashed[3]):
        return Form.DAY_FIRST if int(slashed[1]) > _LAST_MONTH else Form.MONTH_FIRST
    if "/" in read:
        return Form.INTERVAL
    return Form.DAY if len(read) > _MONTH_LENGTH else Form.MONTH


@dataclass
class Contents:
    forms: Counter[Form] = field(default_factory=Counter)
    sample: Counter[str] = field(default_factory=Counter)
    """How often each of the first different values occurs."""
    is_all_sampled: bool = True
    filled: int = 0
    """How many records have a value."""
    several: bool = False
    """Whether any record has more than one."""
    longest: int = 0

    def add(self, values: list[FieldValue]) -> None:
        """Takes one record's values."""
        self.filled += bool(values)
        self.several |= len(values) > 1
        for value in values:
            if type(value) is not str:
                self.forms[Form.TEXT] += 1
                self.is_all_sampled = False
                continue
            self.forms[form_of(value)] += 1
            self.longest = max(self.longest, len(value))
            if value in self.sample or (len(self.sample) < _MOST_SAMPLED and len(value) <= _LONGEST_SAMPLED):
                self.sample[value] += 1
            else:
                self.is_all_sampled = False

    @property
    def given(self) -> set[Form]:
        """The forms of the values that are no stand-ins such as NA."""
        return set(self.forms) - {Form.NOTHING}

    @property
    def tells_date_order(self) -> bool:
        return len(self.given & {Form.DAY_FIRST, Form.MONTH_FIRST}) == 1

    def share(self, passes: Callable[[str], object]) -> float:
        """The share of the sample's different values that pass a test, without the stand-ins."""
        values = [value for value in self.sample if form_of(value) is not Form.NOTHING]
        return sum(bool(passes(value)) for value in values) / len(values) if values else 0
