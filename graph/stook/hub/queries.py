"""What the doors need to put queries and searches to `Service.answer` and `Service.searcher`."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal

from stook.hub.service import Service
from stook.output.hits import as_csv as hits_as_csv
from stook.query.search.searching import SORTS, Filters, Hit, Results, Searcher
from stook.query.search.syntax import SEARCHABLE_FIELDS
from stook.query.sparql.saved import saved_queries, saved_query
from stook.query.sparql.screening import update_refused
from stook.query.sparql.worker import PLAN_TYPE, RESULT_TYPES, Answer, Query

if TYPE_CHECKING:
    from stook.hub.downloads import TableDownload

__all__ = [
    "PLAN_TYPE",
    "QUERY_TYPES",
    "RESULT_TYPES",
    "SEARCHABLE_FIELDS",
    "SORTS",
    "Answer",
    "Filters",
    "Query",
    "Results",
    "Searcher",
    "hits_as_csv",
    "hits_as_table",
    "saved_queries",
    "saved_query",
    "update_refused",
]

QUERY_TYPES: dict[str | None, tuple[str | None, str | None]] = {
    None: ("application/sparql-results+json", "text/turtle"),
    "json": ("application/sparql-results+json", "application/ld+json"),
    "xml": ("application/sparql-results+xml", "application/rdf+xml"),
    "csv": ("text/csv", None),
    "tsv": ("text/tab-separated-values", None),
    "turtle": (None, "text/turtle"),
    "ntriples": (None, "application/n-triples"),
    "nquads": (None, "application/n-quads"),
    "trig": (None, "application/trig"),
    "jsonld": (None, "application/ld+json"),
}
"""For each name of a format: the media type of a table, and that of a graph."""


def hits_as_table(service: Service, hits: Iterable[Hit], format: Literal["csv", "xlsx"]) -> "TableDownload":
    """With the columns of the records' own profiles."""
    # Imported late, so that a search does not wait for the writers of tables.
    from stook.hub.downloads import records_table

    addresses = [(hit.source, hit.key) for hit in hits]
    return records_table(service, lambda: addresses, format)._replace(file_name=f"search.{format}")
