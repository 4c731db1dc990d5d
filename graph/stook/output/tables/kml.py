"""Places as KML, for Google Earth and other map programs."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from stook.output.tables.rendering import rendered


@dataclass(frozen=True)
class Placemark:
    name: str
    latitude: float
    longitude: float
    link: str
    summary: str
    values: Mapping[str, str]


def as_kml(title: str, placemarks: Iterable[Placemark]) -> Iterator[str]:
    return rendered("placemarks.kml", title=title, placemarks=placemarks)
