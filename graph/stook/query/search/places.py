"""Where the hits of a search are, as a bounded number of points."""

import tantivy

Point = tuple[float, float, int]
"""A latitude, a longitude, and the number of hits there or near."""

_CELLS_ACROSS = 64
_SMALLEST_CELL_DEGREES = 0.0001
_DECIMALS = 5
_AXES = ("latitude", "longitude")


def points(searcher: tantivy.Searcher, query: tantivy.Query) -> list[Point]:
    """A grid is laid over the hits, and each of its cells gives the mean of those in it."""
    extent = searcher.aggregate(query, {axis: {"stats": {"field": axis}} for axis in _AXES})
    if not extent["latitude"]["count"]:
        return []
    span = max(extent[axis]["max"] - extent[axis]["min"] for axis in _AXES)
    grid = {"interval": max(span / _CELLS_ACROSS, _SMALLEST_CELL_DEGREES), "min_doc_count": 1}
    means = {axis: {"avg": {"field": axis}} for axis in _AXES}
    cells = {"histogram": {"field": "longitude", **grid}, "aggs": means}
    rows = {"histogram": {"field": "latitude", **grid}, "aggs": {"cells": cells}}
    return [
        (round(cell["latitude"]["value"], _DECIMALS), round(cell["longitude"]["value"], _DECIMALS), cell["doc_count"])
        for row in searcher.aggregate(query, {"rows": rows})["rows"]["buckets"]
        for cell in row["cells"]["buckets"]
    ]
