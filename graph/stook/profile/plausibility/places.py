"""Doubts about a point: it is 0, 0, or not on earth, or well outside its country."""

from collections.abc import Iterator
from typing import NamedTuple

from stook.model import terms
from stook.model.addresses import HUB
from stook.model.caching import cached_when_short
from stook.model.terms import TermText
from stook.profile.normalise import countries
from stook.profile.plausibility.grid import KILOMETRES_IN_A_DEGREE, Square, is_land
from stook.profile.plausibility.rules import rules
from stook.profile.plausibility.territories import Territory, territory
from stook.profile.plausibility.triples import Doubt, Triples, ValueTriple

_CODE = "implausible-place"
_COUNTRIES = f"{HUB}countries/"
_MOST_LATITUDE, _MOST_LONGITUDE = 90, 180
_NO_LATITUDE = "is no latitude, which lies between -90 and 90"
_NO_LONGITUDE = "is no longitude, which lies between -180 and 180"


class Point(NamedTuple):
    latitude: float
    longitude: float

    def __str__(self) -> str:
        return f"{_degrees(self.latitude)}, {_degrees(self.longitude)}"

    @property
    def is_on_earth(self) -> bool:
        return _is_on_earth(*self)


class _GivenPoint(NamedTuple):
    point: Point
    latitude: ValueTriple
    longitude: ValueTriple


def place_doubts(triples: Triples, record: TermText) -> Iterator[Doubt]:
    places = rules().places
    given_points = _given_points(triples)
    if given_points:
        country_codes = _CountryCodes.of(triples, record)
        uncertain = _uncertain_kilometres(triples)
        for given in given_points:
            if doubt := _doubt(given, country_codes.of_point(given.latitude.subject), uncertain):
                yield doubt
    # Half a point can be off the earth, too.
    for triple in triples.having(places.latitude):
        if abs(triple.number or 0) > _MOST_LATITUDE:
            yield Doubt(triple, _CODE, _NO_LATITUDE)
    for triple in triples.having(places.longitude):
        if abs(triple.number or 0) > _MOST_LONGITUDE:
            yield Doubt(triple, _CODE, _NO_LONGITUDE)


def has_point_at_sea(triples: Triples) -> bool:
    return any(given.point.is_on_earth and not is_land(Square.at(*given.point)) for given in _given_points(triples))


def _given_points(triples: Triples) -> list[_GivenPoint]:
    places = rules().places
    latitudes = triples.single(places.latitude)
    longitudes = triples.single(places.longitude) if latitudes else {}
    points = []
    for node, latitude in latitudes.items():
        if longitude := longitudes.get(node):
            north, east = latitude.number, longitude.number
            if north is not None and east is not None:
                points.append(_GivenPoint(Point(north, east), latitude, longitude))
    return points


def _doubt(given: _GivenPoint, codes: list[str], uncertain_kilometres: float) -> Doubt | None:
    point = given.point
    if point == (0, 0):
        return Doubt(given.latitude, _CODE, "gives the point 0, 0, which usually stands for an unknown place")
    found = [territory(code) for code in codes]
    territories = [each for each in found if each]
    if abs(point.latitude) > _MOST_LATITUDE:
        return Doubt(given.latitude, _CODE, _NO_LATITUDE + _advice(point, territories))
    if not point.is_on_earth or not territories or None in found:
        return None
    if point.latitude.is_integer() and point.longitude.is_integer():
        uncertain_kilometres += KILOMETRES_IN_A_DEGREE
    if any(each.allows(*point, uncertain_kilometres) for each in territories):
        return None
    names = " and ".join(each.name for each in territories)
    phrase = f"gives the point {point}, which is well outside {names}"
    return Doubt(given.latitude, _CODE, phrase + _advice(point, territories))


def _advice(point: Point, territories: list[Territory]) -> str:
    """The likeliest slip whose mend is in the country; or else, just off its coast."""
    mends = [(question, mended, Square.at(*mended)) for question, mended in _mends(point) if _is_on_earth(*mended)]
    for preposition, fits in (("in", Territory.touches), ("off the coast of", Territory.has_offshore)):
        for question, mended, square in mends:
            for each in territories:
                if fits(each, square):
                    return f". {question} {Point(*mended)} is {preposition} {each.name}"
    return ""


def _mends(point: Point) -> list[tuple[str, tuple[float, float]]]:
    north, east = point
    return [
        ("Wrong sign of the longitude?", (north, -east)),
        ("Wrong sign of the latitude?", (-north, east)),
        ("Swapped?", (east, north)),
        ("Wrong sign of both?", (-north, -east)),
        ("Swapped, and a wrong sign?", (east, -north)),
        ("Swapped, and a wrong sign?", (-east, north)),
        ("Swapped, and a wrong sign of both?", (-east, -north)),
    ]


def _is_on_earth(latitude: float, longitude: float) -> bool:
    return abs(latitude) <= _MOST_LATITUDE and abs(longitude) <= _MOST_LONGITUDE


def _degrees(number: float) -> str:
    return f"{number:z.8f}".rstrip("0").rstrip(".")


def _uncertain_kilometres(triples: Triples) -> float:
    metres = [triple.number or 0 for triple in triples.having(rules().places.uncertainty)]
    return max([0, *metres]) / 1000


class _CountryCodes(NamedTuple):
    """The countries that a record names, by what it names them for."""

    by_node: dict[TermText, list[ValueTriple]]
    places_by_point: dict[TermText, TermText]
    of_record: list[ValueTriple]

    @classmethod
    def of(cls, triples: Triples, record: TermText) -> "_CountryCodes":
        places = rules().places
        by_node = triples.by_subject(places.country)
        of_record = by_node.get(record, [])
        # Where a place has a country of its own, the country of origin may be that place's and no other's.
        if not by_node:
            of_record = triples.having(places.origin)
        return cls(by_node, {triple.object: triple.subject for triple in triples.having(places.point)}, of_record)

    def of_point(self, node: TermText) -> list[str]:
        named = self.by_node.get(node) or self.by_node.get(self.places_by_point.get(node, "")) or self.of_record
        codes = (_country_code(triple.object) for triple in named)
        return list(dict.fromkeys(code for code in codes if code))


@cached_when_short
def _country_code(country: TermText) -> str | None:
    term = terms.parse_term(country)
    if not term.is_literal:
        return countries.code_for(term.text.removeprefix(_COUNTRIES)) if term.text.startswith(_COUNTRIES) else None
    # Sequence archives write "Indonesia: Bali". "NA" is more often a missing value than Namibia.
    name = term.text.partition(":")[0]
    return None if name.strip().upper() in ("NA", "N/A", "N.A.") else countries.code_for(name)
