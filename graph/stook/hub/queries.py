"""What the doors need to put queries and searches to `Service.answer` and `Service.searcher`."""

from stook.output.hits import as_csv as hits_as_csv
from stook.query.search.counting import FIRST_VALUES
from stook.query.search.searching import SORTS, Filters, Results, Searcher
from stook.query.search.syntax import SEARCHABLE_FIELDS
from stook.query.sparql.saved import saved_queries, saved_query
from stook.query.sparql.screening import update_refused
from stook.query.sparql.worker import PLAN_TYPE, RESULT_TYPES, Answer, Query

__all__ = [
    "FIRST_VALUES",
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
