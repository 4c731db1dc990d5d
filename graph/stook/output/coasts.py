"""The land that maps are drawn on: the outlines by which places are checked, simplified to one small picture."""

import math
import threading
from functools import cache
from itertools import pairwise

from stook.profile.plausibility.outlines import Ring, outlines, rings

_STEPS_IN_A_DEGREE = 20
# How many steps the simplified line may stray from the true one. This sets the size of the picture.
_TOLERANCE = 1.4
_LEAST_CORNERS = 3
_DRAWING = threading.Lock()

_Corner = tuple[int, int]


def coasts() -> bytes:
    """An SVG of the whole earth, in which x is the longitude and y the latitude. Only one thread draws it."""
    with _DRAWING:
        return _picture()


@cache
def _picture() -> bytes:
    paths = "".join(f'<path d="{"".join(map(_path, rings(outline)))}"/>' for outline in outlines())
    west, north, width, height = (degrees * _STEPS_IN_A_DEGREE for degrees in (-180, -90, 360, 180))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{west} {north} {width} {height}" preserveAspectRatio="none"'
        f' fill="#f7f4e8" fill-rule="evenodd" stroke="#b5b7a6" stroke-linejoin="round">{paths}</svg>'
    ).encode()


def _path(ring: Ring) -> str:
    """An island that is too small to have a shape still gets a speck."""
    snapped = [(round(east * _STEPS_IN_A_DEGREE), round(-north * _STEPS_IN_A_DEGREE)) for east, north in ring]
    corners = _simplified(list(dict.fromkeys(snapped)))
    start = f"M{corners[0][0]} {corners[0][1]}"
    if len(corners) < _LEAST_CORNERS:
        return f"{start}h1v1z"
    steps = " ".join(f"{x2 - x1} {y2 - y1}" for (x1, y1), (x2, y2) in pairwise(corners))
    return f"{start}l{steps}z".replace(" -", "-")


def _simplified(line: list[_Corner]) -> list[_Corner]:
    """The method of Douglas and Peucker: a stretch is split at its farthest corner, until all are near enough."""
    kept = {0, len(line) - 1}
    stretches = [(0, len(line) - 1)] if len(line) > 1 else []
    while stretches:
        first, last = stretches.pop()
        if last - first == 1:
            continue
        areas = _areas(line[first + 1 : last], line[first], line[last])
        if (largest := max(areas)) > _TOLERANCE * math.dist(line[first], line[last]):
            middle = first + 1 + areas.index(largest)
            kept.add(middle)
            stretches += [(first, middle), (middle, last)]
    return [line[index] for index in sorted(kept)]


def _areas(corners: list[_Corner], start: _Corner, end: _Corner) -> list[int]:
    """For each corner, its distance from the line through the other two, times the distance between those."""
    (x1, y1), (x2, y2) = start, end
    across, down = x2 - x1, y2 - y1
    offset = across * y1 - down * x1
    return [abs(across * y - down * x - offset) for x, y in corners]
