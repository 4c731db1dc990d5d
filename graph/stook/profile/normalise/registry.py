"""The names by which a profile picks normalisers and derivers. docs/profiles.md lists them."""

from collections.abc import Callable
from typing import Any

from stook.profile.normalise import coordinates, countries, dates, numbers, taxa, text, typed, values
from stook.profile.normalise.outcomes import Normaliser
from stook.profile.normalise.works import agents, concepts, identifiers, languages, prose, published

LISTED = "listed"
"""Made for each field from its shape's list."""

NORMALISERS: dict[str, Normaliser] = {
    "any_latitude": coordinates.any_latitude,
    "any_longitude": coordinates.any_longitude,
    "code": text.code,
    "compact_date": dates.compact_date,
    "country_code": countries.country_code,
    "degrees": numbers.degrees,
    "dms_latitude": coordinates.dms_latitude,
    "dms_longitude": coordinates.dms_longitude,
    "entities": text.entities,
    "iso_date": dates.iso_date,
    "no_value": text.no_value,
    "number": numbers.number,
    "upper": text.upper,
    "url": text.url,
    "web_scheme": text.web_scheme,
    "without_markup": text.without_markup,
}

DERIVERS: dict[str, Callable[..., Any]] = {
    "agents": agents.agents,
    "concept": concepts.concept,
    "content_types": concepts.content_types,
    "country": countries.country,
    "dated": dates.dated,
    "every": values.every,
    "first": values.first,
    "identifiers": identifiers.identifiers,
    "joined": values.joined,
    "keywords": prose.keywords,
    "languages": languages.languages,
    "links": identifiers.links,
    "matches": values.matches,
    "ontology_terms": values.ontology_terms,
    "part": values.part,
    "parts_taxa": taxa.parts_taxa,
    "point": typed.point,
    "preferred": values.preferred,
    "prose": values.prose,
    "publication_date": published.publication_date,
    "rights": concepts.rights,
    "sample_taxa": taxa.sample_taxa,
    "scientific_name": taxa.scientific_name,
    "tagged": prose.tagged,
    "taxa": taxa.taxa,
    "typed": typed.typed,
    "work_key": prose.work_key,
}

READ_DATES = frozenset({"compact_date", "iso_date"})
READ_THOUSANDS = frozenset({"number"})
"""The normalisers whose fields the reader looks at as a whole column, to settle what one cell leaves open."""
