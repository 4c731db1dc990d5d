"""A record's name, date, points and terms, in the forms that queries and generic tools expect."""

import re
from datetime import date

from stook.model.namespaces import XSD
from stook.model.predicates import AS_WKT, DATE, IDENTIFIER, LABEL, NAME, SAME_AS
from stook.model.terms import literal, named, parse_term, typed
from stook.profile.connect.additions import Additions

_MAIN_DATES = tuple(map(named, ("schema:datePublished", "dwc:eventDate", "schema:startDate")))
_DATE_PARTS = tuple(map(named, ("dwc:year", "dwc:month", "dwc:day")))
_ISO_DATE = re.compile(r"([0-9]{4})(?:-([0-9]{2})(?:-([0-9]{2}))?)?(?:$|[T/Z+ ])")
_LONGEST_DATE_PART = 4

_GEO = named("schema:geo")
_LATITUDE = named("schema:latitude")
_LONGITUDE = named("schema:longitude")
_HAS_GEOMETRY = named("geo:hasGeometry")
_WKT = f"^^{named('geo:wktLiteral')}"
_DEGREES = re.compile(r"-?[0-9]{1,3}(?:\.[0-9]+)?")

_TERM_CODE = named("schema:termCode")
_OBO_CODE = re.compile(
    r"(AGRO|BTO|CHEBI|CL|DOID|ECO|ENVO|EO|FLOPO|FOODON|GAZ|GO|GRO|NCBITaxon|OBI|PATO|PECO|PO|PPO|PSO|SO|TO|UBERON|UO)"
    r"[:_]([0-9]+)"
)
_CROP_ONTOLOGY_CODE = re.compile(r"CO_[0-9]{3}:[0-9]{7}")


def add_label(additions: Additions) -> None:
    record = additions.record
    if additions.objects(record, LABEL):
        return
    names = additions.objects(record, NAME) or additions.objects(record, IDENTIFIER)
    if names:
        additions.add(record, LABEL, literal(parse_term(names[0]).text))


def add_date(additions: Additions) -> None:
    if not additions.objects(additions.record, DATE) and (day := _main_date(additions)):
        additions.add(additions.record, DATE, typed(day.isoformat(), "date"))


def add_geometries(additions: Additions) -> None:
    """The node that has the coordinates is the geometry too, which spares each point a node of its own."""
    for place, about in additions.graph.items():
        for point in about.get(_GEO, ()):
            latitude = _degrees(additions.objects(point, _LATITUDE), most=90)
            longitude = _degrees(additions.objects(point, _LONGITUDE), most=180)
            if latitude and longitude:
                additions.add(place, _HAS_GEOMETRY, point)
                additions.add(point, AS_WKT, literal(f"POINT({longitude} {latitude})", _WKT))


def add_ontology_terms(additions: Additions) -> None:
    for term, about in additions.graph.items():
        for code in about.get(_TERM_CODE, ()):
            if iri := _term_iri(parse_term(code).text):
                additions.add(term, SAME_AS, f"<{iri}>")


def _main_date(additions: Additions) -> date | None:
    for predicate in _MAIN_DATES:
        matches = map(_ISO_DATE.match, additions.texts(additions.record, predicate))
        if days := [day for match in matches if match and (day := _first_day(*match.groups("")))]:
            return min(days)
    year, month, day_of_month = ("".join(additions.texts(additions.record, part)[:1]) for part in _DATE_PARTS)
    return _first_day(year, month, day_of_month) if len(year) == _LONGEST_DATE_PART else None


def _first_day(*parts: str) -> date | None:
    """Of a year, month and day, as many count as are known and make a date."""
    numbers = []
    for part in parts:
        if not (part.isascii() and part.isdigit() and len(part) <= _LONGEST_DATE_PART):
            break
        numbers.append(int(part))
    while numbers:
        year, month, day, *_ = *numbers, 1, 1
        try:
            return date(year, month, day)
        except ValueError:
            numbers.pop()
    return None


def _degrees(values: list[str], most: int) -> str | None:
    if len(values) != 1:
        return None
    text, _, datatype, _ = parse_term(values[0])
    is_number = datatype in (XSD + "decimal", XSD + "double", XSD + "float", XSD + "integer", None)
    return text if is_number and _DEGREES.fullmatch(text) and abs(float(text)) <= most else None


def _term_iri(code: str) -> str | None:
    if match := _OBO_CODE.fullmatch(code):
        return f"http://purl.obolibrary.org/obo/{match[1]}_{match[2]}"
    return f"https://cropontology.org/rdf/{code}" if _CROP_ONTOLOGY_CODE.fullmatch(code) else None
