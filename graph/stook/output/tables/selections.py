"""Tables of records that were picked from any sources, as the hits of a search are."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from stook.model.documents import Document
from stook.output.tables.sheets import Sheet, cell_writer
from stook.profile import Profile
from stook.read.records import folded

_LEADING_COLUMNS = ("source", "profile", "address")


@dataclass(frozen=True, eq=False)
class RowForm:
    """How one kind of record becomes a row."""

    sheet: str
    profile: str
    columns: Sequence[str]
    cells: Callable[[str, Document], dict[str, str]]
    """Gives the cells by their columns, for a record's source and document."""


class Picked(NamedTuple):
    source: str
    key: str
    form: RowForm


class FetchedRecord(NamedTuple):
    address: str
    document: Document


Fetch = Callable[[str, str], FetchedRecord | None]
"""Gives the record of a source and a key, unless it is gone."""


def row_form(profile: Profile) -> RowForm:
    cell, fields = cell_writer(profile), profile.spec.fields

    def cells(source: str, document: Document) -> dict[str, str]:
        return {name: cell(name, value) for name, value in document.values.items() if name in fields}

    return RowForm(profile.name, profile.name, list(fields), cells)


def sheet_for_each_form(picked: Iterable[Picked], fetch: Fetch) -> list[Sheet]:
    """Forms that name the same sheet share it, as two versions of a profile do."""
    by_sheet: dict[str, list[Picked]] = {}
    for record in picked:
        by_sheet.setdefault(record.form.sheet, []).append(record)
    return [one_sheet(records, fetch, name) for name, records in by_sheet.items()] or [one_sheet([], fetch)]


def one_sheet(picked: Sequence[Picked], fetch: Fetch, name: str = "Records") -> Sheet:
    """It has the columns of all the records' forms. Each row says where it is from, and fills only its own."""
    forms = dict.fromkeys(record.form for record in picked)
    columns = list(dict.fromkeys(column for form in forms for column in form.columns))
    taken = set(map(folded, columns))
    leading = [f"Stook {column}" if column in taken else column for column in _LEADING_COLUMNS]

    def rows() -> Iterator[list[str]]:
        for source, key, form in picked:
            if found := fetch(source, key):
                cells = form.cells(source, found.document)
                yield [source, form.profile, found.address, *(cells.get(column, "") for column in columns)]

    return Sheet(name, [*leading, *columns], rows())
