"""What the records of a source or of a shared thing amount to: their counts, their places and the first of them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple
from urllib.parse import urlencode

from stook.output.readable.page import Point, listed
from stook.output.readable.rows import LONGEST_LABEL, RowWriter
from stook.output.readable.values import ShownValue, shortened
from stook.profile.pages import conventions
from stook.query.search.searching import Filters, Results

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
    """`filters` are those that gave the results. The count of the thing itself is left out, as it is the total."""
    around, root = writer.namer.around, writer.namer.root
    names = [name for name in _COUNTED if name not in filters]
    facets = facet_counts(results, names, root, filters, without=around.title(around.top))
    return RecordOverview(
        total=results.total,
        records=listed(writer, [f"<{hit.id}>" for hit in results.hits]),
        points=list(results.points),
        facets=[each for each in facets if writer.fits(sum(count.value.weight for count in each.counts))],
        search=_search(root, filters),
    )


def facet_counts(
    results: Results, names: Iterable[str], root: str, filters: dict[str, str], without: str = ""
) -> list[FacetCounts]:
    """The most frequent values of each of these facets that has any."""
    facets, left_out = [], conventions().no_value | {without.casefold()}
    for name in names:
        counted, labels = results.facets.get(name, {}), results.labels.get(name, {})
        found = [value for value in counted if labels.get(value, value).casefold() not in left_out]
        counts = []
        for value in found[:_VALUES_SHOWN]:
            label = shortened(labels.get(value, value), LONGEST_LABEL)
            counts.append(ValueCount(ShownValue(label, _search(root, filters | {name: value})), counted[value]))
        all_values = _search(root, filters | {"facet": name}) if len(found) > len(counts) else None
        facets.append(FacetCounts(name, counts, all_values))
    return [facet for facet in facets if facet.counts]


def without_unknown(results: Results, chosen: Filters) -> Results:
    """A page offers no value such as "Unknown" as a filter, unless it has been chosen."""
    facets, no_value = {}, conventions().no_value
    for name, counted in results.facets.items():
        labels = results.labels.get(name, {})
        facets[name] = {
            value: hits
            for value, hits in counted.items()
            if labels.get(value, value).casefold() not in no_value or value in chosen.get(name, ())
        }
    return replace(results, facets={name: counted for name, counted in facets.items() if counted})


def _search(root: str, parameters: dict[str, str]) -> str:
    return f"{root}/search?{urlencode(parameters)}"
