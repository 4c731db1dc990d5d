"""Outlines drawn on a grid of a tenth of a degree, on which a point is looked up in a microsecond.

A row of the grid is one integer, with a bit for each of its squares from west to east.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, reduce
from operator import or_
from typing import NamedTuple

from stook.profile.plausibility.outlines import CountryOutline, Ring, outlines_around, rings

KILOMETRES_IN_A_DEGREE = 111.2

_SQUARES_IN_A_DEGREE = 10
_ROWS = 180 * _SQUARES_IN_A_DEGREE
_COLUMNS = 360 * _SQUARES_IN_A_DEGREE
_SQUARE_KILOMETRES = KILOMETRES_IN_A_DEGREE / _SQUARES_IN_A_DEGREE


class Square(NamedTuple):
    row: int
    column: int

    @classmethod
    def at(cls, latitude: float, longitude: float) -> "Square":
        row = int((latitude + 90) * _SQUARES_IN_A_DEGREE)
        column = int((longitude + 180) * _SQUARES_IN_A_DEGREE)
        return cls(min(row, _ROWS - 1), column % _COLUMNS)


@dataclass(frozen=True, eq=False)
class Drawing:
    inside: dict[int, int]
    """By row, the squares whose centres are inside the outline."""
    touched: dict[int, int]
    """Those, and the squares that the outline runs through. So the smallest island has one."""

    @cached_property
    def rows(self) -> range:
        return range(min(self.touched), max(self.touched) + 1)

    @cached_property
    def columns(self) -> int:
        """Those that it touches in any row."""
        return reduce(or_, self.touched.values())

    def holds(self, square: Square) -> bool:
        return bool(self.inside.get(square.row, 0) >> square.column & 1)

    def touches(self, square: Square) -> bool:
        return bool(self.touched.get(square.row, 0) >> square.column & 1)

    def is_within(self, kilometres: float, square: Square) -> bool:
        if self.touches(square):
            return True
        radius = min(kilometres / _SQUARE_KILOMETRES, _COLUMNS)
        south, north = max(square.row - int(radius), self.rows.start), min(square.row + int(radius), self.rows[-1])
        if south > north:
            return False
        # Most points are far from every column of the outline, even by the narrowest squares among these rows.
        narrowest = south if abs(_latitude_of(south)) > abs(_latitude_of(north)) else north
        if not self.columns & _within(radius + 1, Square(narrowest, square.column), narrowest):
            return False
        rows = (row for row in range(south, north + 1) if row in self.touched)
        return any(self.touched[row] & _within(radius, square, row) for row in rows)


@cache
def drawing(outline: CountryOutline) -> Drawing:
    return _drawn(rings(outline))


@lru_cache(maxsize=4096)
def is_land(square: Square) -> bool:
    latitude = _latitude_of(square.row)
    longitude = (square.column + 0.5) / _SQUARES_IN_A_DEGREE - 180
    return any(drawing(outline).holds(square) for outline in outlines_around(latitude, longitude))


def _drawn(outline: Iterable[Ring]) -> Drawing:
    """A square is inside if the outline crosses its row an odd number of times to its east."""
    inside: dict[int, int] = defaultdict(int)
    edges: set[tuple[int, int]] = set()
    for ring in outline:
        points = [((east + 180) * _SQUARES_IN_A_DEGREE, (north + 90) * _SQUARES_IN_A_DEGREE) for east, north in ring]
        edges.update((int(y), int(x)) for x, y in points)
        # For each point, the first row whose centre lies north of it.
        rows = [int(y + 0.5) for _, y in points]
        for index in range(1, len(points)):
            if rows[index - 1] == rows[index]:
                continue
            (x1, y1), (x2, y2) = points[index - 1], points[index]
            for row in range(*sorted(rows[index - 1 : index + 1])):
                x = x1 + (x2 - x1) * (row + 0.5 - y1) / (y2 - y1)
                inside[row] ^= (1 << int(x + 0.5)) - 1
                edges.add((row, int(x)))
    touched = inside.copy()
    for row, column in edges:
        touched[min(row, _ROWS - 1)] |= 1 << column
    return Drawing(dict(inside), dict(touched))


def _within(radius: float, centre: Square, row: int) -> int:
    """The squares of a row that are near another. The radius is in the heights of squares."""
    narrowing = math.cos(math.radians(_latitude_of(row)))
    reach = min(int(math.sqrt(radius**2 - (row - centre.row) ** 2) / narrowing), _COLUMNS // 2)
    squares = ((1 << (2 * reach + 1)) - 1) << ((centre.column - reach) % _COLUMNS)
    # What runs over the 180th meridian comes in again from the west.
    return squares | squares >> _COLUMNS


def _latitude_of(row: int) -> float:
    return (row + 0.5) / _SQUARES_IN_A_DEGREE - 90
