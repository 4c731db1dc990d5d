"""The keys of `mappings/shared/plausibility.yml`."""

from functools import cache, cached_property
from typing import Annotated

import pydantic

from stook.model import bundled, terms, yaml_lines
from stook.model.terms import TermText

RULES_FILE = bundled.MAPPINGS / "shared/plausibility.yml"


def _as_term(name: str) -> TermText:
    return name if name.startswith("<") else terms.named(name)


Property = Annotated[TermText, pydantic.AfterValidator(_as_term)]


class _StrictKeys(pydantic.BaseModel, extra="forbid", defer_build=True):
    pass


class Area(_StrictKeys):
    countries: list[str]
    south: float
    north: float
    west: float
    east: float


class PlaceRules(_StrictKeys):
    latitude: list[Property]
    longitude: list[Property]
    uncertainty: list[Property]
    point: list[Property]
    country: list[Property]
    origin: list[Property]
    kilometres_on_land: float
    kilometres_at_sea: float
    drawn_as: dict[str, str]
    also: dict[str, list[str]]
    areas: dict[str, Area]


class DateRules(_StrictKeys):
    years_ahead: dict[Property, int]
    in_parts: list[tuple[Property, Property, Property]]
    collected: list[Property]
    acquired: list[Property]


class Measure(_StrictKeys):
    properties: list[Property]
    stand_ins: list[float]
    lowest: float
    lowest_at_sea: float | None = None
    highest: float
    too_low: str
    too_high: str


class NumberRules(_StrictKeys):
    stand_ins: list[str]
    measures: list[Measure]


class Rules(_StrictKeys):
    places: PlaceRules
    dates: DateRules
    numbers: NumberRules

    @cached_property
    def properties(self) -> frozenset[TermText]:
        """All that the rules name."""
        places, dates = self.places, self.dates
        groups = [
            *(places.latitude, places.longitude, places.uncertainty, places.point, places.country, places.origin),
            *(dates.years_ahead, dates.collected, dates.acquired, *dates.in_parts),
            *(measure.properties for measure in self.numbers.measures),
        ]
        return frozenset(name for group in groups for name in group)


@cache
def rules() -> Rules:
    return Rules.model_validate(yaml_lines.load(RULES_FILE.read_text("utf-8"), RULES_FILE.name))
