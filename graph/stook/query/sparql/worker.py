"""The process in which queries run, and what is said to it and by it.

Oxigraph has no timeout and can overflow its stack, so it is kept apart.
"""

from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import TYPE_CHECKING, NamedTuple

from stook.storage.generations import Generation

if TYPE_CHECKING:
    from stook.storage.external_store import ExternalStore

RESULT_TYPES = (
    "application/sparql-results+json",
    "application/sparql-results+xml",
    "text/csv",
    "text/tab-separated-values",
)
PLAN_TYPE = "text/plain"


@dataclass(frozen=True)
class Query:
    text: str
    table_type: str | None
    """The media type for SELECT and ASK, or None if the client accepts none."""
    graph_type: str | None
    """The same for CONSTRUCT and DESCRIBE."""
    default_graphs: tuple[str, ...] = ()
    named_graphs: tuple[str, ...] = ()
    plan: bool = True
    explain: bool = False
    """Whether the answer is the plan, and the query is not run."""


@dataclass(frozen=True)
class Published:
    """What a query is answered from."""

    base: str
    generation: Generation
    store: "ExternalStore | None" = None
    """Where the triples are, if not in the generation."""


class Answer(NamedTuple):
    media_type: str
    body: bytes


class Trouble(NamedTuple):
    """Sent before a query runs: what to tell the user if it has to be stopped."""

    sentence: str


def answer_queries(descriptor: str) -> None:
    # Imported late, so that only the worker loads the planner.
    from stook.query.sparql.answering import serve

    serve(Connection(int(descriptor)))
