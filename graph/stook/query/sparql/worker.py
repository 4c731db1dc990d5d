"""The process in which queries run. Oxigraph has no timeout and can overflow its stack, so it is kept apart."""

import io
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypedDict

import pyoxigraph as ox

from stook.model.errors import QueryError
from stook.model.limits import Limits
from stook.model.namespaces import PREFIXES
from stook.query.sparql.screening import syntax_error, uses_keyword

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

    from stook.storage.external_store import ExternalStore

RESULT_TYPES = (
    "application/sparql-results+json",
    "application/sparql-results+xml",
    "text/csv",
    "text/tab-separated-values",
)


@dataclass(frozen=True)
class Query:
    text: str
    table_type: str | None
    """The media type for SELECT and ASK, or None if the client accepts none."""
    graph_type: str | None
    """The same for CONSTRUCT and DESCRIBE."""
    default_graphs: tuple[str, ...] = ()
    named_graphs: tuple[str, ...] = ()


class Answer(NamedTuple):
    media_type: str
    body: bytes


class _DatasetOptions(TypedDict, total=False):
    """The arguments of `Store.query` that choose the graphs."""

    use_default_graph_as_union: bool
    default_graph: list[ox.NamedNode | ox.BlankNode | ox.DefaultGraph]
    named_graphs: list[ox.NamedNode | ox.BlankNode]


def serve(connection: Connection) -> None:
    opened: dict[Path, ox.Store] = {}
    while True:
        try:
            path, base, query, limits = connection.recv()
        except EOFError:
            return
        try:
            if isinstance(path, Path) and path not in opened:
                opened.clear()
                opened[path] = ox.Store.read_only(str(path))
            connection.send(answer(opened[path] if isinstance(path, Path) else path, base, query, limits))
        except QueryError as error:
            connection.send(error)
        except (OSError, RuntimeError) as error:
            failed = isinstance(error, OSError) or "corrupt" in str(error).lower()
            connection.send(QueryError("store-failed" if failed else "bad-query", f"The query failed: {error}"))


def answer(store: "ox.Store | ExternalStore", base: str, query: Query, limits: Limits) -> Answer:
    if cause := syntax_error(query.text, base):
        raise QueryError("bad-query", f"The query is not valid SPARQL: {cause}")
    if uses_keyword(query.text, "service", base):
        raise QueryError("service-refused", "SERVICE is switched off: this endpoint makes no requests to others.")
    # On an empty store, the query shows which form its answer has.
    local = store if isinstance(store, ox.Store) else ox.Store()
    results = local.query(query.text, base_iri=base, prefixes=PREFIXES, **_dataset(query, base))
    media_type = query.graph_type if isinstance(results, ox.QueryTriples) else query.table_type
    if media_type is None:
        kind = "an RDF format" if isinstance(results, ox.QueryTriples) else "JSON, XML, CSV or TSV results"
        raise QueryError("not-acceptable", f"The answer to this query comes as {kind}; ask for one of these.")
    output = _LimitedOutput(limits)
    try:
        if isinstance(results, ox.QueryTriples):
            prefixes = PREFIXES if media_type == "text/turtle" else None
            triples = results if isinstance(store, ox.Store) else _fetched_triples(store, base, query, limits)
            ox.serialize(triples, output, ox.RdfFormat.from_media_type(media_type), prefixes=prefixes)
        else:
            table = results if isinstance(store, ox.Store) else _fetched_table(store, base, query, limits)
            table.serialize(output, ox.QueryResultsFormat.from_media_type(media_type))
    except SyntaxError as error:
        raise QueryError("store-refused", f"The store's answer cannot be read: {error}") from None
    finally:
        output.refuse_if_full()
    body = output.getvalue()
    # An XML parser would turn a bare carriage return into a line feed.
    return Answer(media_type, body.replace(b"\r", b"&#13;") if media_type.endswith("xml") else body)


def _fetched_table(
    store: "ExternalStore", base: str, query: Query, limits: Limits
) -> ox.QuerySolutions | ox.QueryBoolean:
    media_type, body = _fetch(store, base, query, RESULT_TYPES[0], limits)
    return ox.parse_query_results(body, ox.QueryResultsFormat.from_media_type(media_type) or ox.QueryResultsFormat.JSON)


def _fetched_triples(store: "ExternalStore", base: str, query: Query, limits: Limits) -> list[ox.Triple]:
    _, body = _fetch(store, base, query, "text/turtle", limits)
    return [quad.triple for quad in ox.parse(body, ox.RdfFormat.TURTLE)]


def _fetch(store: "ExternalStore", base: str, query: Query, accept: str, limits: Limits) -> tuple[str, bytes]:
    default, named = query.default_graphs, query.named_graphs
    if not (default or named or uses_keyword(query.text, "from", base)):
        default = named = tuple(store.graphs)
    prologue = f"BASE <{base}> " + "".join(f"PREFIX {name}: <{iri}> " for name, iri in PREFIXES.items())
    return store.ask(prologue + query.text, {"default-graph-uri": default, "named-graph-uri": named}, accept, limits)


def _dataset(query: Query, base: str) -> _DatasetOptions:
    """The protocol's parameters come first, then the query's FROM, then the union of all graphs."""
    if not (query.default_graphs or query.named_graphs):
        return {"use_default_graph_as_union": not uses_keyword(query.text, "from", base)}
    try:
        return {
            "default_graph": [ox.NamedNode(iri) for iri in dict.fromkeys(query.default_graphs)],
            "named_graphs": [ox.NamedNode(iri) for iri in dict.fromkeys(query.named_graphs)],
        }
    except ValueError as error:
        raise QueryError("bad-query", f"A graph is not named by a valid IRI: {error}") from None


class _LimitedOutput(io.BytesIO):
    def __init__(self, limits: Limits) -> None:
        super().__init__()
        self._limits = limits

    def write(self, data: "ReadableBuffer") -> int:
        written = super().write(data)
        self.refuse_if_full()
        return written

    def refuse_if_full(self) -> None:
        if self.tell() > self._limits.max_result_bytes:
            limit = self._limits.stated("max_result_bytes")
            raise QueryError("result-too-large", f"The answer has more bytes than {limit}. Use LIMIT, or a dump.")


def answer_queries(descriptor: str) -> None:
    serve(Connection(int(descriptor)))
