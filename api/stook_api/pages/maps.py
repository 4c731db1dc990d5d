"""Fits points into a picture, and merges those that would overlap. templates/map.html draws the result."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

WIDTH, HEIGHT = 600, 360

# Points in one square of this side become one dot, so that no map has more than 540.
_SQUARE = 20
_SMALLEST_RADIUS, _LARGEST_RADIUS, _LONE_RADIUS = 4, 11, 8
_LEAST_DEGREES_HIGH = 18
_ROOM_AROUND = 1.2
# Degrees of longitude are narrowed as on the ground, but no more than at this latitude.
_NARROWEST_LATITUDE = 60
_POLE, _ANTIMERIDIAN, _FULL_CIRCLE = 90, 180, 360
# Points that are spread wider than this get the usual map of the world, and not one around the Pacific.
_WIDEST_PACIFIC_VIEW = 200


class MapPoint(NamedTuple):
    latitude: float
    longitude: float
    records: int


class MapDot(NamedTuple):
    x: int
    y: int
    radius: float
    records: int


class MapBox(NamedTuple):
    x: float
    y: float
    width: float
    height: float


@dataclass(frozen=True)
class FittedMap:
    earths: list[MapBox]
    """Where the picture of the whole earth lies: twice, if the map crosses the 180th meridian."""
    dots: list[MapDot]
    width: int = WIDTH
    height: int = HEIGHT


@dataclass(frozen=True)
class _Projection:
    """The middle of the map, and how many of its units a degree takes in each direction."""

    latitude: float
    longitude: float
    across: float
    down: float

    def place(self, latitude: float, longitude: float) -> tuple[float, float]:
        x = WIDTH / 2 + (longitude - self.longitude) * self.across
        y = HEIGHT / 2 - (latitude - self.latitude) * self.down
        return x, y


def fitted_map(given: Iterable[tuple[float, float, int]]) -> FittedMap | None:
    """Each point is a latitude, a longitude and a count of records. None if no point is on the earth."""
    points = [MapPoint(float(latitude), float(longitude), count) for latitude, longitude, count in given]
    points = [each for each in points if _is_on_earth(each) and each.records > 0]
    if not points:
        return None
    points = _side_by_side(points)
    projection = _projection(points)
    return FittedMap(_earths(projection), _dots(points, projection))


def _is_on_earth(point: MapPoint) -> bool:
    return abs(point.latitude) <= _POLE and abs(point.longitude) <= _ANTIMERIDIAN


def _side_by_side(points: list[MapPoint]) -> list[MapPoint]:
    """Where points lie on both sides of the 180th meridian, those beyond it get longitudes above 180."""
    longitudes = sorted({point.longitude for point in points})
    gap, before_gap = max(((east - west, west) for west, east in pairwise(longitudes)), default=(0, 0))
    if _FULL_CIRCLE - gap >= min(longitudes[-1] - longitudes[0], _WIDEST_PACIFIC_VIEW):
        return points
    beyond = [each._replace(longitude=each.longitude + _FULL_CIRCLE) for each in points if each.longitude <= before_gap]
    return [each for each in points if each.longitude > before_gap] + beyond


def _projection(points: list[MapPoint]) -> _Projection:
    latitudes, longitudes, _ = zip(*points, strict=True)
    south, north, west, east = min(latitudes), max(latitudes), min(longitudes), max(longitudes)
    latitude, longitude = (south + north) / 2, (west + east) / 2
    narrowing = math.cos(math.radians(min(abs(latitude), _NARROWEST_LATITUDE)))
    high = max(north - south, (east - west) * narrowing * HEIGHT / WIDTH) * _ROOM_AROUND
    down = HEIGHT / max(high, _LEAST_DEGREES_HIGH)
    if down * narrowing * _FULL_CIRCLE <= WIDTH or high >= 2 * _POLE:
        middle = longitude if east > _ANTIMERIDIAN else 0
        return _Projection(0, middle, WIDTH / _FULL_CIRCLE, HEIGHT / (2 * _POLE))
    farthest = _POLE - HEIGHT / down / 2
    return _Projection(max(-farthest, min(latitude, farthest)), longitude, down * narrowing, down)


def _earths(projection: _Projection) -> list[MapBox]:
    width, height = _FULL_CIRCLE * projection.across, 2 * _POLE * projection.down
    x, y = projection.place(_POLE, -_ANTIMERIDIAN)
    lefts = [round(left, 1) for left in (x - width, x, x + width)]
    visible = [left for left in lefts if 1 - width < left < WIDTH - 1]
    return [MapBox(left, round(y, 1), round(width, 1), round(height, 1)) for left in visible]


def _dots(points: list[MapPoint], projection: _Projection) -> list[MapDot]:
    """A dot lies on the fullest point of its square, and so never in the sea between two."""
    squares: dict[tuple[int, int], list[MapPoint]] = defaultdict(list)
    for point in points:
        x, y = projection.place(point.latitude, point.longitude)
        squares[int(min(x, WIDTH - 1) / _SQUARE), int(min(y, HEIGHT - 1) / _SQUARE)].append(point)
    counts = {square: sum(point.records for point in members) for square, members in squares.items()}
    most, dots = max(counts.values()), []
    for square, members in squares.items():
        fullest = max(members, key=lambda point: point.records)
        x, y = projection.place(fullest.latitude, fullest.longitude)
        radius = _LONE_RADIUS if len(squares) == 1 else _radius(counts[square], most)
        dots.append(MapDot(round(x), round(y), radius, counts[square]))
    return sorted(dots, key=lambda dot: -dot.records)


def _radius(records: int, most: int) -> float:
    share = math.sqrt((records - 1) / most)
    return round(_SMALLEST_RADIUS + (_LARGEST_RADIUS - _SMALLEST_RADIUS) * share, 1)
