"""Records as rows of their profile's own columns, which that profile reads as the same records."""

import html
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial

from stook.model.values import FieldValue, RecordValues
from stook.profile import Profile
from stook.profile.normalise.values import members
from stook.read.guarded_cells import ListCell

_SEPARATORS = (";", " | ", "|", ",", " ", "/", ":")
_CELLS_REMEMBERED = 4096
_LONGEST_REMEMBERED = 100
_MOST_DECIMALS_OF_A_SECOND = 4


@dataclass(frozen=True)
class Sheet:
    name: str
    columns: Sequence[str]
    rows: Iterable[Sequence[str]]


class MultilineCell(str):
    """A cell with line breaks, which also knows a form that has none."""

    on_one_line: ListCell

    def __new__(cls, text: str, values: list[FieldValue]) -> "MultilineCell":
        cell = super().__new__(cls, text)
        cell.on_one_line = ListCell.of(values)
        return cell


def sheet_of(
    profile: Profile, records: Iterable[RecordValues], name: str = "Records", *, columns: Sequence[str] = ()
) -> Sheet:
    """`records` are the values of documents. By default, the columns are all the profile's fields."""
    columns = columns or list(profile.spec.fields)
    cell = cell_writer(profile)
    rows = ([cell(name, values[name]) if name in values else "" for name in columns] for values in records)
    return Sheet(name, columns, rows)


def cell_writer(profile: Profile) -> Callable[[str, FieldValue], str]:
    """Gives the cell for a field and its value."""
    return _Cells(profile, lru_cache(_CELLS_REMEMBERED)(partial(_as_given, profile))).of


def reads_tables(profile: Profile) -> bool:
    return "table" in profile.spec.formats


@dataclass(frozen=True)
class _Cells:
    profile: Profile
    remembered: Callable[[str, str], str]

    def of(self, field: str, value: FieldValue) -> str:
        """A default is left out, since it is not the provider's value and comes back by itself."""
        if value == self.profile.rules.defaults.get(field):
            return ""
        if not reads_tables(self.profile):
            return " | ".join(map(_in_words, members(value)))
        values = [self._text(field, each) if isinstance(each, str) else each for each in members(value)]
        cell = self._joined(field, values)
        return MultilineCell(cell, values) if "\n" in cell else cell

    def _joined(self, field: str, values: list[FieldValue]) -> str:
        is_text = all(isinstance(each, str) for each in values)
        split = self.profile.rules.fields[field].split
        if is_text and not split and len(values) <= 1:
            return "".join(values)
        if is_text and split:
            for cell in (separator.join(values) for separator in _SEPARATORS):
                if [part.strip() for part in split.split(cell)] == values:
                    return cell
        return ListCell.of(values)

    def _text(self, field: str, value: str) -> str:
        if not self.profile.rules.fields[field].steps:
            return value
        if len(value) > _LONGEST_REMEMBERED:
            return _as_given(self.profile, field, value)
        return self.remembered(field, value)


def _in_words(value: FieldValue) -> str:
    """For people to read. An object's text comes first, and its other parts follow in brackets."""
    if isinstance(value, list):
        return ", ".join(map(_part_in_words, value))
    if not isinstance(value, dict):
        return str(value)
    text = _in_words(value.get("text", ""))
    parts = "; ".join(f"{name}: {_part_in_words(part)}" for name, part in value.items() if name != "text")
    return f"{text} ({parts})" if text and parts else text or parts


def _part_in_words(part: FieldValue) -> str:
    return f"({_in_words(part)})" if isinstance(part, dict) else _in_words(part)


def _as_given(profile: Profile, field: str, value: str) -> str:
    """A form that the field's normalisers read as the value. Not all of them can read what they have written."""
    inverses = (_INVERSES[step] for step in profile.spec.fields[field].normalise if step in _INVERSES)
    for form in (form for inverse in inverses for form in inverse(value)):
        read = form
        for step in profile.rules.fields[field].steps:
            read = step(str.__str__(read))
        if read == value:
            return form
    return value


def _compact_dates(value: str) -> Iterator[str]:
    yield value.replace("-", "").ljust(len("YYYYMMDD"), "-")


def _positions(hemispheres: str, digits: int, value: str, *, takes_decimals: bool = False) -> Iterator[str]:
    """Degrees, minutes and seconds, with ever more decimals."""
    try:
        seconds = abs(float(value)) * 3600
        whole = round(seconds)
    except (ValueError, OverflowError):
        return
    letter = hemispheres[value.startswith("-")]
    yield f"{whole // 3600:0{digits}}{whole // 60 % 60:02}{whole % 60:02}{letter}"
    if not takes_decimals:
        minutes, rest = divmod(seconds, 60)
        for decimals in range(1, _MOST_DECIMALS_OF_A_SECOND + 1):
            yield f"{minutes // 60:.0f} {minutes % 60:02.0f} {rest:.{decimals}f}{letter}"


def _escaped(value: str) -> Iterator[str]:
    """Text that speaks of tags or entities would lose them."""
    yield value
    yield f"<p>{html.escape(value, quote=False)}</p>"


_INVERSES: dict[str, Callable[[str], Iterator[str]]] = {
    "compact_date": _compact_dates,
    "dms_latitude": partial(_positions, "NS", 2),
    "dms_longitude": partial(_positions, "EW", 3),
    "any_latitude": partial(_positions, "NS", 2, takes_decimals=True),
    "any_longitude": partial(_positions, "EW", 3, takes_decimals=True),
    "without_markup": _escaped,
}
