"""The fields of the query form, and the query that they stand for."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from stook.federations.geome.configuration.model import LATITUDE, LONGITUDE, Attribute, Configuration
from stook.federations.geome.query.sql import as_comparable
from stook.model.errors import UsageError
from stook.model.findings import quoted

TESTS = ("contains", "is", "is not", "is at least", "is at most", "has a value", "is empty")
"""Those that a visitor can choose for any column."""
COORDINATES = "coordinates"

_IN_ANY_CASE = "is, in any case,"
_ORDERS = {"is at least": ">=", "is at most": "<="}
_NUMBERS = ("INTEGER", "FLOAT")
_ENDS_A_WORD = re.compile(r'[ <>=:"()\[\]{}\\]')
_SPECIAL_IN_QUOTES = re.compile(r'["\\]')
_SPECIAL_IN_PATTERN = re.compile(r'["\\%_]')
_MOST_DEGREES = {"south": 90, "north": 90, "west": 180, "east": 180}
_KEYWORDS = ("and", "or", "not")


class ColumnTest(NamedTuple):
    column: str
    test: str
    value: str = ""


_FIELDS = {
    "family": ColumnTest("family", _IN_ANY_CASE),
    "genus": ColumnTest("genus", _IN_ANY_CASE),
    "epithet": ColumnTest("specificEpithet", _IN_ANY_CASE),
    "country": ColumnTest("country", "is"),
    "locality": ColumnTest("locality", "contains"),
    "marker": ColumnTest("marker", "is"),
    "from": ColumnTest("yearCollected", "is at least"),
    "to": ColumnTest("yearCollected", "is at most"),
    "south": ColumnTest(LATITUDE, "is at least"),
    "north": ColumnTest(LATITUDE, "is at most"),
    "west": ColumnTest(LONGITUDE, "is at least"),
    "east": ColumnTest(LONGITUDE, "is at most"),
}
FIELD_NAMES = tuple(_FIELDS)
# Many samples have only a whole name. These LIKE patterns find a part of it there.
_WHOLE_NAME = "scientificName"
_IN_WHOLE_NAME = {"genus": ("{}", "{} %"), "specificEpithet": ("% {}", "% {} %")}


@dataclass(frozen=True)
class QueryForm:
    entity: str = ""
    """By default, samples."""
    words: str = ""
    expedition: str = ""
    fields: Mapping[str, str] = field(default_factory=dict)
    """Those of FIELD_NAMES that were filled in."""
    having: Sequence[str] = ()
    """COORDINATES, and the entities of which a record must have a relative."""
    tests: Sequence[ColumnTest] = ()
    text: str = ""
    """A query in the query language, which takes the place of all but the entity."""


def columns_of(configuration: Configuration) -> dict[str, Attribute]:
    return {name: each for entity in reversed(configuration.entities) for name, each in entity.columns.items()}


def offered_fields(configuration: Configuration) -> list[str]:
    """Those whose column the configuration has. A range needs a column of numbers."""
    columns = columns_of(configuration)
    held = {name: each for name, each in _FIELDS.items() if each.column in columns}
    return [
        name for name, each in held.items() if each.test not in _ORDERS or columns[each.column].data_type in _NUMBERS
    ]


def query_text(form: QueryForm, configuration: Configuration) -> str:
    return form.text or " and ".join(_clauses(form, configuration)) or "*"


def _clauses(form: QueryForm, configuration: Configuration) -> Iterator[str]:
    if form.expedition:
        yield f"_expeditions_:{form.expedition}"
    # Each word is a clause of its own, so that one may be in a sample and another in its event.
    yield from map(_bare, form.words.split())
    columns = columns_of(configuration)
    by_field = {name: _clause(_FIELDS[name]._replace(value=value), columns) for name, value in form.fields.items()}
    bounds = _bounds(form.fields, columns)
    _refuse_impossible_bounds(bounds)
    if _is_reversed(bounds, "west", "east"):
        # The area lies across the 180th meridian.
        by_field["west"] = f"({by_field['west']} or {by_field.pop('east')})"
    yield from by_field.values()
    for name in form.having:
        yield from _having(name, configuration, columns)
    yield from (_clause(each, columns) for each in form.tests)


def _bounds(fields: Mapping[str, str], columns: Mapping[str, Attribute]) -> dict[str, float]:
    """The years and the degrees that were filled in."""
    ranges = {name: _FIELDS[name].column for name in fields if _FIELDS[name].test in _ORDERS}
    read = {name: as_comparable(fields[name], columns[column]) for name, column in ranges.items()}
    return {name: value for name, value in read.items() if isinstance(value, int | float)}


def _is_reversed(bounds: Mapping[str, float], low: str, high: str) -> bool:
    return low in bounds and high in bounds and bounds[low] > bounds[high]


def _refuse_impossible_bounds(bounds: Mapping[str, float]) -> None:
    for side, most in _MOST_DEGREES.items():
        if abs(bounds.get(side, 0)) > most:
            example = "An area across the 180th meridian has, for example, the west 170 and the east -170."
            raise UsageError(f"{side.title()} must be from -{most} to {most}. {example}")
    if _is_reversed(bounds, "south", "north"):
        raise UsageError("South must not be above north. A latitude south of the equator is negative.")
    if _is_reversed(bounds, "from", "to"):
        raise UsageError("The first year must not be after the last.")


def _having(name: str, configuration: Configuration, columns: Mapping[str, Attribute]) -> list[str]:
    if name == COORDINATES:
        return [_clause(ColumnTest(column, "has a value"), columns) for column in (LATITUDE, LONGITUDE)]
    if name not in configuration.by_alias:
        raise UsageError(f"This project has no records of the kind {quoted(name)}.")
    return [f"{name}.{_bare(configuration.by_alias[name].unique_key)}:*"]


def _clause(given: ColumnTest, columns: Mapping[str, Attribute]) -> str:
    if not given.column:
        raise UsageError(f"Choose the column in which to look for {quoted(given.value)}.")
    if given.column not in columns:
        raise UsageError(f"This project has no column {quoted(given.column)}.")
    column, test, value = _bare(given.column), given.test, given.value
    if test not in (*TESTS, _IN_ANY_CASE):
        raise UsageError(f"{quoted(test)} is none of: {', '.join(TESTS)}.")
    if test == "has a value":
        return f"{column}:*"
    if test == "is empty":
        return f"not {column}:*"
    if not value:
        raise UsageError(f"Give a value for “{given.column} {test}”.")
    if test in _ORDERS:
        _refuse_if_not_of_its_type(value, columns[given.column])
        return f"{column} {_ORDERS[test]} {_bare(value)}"
    if test == _IN_ANY_CASE:
        return _name_clause(given.column, value, columns)
    clauses = {
        "contains": f"{column}::{_pattern('%{}%', value)}",
        "is": f"{column} = {_in_quotes(value)}",
        "is not": f"{column} <> {_in_quotes(value)}",
    }
    return clauses[test]


def _name_clause(column: str, name: str, columns: Mapping[str, Attribute]) -> str:
    own = f"{_bare(column)}::{_pattern('{}', name)}"
    if _WHOLE_NAME not in columns or column not in _IN_WHOLE_NAME:
        return own
    in_whole_name = (f"{_WHOLE_NAME}::{_pattern(pattern, name)}" for pattern in _IN_WHOLE_NAME[column])
    return f"({' or '.join([own, *in_whole_name])})"


def _refuse_if_not_of_its_type(value: str, attribute: Attribute) -> None:
    if attribute.data_type in ("STRING", "BOOLEAN") or as_comparable(value, attribute) is not None:
        return
    kind = "number" if attribute.data_type in _NUMBERS else f"date or time like {attribute.data_format}"
    raise UsageError(f"{attribute.column} is compared with a {kind}, and {quoted(value)} is not one.")


def _bare(word: str) -> str:
    if word.lower() in _KEYWORDS:
        return f"\\{word}"
    return _ENDS_A_WORD.sub(r"\\\g<0>", word)


def _in_quotes(text: str) -> str:
    escaped = _SPECIAL_IN_QUOTES.sub(r"\\\g<0>", text)
    return f'"{escaped}"'


def _pattern(around: str, text: str) -> str:
    """A LIKE pattern in quotes, with the text in place of {}. The text has no wildcards."""
    escaped = _SPECIAL_IN_PATTERN.sub(r"\\\g<0>", text)
    return f'"{around.format(escaped)}"'
