"""Recognises the columns that the published model has usual terms for. Both name and values must say so."""

import re
from collections.abc import Callable, Sequence

from stook.model.terms import Unread
from stook.profile.draft.columns import Column
from stook.profile.draft.contents import Contents, Form, form_of
from stook.profile.draft.kinds import Kind, kind_of
from stook.profile.draft.names import word_lists, words
from stook.profile.normalise.coordinates import any_latitude, any_longitude
from stook.profile.normalise.countries import code_for
from stook.profile.normalise.dates import date_time
from stook.profile.normalise.numbers import degrees
from stook.profile.normalise.outcomes import Normaliser
from stook.profile.normalise.taxa import lineage

_NEARLY_ALL, _MOST = 0.9, 0.7
_LEAST_LATIN = 0.75
_GENUS = re.compile("(?:[x×] ?)?[A-Z][A-Za-z]+")
_EPITHET = re.compile(r"(?:[x×] ?)?([a-z-]{2,})\.?(?: .*)?")
_UNNAMED_SPECIES = ("sp", "spp")
_LAST_MONTH, _LAST_DAY = 12, 31
_YEARS = range(1000, 3000)
_OF_A_PLACE = ("country", "latitude", "longitude", "elevation", "locality")
_NEEDS = {"epithet": "genus", "latitude": "longitude", "longitude": "latitude", "month": "year", "day": "month"}


def recognised(columns: Sequence[Column]) -> dict[str, Column]:
    """The column for each role of mappings/shared/columns.yml that one has."""
    by_name: dict[str, list[Column]] = {}
    for column in columns:
        if not (column.is_nested or column.is_ordered):
            by_name.setdefault(_name(column), []).append(column)
    roles: dict[str, Column] = {}
    for role, names in word_lists().roles.items():
        named = (column for name in names for column in by_name.get(name, ()) if column not in roles.values())
        if found := next((column for column in named if _TESTS.get(role, _is_filled)(column.contents)), None):
            roles[role] = found
    for role, needed in _NEEDS.items():
        if needed not in roles:
            roles.pop(role, None)
    return roles


def _name(column: Column) -> str:
    """Without the names of the JSON objects round it, where those speak of the record or of its place."""
    *outer, last = ("".join(words(name)) for name in column.header.split("."))
    lists = word_lists()
    is_of_place = any(last in lists.roles[role] for role in _OF_A_PLACE)
    passed_over = lists.wrappers | lists.places if is_of_place else lists.wrappers
    return last if passed_over.issuperset(outer) else "".join(words(column.header))


def _is_filled(contents: Contents) -> bool:
    return bool(contents.given)


def _is_text(contents: Contents) -> bool:
    return Form.TEXT in contents.forms


def _is_latin(epithet: str) -> bool:
    return epithet.endswith(word_lists().latin_endings) or epithet in _UNNAMED_SPECIES


def _is_latin_species(name: str) -> bool:
    """`Adelie` is no genus and `Bread wheat` no species, though either is written like one."""
    species = next((taxon.name for taxon in lineage(name) if taxon.rank == "species"), None)
    if species is None:
        return name.rstrip(".").rpartition(" ")[2] in _UNNAMED_SPECIES
    return _is_latin(species) and species.partition(" ")[2] in name


def _is_epithet(text: str) -> bool:
    match = _EPITHET.fullmatch(text)
    return match is not None and _is_latin(match[1])


def _are_dates(contents: Contents) -> bool:
    def is_date(text: str) -> bool:
        if form_of(text) is Form.EITHER_FIRST:
            return contents.tells_date_order
        return not isinstance(date_time(text), Unread)

    is_undecided = Form.EITHER_FIRST in contents.forms and not contents.tells_date_order
    return not is_undecided and contents.share(is_date) >= _NEARLY_ALL


def _coordinates(read: Normaliser, limit: int) -> Callable[[Contents], bool]:
    def is_coordinate(text: str) -> bool:
        numbers = [number for number in (degrees(text), read(text)) if not isinstance(number, Unread)]
        return bool(numbers) and abs(float(numbers[0])) <= limit

    return lambda contents: not contents.several and contents.share(is_coordinate) >= _MOST


def _integers(allowed: range) -> Callable[[Contents], bool]:
    def is_allowed(text: str) -> bool:
        return text.isascii() and text.isdigit() and int(text) in allowed

    return lambda contents: not contents.several and contents.share(is_allowed) == 1


_TESTS: dict[str, Callable[[Contents], bool]] = {
    "description": _is_text,
    "url": lambda contents: contents.given == {Form.URL},
    "scientificName": lambda contents: contents.share(lineage) >= _MOST,
    "taxon": lambda contents: contents.share(_is_latin_species) >= _LEAST_LATIN,
    "genus": lambda contents: contents.share(_GENUS.fullmatch) >= _MOST,
    "epithet": lambda contents: contents.share(_is_epithet) >= _MOST,
    "country": lambda contents: contents.share(code_for) >= _MOST,
    "origin": lambda contents: contents.share(code_for) >= _NEARLY_ALL,
    "latitude": _coordinates(any_latitude, 90),
    "longitude": _coordinates(any_longitude, 180),
    "elevation": lambda contents: kind_of(contents) in (Kind.INTEGER, Kind.DECIMAL),
    "locality": _is_text,
    "eventDate": _are_dates,
    "datePublished": _are_dates,
    "startDate": _are_dates,
    "year": _integers(_YEARS),
    "month": _integers(range(1, _LAST_MONTH + 1)),
    "day": _integers(range(1, _LAST_DAY + 1)),
    "recordedBy": _is_text,
}
