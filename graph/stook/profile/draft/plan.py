"""Decides how each column is read and published."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from stook.model.terms import Unread
from stook.profile.draft.columns import Column
from stook.profile.draft.contents import Contents, Form
from stook.profile.draft.kinds import Kind, kind_of, options_of, separator_of
from stook.profile.draft.names import ends_in, plain_name, word_lists
from stook.profile.draft.survey import Survey
from stook.profile.normalise.numbers import degrees
from stook.read.records import folded

Node = Literal["record", "site", "point"]

DIGEST = "recordKey"
_DERIVED_NAMES = ("taxa", "siteCountry", "originCountry", DIGEST)
_NOT_FACETS = ("q", "page", "size", "format", "source", "federation", "taxon", "country", "year")
_MOST_LIST_FACETS = 6
_NORMALISERS = {
    Kind.INTEGER: ("no_value", "number"),
    Kind.DECIMAL: ("no_value", "number"),
    Kind.BOOLEAN: ("no_value", "boolean"),
    Kind.URL: ("no_value", "url"),
    Kind.DATE: ("no_value", "date_time"),
}


class _Role(NamedTuple):
    predicate: str
    holds: str
    kind: Kind = Kind.TEXT
    node: Node = "record"


_ROLES = {
    "name": _Role("schema:name", "the name"),
    "description": _Role("schema:description", "the description"),
    "url": _Role("schema:url", "the web page", Kind.URL),
    "scientificName": _Role("dwc:scientificName", "the taxon"),
    "taxon": _Role("dwc:scientificName", "the taxon"),
    "genus": _Role("dwc:genus", "the genus"),
    "epithet": _Role("dwc:specificEpithet", "the epithet"),
    "country": _Role("dwc:country", "the country", node="site"),
    "origin": _Role("", "the country of origin"),
    "latitude": _Role("schema:latitude", "the latitude", Kind.DECIMAL, "point"),
    "longitude": _Role("schema:longitude", "the longitude", Kind.DECIMAL, "point"),
    "elevation": _Role("schema:elevation", "the elevation, taken as metres", Kind.DECIMAL, "site"),
    "locality": _Role("dwc:locality", "the locality", node="site"),
    "eventDate": _Role("dwc:eventDate", "the date", Kind.DATE),
    "datePublished": _Role("schema:datePublished", "the date of publication", Kind.DATE),
    "startDate": _Role("schema:startDate", "the start", Kind.DATE),
    "year": _Role("dwc:year", "the year", Kind.INTEGER),
    "month": _Role("dwc:month", "the month", Kind.INTEGER),
    "day": _Role("dwc:day", "the day", Kind.INTEGER),
    "recordedBy": _Role("dwc:recordedBy", "who recorded it"),
    "institutionCode": _Role("dwc:institutionCode", "the institution"),
    "catalogNumber": _Role("dwc:catalogNumber", "the catalogue number"),
}
_MAIN_DATES = ("datePublished", "eventDate", "startDate", "year")


class Part(NamedTuple):
    """A value in the objects of a nested field."""

    keys: tuple[str, ...]
    predicate: str
    kind: Kind


@dataclass(frozen=True)
class Field:
    name: str
    column: Column
    predicate: str
    holds: str
    kind: Kind = Kind.TEXT
    node: Node = "record"
    normalise: tuple[str, ...] = ()
    separator: str | None = None
    options: tuple[str, ...] = ()
    parts: tuple[Part, ...] = ()
    dated: str | None = None
    """The derived field that holds its date with the datatype."""

    @property
    def is_single(self) -> bool:
        return not (self.separator or self.column.contents.several) or self.column.is_ordered

    @property
    def has_intervals(self) -> bool:
        return bool(self.dated) and Form.INTERVAL in self.column.contents.forms


@dataclass
class Plan:
    fields: list[Field]
    key: list[Field]
    derive: dict[str, tuple[str, list[str]]] = field(default_factory=dict)
    """The deriver and the inputs of each derived field."""
    facets: dict[str, list[str]] = field(default_factory=dict)
    """The steps of each facet's path."""
    years: dict[str, str] = field(default_factory=dict)
    """The predicate for the first year of each derived date that is published for a facet's sake."""

    def on(self, *nodes: Node) -> list[Field]:
        return [each for each in self.fields if each.node in nodes]


class _Names:
    """Hands out names of fields. As a name also spells its column, it must not be that of another."""

    def __init__(self, columns: list[Column]) -> None:
        self._headers = Counter(folded(column.header) for column in columns)
        self._taken = set(map(folded, _DERIVED_NAMES))

    def new(self, wanted: str, column: Column | None = None) -> str:
        def is_free(name: str) -> bool:
            own = column.header.strip() if column else ""
            others = self._headers[folded(name)] - int(folded(name) == folded(own))
            return folded(name) not in self._taken and (name == own or not others)

        name = plain_name(wanted, is_free)
        self._taken.add(folded(name))
        return name


def plan_for(found: Survey, roles: dict[str, Column], key: list[Column]) -> Plan:
    names = _Names(found.columns)
    role_of = {column: role for role, column in roles.items()}
    fields = {}
    for column in found.columns:
        made = _field(names.new(column.header, column), column, role_of.get(column), key)
        fields[column] = replace(made, dated=names.new(f"{made.name} parts")) if made.kind is Kind.DATE else made
    plan = Plan(list(fields.values()), [fields[column] for column in key])
    by_role = {role: fields[column] for role, column in roles.items()}
    _add_taxon(plan, by_role)
    _add_countries(plan, by_role)
    _add_dates(plan, by_role, names)
    _add_list_facets(plan)
    if not key:
        plan.derive[DIGEST] = "digest", [each.name for each in plan.fields]
    return plan


def _field(name: str, column: Column, role: str | None, key: list[Column]) -> Field:
    own, contents = f"own:{name}", column.contents
    if column.is_opaque:
        return Field(name, column, own, "objects, kept as JSON text")
    if column.parts:
        return Field(name, column, own, "objects", parts=_parts(column))
    if column.is_ordered:
        return Field(name, column, own, "arrays, kept in order as text")
    if role:
        predicate, holds, kind, node = _ROLES[role]
        separator = separator_of(contents) if role == "recordedBy" and column not in key else None
        if kind is Kind.DATE and contents.several:
            return Field(name, column, predicate, holds)
        return Field(
            name,
            column,
            predicate or own,
            holds,
            kind,
            node=node,
            normalise=_normalisers(role, contents),
            separator=separator,
        )
    if key == [column]:
        return Field(name, column, "schema:identifier", "the key")
    kind = _kind(column.header, contents)
    if kind is not Kind.TEXT and not (kind is Kind.DATE and contents.several):
        return Field(name, column, own, kind.value, kind, normalise=_NORMALISERS[kind])
    separator = None if column in key else separator_of(contents)
    options = tuple(options_of(contents, separator))
    holds = "values from a list" if options else "text"
    if separator:
        holds += f", parted by {separator}"
    normalise = ("listed",) if options and column not in key else ()
    return Field(name, column, own, holds, normalise=normalise, separator=separator, options=options)


def _kind(header: str, contents: Contents) -> Kind:
    kind, lists = kind_of(contents), word_lists()
    is_code = kind is not Kind.URL and ends_in(header, lists.codes | lists.no_numbers)
    return Kind.TEXT if is_code else kind


def _normalisers(role: str, contents: Contents) -> tuple[str, ...]:
    if role in ("latitude", "longitude"):
        is_decimal = contents.share(lambda text: not isinstance(degrees(text), Unread)) > 1 / 2
        return "no_value", "degrees" if is_decimal else f"any_{role}"
    if role in ("scientificName", "taxon", "genus", "epithet"):
        return ("no_value",)
    return _NORMALISERS.get(_ROLES[role].kind, ())


def _parts(column: Column) -> tuple[Part, ...]:
    parts: dict[str, Part] = {}
    for keys, contents in column.parts.items():
        name = plain_name(" ".join(keys), lambda name: name not in parts)
        parts[name] = Part(keys, f"own:{name}", _kind_as_written(keys[-1], contents))
    return tuple(parts.values())


def _kind_as_written(key: str, contents: Contents) -> Kind:
    """Normalisers cannot pick out an object's key, so only values that need none get a type."""
    kind = _kind(key, contents)
    if Form.NOTHING in contents.forms or (not contents.is_all_sampled and kind not in (Kind.INTEGER, Kind.URL)):
        return Kind.TEXT
    if kind is Kind.DECIMAL:
        return kind if all(degrees(value) == value for value in contents.sample) else Kind.TEXT
    if kind is Kind.BOOLEAN:
        return kind if set(contents.sample) <= {"true", "false"} else Kind.TEXT
    return Kind.TEXT if kind is Kind.DATE else kind


def _add_taxon(plan: Plan, roles: dict[str, Field]) -> None:
    if whole := roles.get("scientificName") or roles.get("taxon"):
        plan.derive["taxa"] = "taxa", [whole.name]
    elif "genus" in roles:
        plan.derive["taxa"] = "parts_taxa", [roles[role].name for role in ("genus", "epithet") if role in roles]
    else:
        return
    plan.facets["taxon"] = ["schema:taxonomicRange", "schema:name"]


def _add_countries(plan: Plan, roles: dict[str, Field]) -> None:
    if "country" in roles:
        plan.derive["siteCountry"] = "country", [roles["country"].name]
        plan.facets["country"] = ["schema:location", "schema:addressCountry", "schema:name"]
    if "origin" in roles:
        plan.derive["originCountry"] = "country", [roles["origin"].name]
        plan.facets["country"] = ["schema:countryOfOrigin", "schema:name"]


def _add_dates(plan: Plan, roles: dict[str, Field], names: _Names) -> None:
    dates = [each for each in plan.fields if each.dated]
    plan.derive |= {str(each.dated): ("dated", [each.name]) for each in dates}
    main = [roles[role] for role in _MAIN_DATES if role in roles and roles[role].kind is not Kind.TEXT]
    # An interval is text, which gives a facet no year. Of a main date, the hub publishes the first day as stook:date.
    if main:
        plan.facets["year"] = ["stook:date" if main[0].has_intervals else main[0].predicate]
    elif len(dates) == 1 and dates[0].has_intervals:
        predicate = f"own:{names.new(f'{dates[0].name} first year')}"
        plan.years[str(dates[0].dated)] = predicate
        plan.facets["year"] = [predicate]
    elif len(dates) == 1:
        plan.facets["year"] = [dates[0].predicate]


def _add_list_facets(plan: Plan) -> None:
    for each in [each for each in plan.fields if each.options][:_MOST_LIST_FACETS]:
        name = f"own{each.name.capitalize()}" if each.name in _NOT_FACETS else each.name
        if re.fullmatch("[a-z][a-zA-Z]*", name):
            plan.facets.setdefault(name, [each.predicate])
