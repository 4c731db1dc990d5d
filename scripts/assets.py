"""Puts the pages' third-party files in place from their npm packages. They are never committed.

Without them the SPARQL page is a plain form, and maps have no coasts.
"""

import json
import shutil
from itertools import accumulate, pairwise
from pathlib import Path

ROOT = Path(__file__).parents[1]
PACKAGES, VENDOR = ROOT / "node_modules", ROOT / "api/stook_api/static/vendor"

Point = tuple[float, float]


def coastline() -> str:
    """Natural Earth's land as SVG, one unit to a degree."""
    topology = json.loads((PACKAGES / "world-atlas/land-110m.json").read_text())
    (across, up), (west, south) = topology["transform"]["scale"], topology["transform"]["translate"]
    steps = (accumulate(arc, lambda at, step: (at[0] + step[0], at[1] + step[1])) for arc in topology["arcs"])
    arcs = [[(x * across + west, -(y * up + south)) for x, y in arc] for arc in steps]
    rings = [ring for land in topology["objects"]["land"]["geometries"] for polygon in land["arcs"] for ring in polygon]
    outlines = [
        unwrapped([point for at in ring for point in (arcs[at] if at >= 0 else arcs[~at][::-1])]) for ring in rings
    ]
    path = "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in outline) + "Z" for outline in outlines)
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="-180 -90 360 180" fill="#efe9d2" stroke="#b9b49a" '
        f'stroke-width=".15"><path id="a" d="{path}"/><use href="#a" x="360"/><use href="#a" x="-360"/></svg>'
    )


def unwrapped(ring: list[Point]) -> list[Point]:
    """A ring that crosses the date line goes on past it, instead of jumping across the map."""
    turns = accumulate((round((before[0] - after[0]) / 360) for before, after in pairwise(ring)), initial=0)
    points = [(x + 360 * turn, y) for (x, y), turn in zip(ring, turns, strict=True)]
    circles_the_pole = abs(points[0][0] - points[-1][0]) > 180
    return [*points, (points[-1][0], 90), (points[0][0], 90)] if circles_the_pole else points


if __name__ == "__main__":
    VENDOR.mkdir(exist_ok=True)
    for name in ("yasgui.min.js", "yasgui.min.css"):
        shutil.copy(PACKAGES / "@zazuko/yasgui/build" / name, VENDOR)
    (VENDOR / "land.svg").write_text(coastline())
