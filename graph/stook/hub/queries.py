"""What the doors need to put queries and searches to `Service.answer` and `Service.searcher`."""

from stook.output.endpoint import service_description
from stook.output.hits import as_csv as hits_as_csv
from stook.query.search.searching import STANDARD_FACETS, Filters
from stook.query.sparql.saved import saved_queries, saved_query
from stook.query.sparql.screening import update_refused
from stook.query.sparql.worker import RESULT_TYPES, Answer, Query

__all__ = [
    "RESULT_TYPES",
    "STANDARD_FACETS",
    "Answer",
    "Filters",
    "Query",
    "hits_as_csv",
    "saved_queries",
    "saved_query",
    "service_description",
    "update_refused",
]
