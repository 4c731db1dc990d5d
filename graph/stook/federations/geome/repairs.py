"""Repairs a row's numbers and its words for nothing, with the normalisers that the other profiles use.

It is done before a row is split, so that a hashed key does not depend on how a number was written.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from stook.federations.geome.configuration.model import Attribute, Entity
from stook.model.findings import Finding, Level, quoted
from stook.profile.normalise import numbers, text
from stook.profile.normalise.outcomes import Repaired, Unread
from stook.read import Layout, Record

_NUMBERS = ("INTEGER", "FLOAT")
_DEGREES = ("decimalLatitude", "decimalLongitude")
# With three zeros it may be a thousand.
_WHOLE = re.compile(r"([-+]?[0-9]+)\.(?!000\Z)0+")


def typed_columns(entities: Iterable[Entity]) -> dict[str, Attribute]:
    return {each.column: each for entity in entities for each in entity.attributes if each.data_type != "STRING"}


def with_numbers(layout: Layout, entities: Iterable[Entity]) -> Layout:
    """Tells the reader in which columns other cells may settle what 1,250 is."""
    columns = frozenset(name for name, each in typed_columns(entities).items() if each.data_type in _NUMBERS)
    return replace(layout, numeric=columns.difference(_DEGREES), fractional=columns.intersection(_DEGREES))


def repair(row: Record, columns: Mapping[str, Attribute], longest: int) -> None:
    """A cell that cannot be repaired stays as it is, for the shapes to judge."""
    for column, cell in row.values.items():
        if column not in columns or isinstance(cell, Unread) or len(cell) > longest:
            continue
        given = text.tidied(cell)
        read = _read(given, columns[column])
        if isinstance(read, Repaired):
            row.values[column] = read.text
            message = f"{column} {quoted(given)} {read.reason}."
            finding = Finding(Level.MESSAGE, read.code, message, row.file, row.line, sheet=row.sheet)
            row.findings += (replace(finding, field=column, value=given),)
        elif isinstance(read, Unread) and read.code == "ambiguous-value":
            row.values[column] = read


def _read(given: str, attribute: Attribute) -> str:
    read = text.no_value(given)
    if not read or attribute.data_type not in _NUMBERS:
        return read
    read = numbers.degrees(given) if attribute.column in _DEGREES else numbers.number(given)
    if isinstance(read, Unread):
        return read
    if attribute.data_type == "INTEGER" and (whole := _WHOLE.fullmatch(read)):
        return Repaired(whole[1])
    return read if isinstance(read, Repaired) or read == given else Repaired(read)
