"""What a worker does with a query: it checks, respells, plans and runs it."""

import logging
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from multiprocessing.connection import Connection
from typing import TYPE_CHECKING

import pyoxigraph as ox

from stook.model.errors import QueryError
from stook.model.limits import Limits
from stook.model.namespaces import PREFIXES
from stook.query.planner import grammar
from stook.query.planner.parsing import parse
from stook.query.planner.planning import QueryPlan, plan
from stook.query.planner.statistics import DatasetOptions, Statistics, options_for
from stook.query.planner.tree import QueryDataset
from stook.query.sparql import spelling
from stook.query.sparql.describing import with_parts
from stook.query.sparql.screening import form_of, syntax_error, uses_keyword
from stook.query.sparql.serialising import Results, serialised
from stook.query.sparql.syntax_messages import explained
from stook.query.sparql.text_search import with_hits
from stook.query.sparql.worker import PLAN_TYPE, RESULT_TYPES, Answer, Published, Query, Trouble

if TYPE_CHECKING:
    from stook.query.search.scores import ScoringSearcher
    from stook.storage.external_store import ExternalStore

# The parser compiles its patterns as it meets them. This has it meet the usual ones before the first query comes.
_FIRST_QUERY = """PREFIX a: <a:> SELECT DISTINCT ?s (COUNT(*) AS ?n) { ?s a a:b ; a:c/a:d* "e", ?o .
OPTIONAL { ?s ?p ?o } FILTER(STR(?o) > 1) BIND(1 AS ?x) VALUES ?s { a:b } } GROUP BY ?s ORDER BY ?s LIMIT 1"""


def serve(connection: Connection) -> None:
    grammar.use_tables(connection.recv_bytes())
    parse(_FIRST_QUERY)
    opened: OpenGeneration | None = None
    while True:
        try:
            published, query, limits = connection.recv()
        except EOFError:
            return
        if opened is None or opened.published != published:
            opened = OpenGeneration(published, limits)
        try:
            connection.send(answer(opened, query, connection.send))
        except QueryError as error:
            connection.send(error)
        except (OSError, RuntimeError) as error:
            failed = isinstance(error, OSError) or "corrupt" in str(error).lower()
            connection.send(QueryError("store-failed" if failed else "bad-query", f"The query failed: {error}"))


@dataclass(frozen=True)
class OpenGeneration:
    """Each part is opened when a query first needs it, and kept for the next."""

    published: Published
    limits: Limits

    @cached_property
    def store(self) -> ox.Store:
        return ox.Store.read_only(str(self.published.generation.graph))

    @cached_property
    def statistics(self) -> Statistics:
        try:
            return Statistics(self.store, self.published.generation.counts)
        except ValueError as error:
            raise QueryError("store-failed", f"The generation's counts are damaged: {error}") from None

    @cached_property
    def _searcher(self) -> "ScoringSearcher":
        # Imported late, since most queries search nothing.
        from stook.query.search.scores import ScoringSearcher

        try:
            return ScoringSearcher(self.published.generation.index, self.published.base, (), self.limits)
        except ValueError as error:
            raise QueryError("store-failed", f"The search index is damaged: {error}") from None

    def search(self, words: str, most: int | None) -> list[tuple[str, float]]:
        return self._searcher.scored(words, most)


def answer(opened: OpenGeneration, query: Query, warn: Callable[[Trouble], None]) -> Answer:
    base = opened.published.base
    text = _in_standard_sparql(opened, query.text)
    made = _plan(opened, query, text)
    if query.explain:
        return Answer(PLAN_TYPE, made.explanation().encode())
    if made.trouble:
        warn(Trouble(made.trouble))
    # On an empty store, a query shows which form its answer has.
    store = ox.Store() if opened.published.store else opened.store
    results = store.query(made.text, base_iri=base, prefixes=PREFIXES, **_options(query, text, base))
    media_type = query.graph_type if isinstance(results, ox.QueryTriples) else query.table_type
    if media_type is None:
        kind = "an RDF format" if isinstance(results, ox.QueryTriples) else "JSON, XML, CSV or TSV results"
        raise QueryError("not-acceptable", f"The answer to this query comes as {kind}; ask for one of these.")
    try:
        return Answer(media_type, serialised(_completed(opened, query, text, results), media_type, opened.limits))
    except SyntaxError as error:
        raise QueryError("store-refused", f"The store's answer cannot be read: {error}") from None


def _in_standard_sparql(opened: OpenGeneration, text: str) -> str:
    base = opened.published.base
    if cause := syntax_error(text, base):
        raise QueryError("bad-query", f"The query is not valid SPARQL: {explained(text, cause, base)}")
    if uses_keyword(text, "service", base):
        raise QueryError("service-refused", "SERVICE is switched off: this endpoint makes no requests to others.")
    respelled = spelling.with_each_graph_once(spelling.with_one_schema(text), base)
    standard = with_hits(respelled, base, opened.search, in_pieces=opened.published.store is not None)
    if standard != text and not _may_run(standard, base):
        raise QueryError("bad-query", "text:query cannot be used at this place of the query.")
    return standard


def _may_run(rewritten: str, base: str) -> bool:
    """What was rewritten is held to the same rules as what was sent."""
    return not (syntax_error(rewritten, base) or uses_keyword(rewritten, "service", base))


def _plan(opened: OpenGeneration, query: Query, text: str) -> QueryPlan:
    if opened.published.store:
        return QueryPlan(text, reason="the external store makes its own plan")
    if not query.plan:
        return QueryPlan(text, reason="planning is switched off")
    base, statistics, graphs = opened.published.base, opened.statistics, _graphs(query)
    try:
        made = plan(text, statistics, base, graphs)
    except OSError:
        raise
    except Exception:
        # A fault of the planner must not cost the user the answer.
        logging.getLogger("stook").exception("A query could not be planned.")
        return QueryPlan(text, reason="planning failed")
    if made.rewritings and not _may_run(made.text, base):
        return QueryPlan(text, reason="Oxigraph does not accept its plan")
    return made


def _completed(opened: OpenGeneration, query: Query, text: str, local: Results) -> Results:
    """The external store's answer in place of the local one, and with the parts of each record that is described."""
    base, external = opened.published.base, opened.published.store

    def fetched(sparql: str, accept: str) -> tuple[str, bytes]:
        assert external is not None
        return _fetch(external, base, query, sparql, accept=accept, limits=opened.limits)

    def triples(sparql: str) -> Iterable[ox.Triple]:
        if external:
            return [quad.triple for quad in ox.parse(fetched(sparql, "text/turtle")[1], ox.RdfFormat.TURTLE)]
        found = opened.store.query(sparql, base_iri=base, prefixes=PREFIXES, **_options(query, sparql, base))
        assert isinstance(found, ox.QueryTriples)
        return found

    if isinstance(local, ox.QuerySolutions | ox.QueryBoolean):
        if not external:
            return local
        media_type, body = fetched(text, RESULT_TYPES[0])
        format = ox.QueryResultsFormat.from_media_type(media_type) or ox.QueryResultsFormat.JSON
        return ox.parse_query_results(body, format)
    found = triples(text) if external else local
    if form_of(text) != "describe":
        return found
    return with_parts(found, base, lambda pattern: triples(spelling.construct_on_same_graphs(text, pattern)))


def _fetch(
    store: "ExternalStore", base: str, query: Query, text: str, *, accept: str, limits: Limits
) -> tuple[str, bytes]:
    default, named = tuple(dict.fromkeys(query.default_graphs)), tuple(dict.fromkeys(query.named_graphs))
    if not (default or named or uses_keyword(text, "from", base)):
        default = named = tuple(store.graphs)
    prologue = f"BASE <{base}> " + "".join(f"PREFIX {name}: <{iri}> " for name, iri in PREFIXES.items())
    return store.ask(prologue + text, {"default-graph-uri": default, "named-graph-uri": named}, accept, limits)


def _graphs(query: Query) -> QueryDataset | None:
    """The graphs that the protocol's parameters name."""
    if not (query.default_graphs or query.named_graphs):
        return None
    graphs = QueryDataset(tuple(dict.fromkeys(query.default_graphs)), tuple(dict.fromkeys(query.named_graphs)))
    try:
        options_for(graphs)
    except ValueError as error:
        raise QueryError("bad-query", f"A graph is not named by a valid IRI: {error}") from None
    return graphs


def _options(query: Query, text: str, base: str) -> DatasetOptions:
    """The protocol's parameters come first, then the query's FROM, then the union of all graphs."""
    if graphs := _graphs(query):
        return options_for(graphs)
    return {"use_default_graph_as_union": not uses_keyword(text, "from", base)}
