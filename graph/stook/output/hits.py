"""Search hits as CSV."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from stook.output.reports.tables import csv_lines
from stook.query.search.searching import Hit

_LINES_PER_PIECE = 500


def as_csv(hits: Iterable[Hit], facets: Sequence[str]) -> Iterator[str]:
    rows = (
        [hit.id, hit.name, hit.description, *("; ".join(hit.facets.get(name, ())) for name in facets)] for hit in hits
    )
    lines = csv_lines(["id", "name", "description", *facets], rows)
    while piece := "".join(islice(lines, _LINES_PER_PIECE)):
        yield piece
