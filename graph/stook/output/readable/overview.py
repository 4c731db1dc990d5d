"""What the records of a source or of a shared thing amount to: their counts, their places and the first of them."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple
from urllib.parse import urlencode

from stook.output.readable.page import Point, listed
from stook.output.readable.rows import LONGEST_LABEL, RowWriter
from stook.output.readable.values import ShownValue, shortened
from stook.query.search.searching import Results

_COUNTED = ("taxon", "country", "holder", "type", "author", "source")
_VALUES_SHOWN = 6


class ValueCount(NamedTuple):
    value: ShownValue
    """It leads to the search for these records."""
    records: int


class FacetCounts(NamedTuple):
    name: str
    counts: list[ValueCount]
    all_values: str | None
    """Where all its values are listed, if there are more."""


@dataclass(frozen=True)
class RecordOverview:
    total: int
    records: list[ShownValue]
    points: list[Point]
    facets: list[FacetCounts]
    search: str
    """The address of the search that finds these records."""


def overview_of(writer: RowWriter, results: Results, filters: dict[str, str]) -> RecordOverview:
    """`filters` are those that gave the results. A facet that only repeats the page's title is left out."""
    around, root = writer.namer.around, writer.namer.root
    title = around.title(around.top)
    names = [name for name in _COUNTED if name not in filters and list(results.facets.get(name, ())) != [title]]
    facets = facet_counts(results, names, root, filters)
    return RecordOverview(
        total=results.total,
        records=listed(writer, [f"<{hit.id}>" for hit in results.hits]),
        points=list(results.points),
        facets=[each for each in facets if writer.fits(sum(count.value.weight for count in each.counts))],
        search=_search(root, filters),
    )


def facet_counts(results: Results, names: Iterable[str], root: str, filters: dict[str, str]) -> list[FacetCounts]:
    """The most frequent values of each of these facets that has any."""
    facets = []
    for name in filter(results.facets.get, names):
        found, labels = results.facets[name], results.labels.get(name, {})
        counts = []
        for value, records in islice(found.items(), _VALUES_SHOWN):
            label = shortened(labels.get(value, value), LONGEST_LABEL)
            counts.append(ValueCount(ShownValue(label, _search(root, filters | {name: value})), records))
        all_values = _search(root, filters | {"facet": name}) if len(found) > len(counts) else None
        facets.append(FacetCounts(name, counts, all_values))
    return facets


def _search(root: str, parameters: dict[str, str]) -> str:
    return f"{root}/search?{urlencode(parameters)}"
