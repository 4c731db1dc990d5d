"""The names by which a profile picks normalisers and derivers. docs/normalisers.md lists them."""

from stook.profile.normalise import coordinates, countries, dates, numbers, taxa, text, typed, values
from stook.profile.normalise.outcomes import Deriver, Normaliser
from stook.profile.normalise.works import registry as works

LISTED = "listed"
"""Made for each field from its shape's list."""

NORMALISERS: dict[str, Normaliser] = {
    "any_latitude": coordinates.any_latitude,
    "any_longitude": coordinates.any_longitude,
    "boolean": text.boolean,
    "code": text.code,
    "compact_date": dates.compact_date,
    "country_code": countries.country_code,
    "date_time": dates.date_time,
    "degrees": numbers.degrees,
    "dms_latitude": coordinates.dms_latitude,
    "dms_longitude": coordinates.dms_longitude,
    "entities": text.entities,
    "iso_date": dates.iso_date,
    "no_code": text.no_code,
    "no_name": text.no_name,
    "no_value": text.no_value,
    "number": numbers.number,
    "upper": text.upper,
    "url": text.url,
    "web_scheme": text.web_scheme,
    "without_markup": text.without_markup,
}

DERIVERS: dict[str, Deriver] = {
    **taxa.DERIVERS,
    **works.DERIVERS,
    "country": countries.country,
    "dated": dates.dated,
    "digest": values.digest,
    "every": values.every,
    "first": values.first,
    "first_latitude": coordinates.first_latitude,
    "first_longitude": coordinates.first_longitude,
    "joined": values.joined,
    "matches": values.matches,
    "ontology_terms": values.ontology_terms,
    "others": values.others,
    "part": values.part,
    "point": typed.point,
    "preferred": values.preferred,
    "prose": values.prose,
    "typed": typed.typed,
}

READ_DATES = frozenset({"compact_date", "date_time", "iso_date"})
READ_THOUSANDS = frozenset({"number"})
READ_DEGREES = frozenset({"any_latitude", "any_longitude", "degrees"})
"""The normalisers whose fields the reader looks at as a whole column, to settle what one cell leaves open."""

READ_TEXT = frozenset({"entities", "no_name", "no_value", "upper", "url", "web_scheme", "without_markup"})
"""The normalisers that read no number and no date."""
