"""The names by which a profile picks normalisers and derivers. docs/profiles.md lists them."""

from collections.abc import Callable
from typing import Any

from stook.normalise import countries, numbers, taxa, text, values
from stook.normalise.outcomes import Normaliser

LISTED = "listed"
"""Made for each field from its shape's list."""

NORMALISERS: dict[str, Normaliser] = {
    "code": text.code,
    "country_code": countries.country_code,
    "degrees": numbers.degrees,
    "no_value": text.no_value,
    "number": numbers.number,
    "upper": text.upper,
    "url": text.url,
    "web_scheme": text.web_scheme,
}

DERIVERS: dict[str, Callable[..., Any]] = {
    "country": countries.country,
    "first": values.first,
    "joined": values.joined,
    "matches": values.matches,
    "ontology_terms": values.ontology_terms,
    "parts_taxa": taxa.parts_taxa,
    "scientific_name": taxa.scientific_name,
    "taxa": taxa.taxa,
}

READ_DATES: frozenset[str] = frozenset()
READ_THOUSANDS = frozenset({"number"})
"""The normalisers whose fields the reader looks at as a whole column, to settle what one cell leaves open."""
