"""Doubts about a number: it stands in for a missing value, or no place on earth has such a measure."""

import re
from collections.abc import Iterator
from functools import cache

from stook.model import terms
from stook.model.namespaces import XSD
from stook.profile.plausibility.places import has_point_at_sea
from stook.profile.plausibility.rules import Measure, rules
from stook.profile.plausibility.triples import Doubt, Triples, ValueTriple

_CODE = "implausible-value"
_STAND_IN = "looks like a stand-in for a missing value"


def stand_in_doubts(block: str) -> Iterator[Doubt]:
    """For any property whose value is typed as a number."""
    if not _stand_ins().search(block):
        return
    for subject, predicate, value in terms.split(block):
        if _stand_ins().fullmatch(value):
            yield Doubt(ValueTriple.of(subject, predicate, value), _CODE, _STAND_IN)


@cache
def _stand_ins() -> re.Pattern[str]:
    numbers = "|".join(map(re.escape, rules().numbers.stand_ins))
    return re.compile(rf'"(?:{numbers})(?:\.0*)?"\^\^<{re.escape(XSD)}(?:decimal|integer|int|long|double|float)>')


def number_doubts(triples: Triples) -> Iterator[Doubt]:
    for measure in rules().numbers.measures:
        for triple in triples.having(measure.properties):
            number = triple.number
            if number is not None and (phrase := _fault_of(number, measure, triples)):
                yield Doubt(triple, _CODE, phrase)


def _fault_of(number: float, measure: Measure, triples: Triples) -> str | None:
    if number in measure.stand_ins or f"{number:g}" in rules().numbers.stand_ins:
        return _STAND_IN
    if number > measure.highest:
        return measure.too_high
    if number >= measure.lowest:
        return None
    is_sea_floor = measure.lowest_at_sea is not None and number >= measure.lowest_at_sea and has_point_at_sea(triples)
    return None if is_sea_floor else measure.too_low
