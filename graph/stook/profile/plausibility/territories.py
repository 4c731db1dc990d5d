"""Where the samples of a country may come from."""

from dataclasses import dataclass
from functools import cache

from stook.profile.normalise import countries
from stook.profile.plausibility.grid import Square, drawing, is_land
from stook.profile.plausibility.outlines import CountryOutline, outlines
from stook.profile.plausibility.rules import Area, rules


@dataclass(frozen=True)
class Territory:
    name: str
    own: tuple[CountryOutline, ...]
    others: tuple[CountryOutline, ...]
    """Its dependencies, and what it once included or claims."""
    areas: tuple[Area, ...]

    def touches(self, square: Square) -> bool:
        return any(drawing(outline).touches(square) for outline in self.own)

    def has_offshore(self, square: Square) -> bool:
        return _any_within(rules().places.kilometres_on_land, square, self.own) and not is_land(square)

    def allows(self, latitude: float, longitude: float, uncertain_kilometres: float) -> bool:
        square = Square.at(latitude, longitude)
        if self.touches(square):
            return True
        if any(area.south <= latitude <= area.north and area.west <= longitude <= area.east for area in self.areas):
            return True
        places, everywhere = rules().places, self.own + self.others
        if _any_within(places.kilometres_on_land + uncertain_kilometres, square, everywhere):
            return True
        return _any_within(places.kilometres_at_sea + uncertain_kilometres, square, everywhere) and not is_land(square)


@cache
def territory(code: str) -> Territory | None:
    """By its ISO 3166 alpha-3 code. A former country has none."""
    places = rules().places
    own = [each for each in outlines() if each.iso_code == code or each.code == places.drawn_as.get(code)]
    if not own:
        return None
    sovereigns = {each.sovereign for each in own if each.is_home}
    others = [each for each in outlines() if each.sovereign in sovereigns or each.code in places.also.get(code, ())]
    return Territory(
        name=countries.names()[code],
        own=tuple(own),
        others=tuple(each for each in others if each not in own),
        areas=tuple(area for area in places.areas.values() if code in area.countries),
    )


def _any_within(kilometres: float, square: Square, among: tuple[CountryOutline, ...]) -> bool:
    return any(drawing(outline).is_within(kilometres, square) for outline in among)
