"""Doubts about values that conform and yet are unlikely to be true. docs/plausibility.md describes them.

They are raised on a record's triples, so they need to know nothing of its profile's fields.
"""

from datetime import date

from stook.profile.plausibility.dates import DATE_CODE, date_doubts
from stook.profile.plausibility.numbers import number_doubts, stand_in_doubts
from stook.profile.plausibility.places import place_doubts
from stook.profile.plausibility.rules import rules
from stook.profile.plausibility.triples import Doubt, Triples
from stook.profile.spec import PlausibilitySpec

__all__ = ["DATE_CODE", "Doubt", "doubts"]


def doubts(lifted: str, record: str, wanted: PlausibilitySpec, today: date) -> list[Doubt]:
    """The doubts about the triples of the record with the given IRI, the most telling first."""
    triples = Triples.among(lifted, rules().properties)
    found: list[Doubt] = []
    if wanted.values:
        found += stand_in_doubts(lifted)
    if not triples.by_predicate:
        return found
    if wanted.values:
        found += number_doubts(triples)
    if wanted.places:
        found += place_doubts(triples, f"<{record}>")
    if wanted.dates:
        found += date_doubts(triples, today)
    return found
