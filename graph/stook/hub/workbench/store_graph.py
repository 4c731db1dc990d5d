"""An Oxigraph store as pySHACL expects a graph. Its queries are screened like those of the endpoint."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import pyoxigraph as ox
import rdflib
from rdflib.term import Identifier, Node

from stook.model.errors import QueryError
from stook.model.findings import quoted
from stook.model.limits import Limits
from stook.model.namespaces import PREFIXES
from stook.profile.shacl.queries import prebound
from stook.profile.shacl.rdflib_terms import to_oxigraph, to_rdflib
from stook.query.sparql.screening import screen, uses_keyword
from stook.query.sparql.spelling import names_iri

_TEXT_QUERY = PREFIXES["text"] + "query"
_POSITION = re.compile(r"error at (\d+):\d+: ")
_PATH_VARIABLE = re.compile(r"[$?]PATH\b")


class StoreGraph(rdflib.Graph):
    """The union of the store's graphs, for reading. `Any` stands where rdflib's own signatures are overloaded."""

    def __init__(
        self, store: ox.Store, base: str, prefixes: Mapping[str, str], limits: Limits, written: Sequence[str]
    ) -> None:
        """`written` holds the queries as the shapes have them, before pySHACL adds to them."""
        super().__init__(bind_namespaces="none")
        self._oxigraph = store
        self._base_iri = base
        self._prefixes = {**PREFIXES, **prefixes}
        self._limits = limits
        self._written = written
        self._screened: set[str] = set()

    def triples(self, triple: Any) -> Any:
        return self._matching(*triple)

    def query(self, query_object: Any, *_: Any, **options: Any) -> rdflib.query.Result:
        values: Mapping[str, Identifier] = options.get("initBindings") or {}
        if query_object not in self._screened:
            screen(query_object, self._limits)
            if names_iri(self._with_prefixes(query_object), _TEXT_QUERY, self._base_iri):
                raise QueryError(
                    "bad-query", "A query has text:query, which only the endpoint answers. Use CONTAINS or REGEX."
                )
            self._screened.add(query_object)
        text = prebound(query_object, {name: str(to_oxigraph(value)) for name, value in values.items()})
        text = self._with_prefixes(text)
        if uses_keyword(text, "service", self._base_iri):
            raise QueryError("service-refused", "A query has SERVICE, which is switched off: shapes make no requests.")
        try:
            found = self._oxigraph.query(text, base_iri=self._base_iri, use_default_graph_as_union=True)
            return self._as_result(found, values)
        except SyntaxError as error:
            raise QueryError("bad-query", self._syntax_error(query_object, str(error))) from None
        except RuntimeError as error:
            raise QueryError("bad-query", f"A query cannot be run: {error}") from None

    def _with_prefixes(self, query: str) -> str:
        """They add no line."""
        return (
            "".join(f"PREFIX {name}: <{iri}> " for name, iri in self._prefixes.items() if f"{name}:" in query) + query
        )

    def _syntax_error(self, query: str, cause: str) -> str:
        """Counts lines in the query as it was written, without those of the prefixes that pySHACL puts before it."""
        position, place = _POSITION.match(cause), ""
        sources = [each for each in self._written if all(part in query for part in _PATH_VARIABLE.split(each))]
        if position and sources:
            lines = max(sources, key=len).split("\n")
            number = int(position[1]) - (len(query.split("\n")) - len(lines))
            if 1 <= number <= len(lines):
                place = f" at its line {number}, {quoted(lines[number - 1].strip())}"
        return f"A query is not valid SPARQL{place}: {_POSITION.sub('', cause, count=1)}"

    def _matching(self, *pattern: Node | None) -> Iterator[tuple[Node, Node, Node]]:
        subject, predicate, value = (None if node is None else to_oxigraph(node) for node in pattern)
        if isinstance(subject, ox.Literal) or isinstance(predicate, ox.Literal | ox.BlankNode):
            return
        for quad in self._oxigraph.quads_for_pattern(subject, predicate, value):
            yield to_rdflib(quad.subject), to_rdflib(quad.predicate), to_rdflib(quad.object)

    def _as_result(
        self, found: ox.QuerySolutions | ox.QueryBoolean | ox.QueryTriples, values: Mapping[str, Identifier]
    ) -> rdflib.query.Result:
        if isinstance(found, ox.QueryTriples):
            raise QueryError("bad-query", "A query of the shapes must be a SELECT or an ASK.")
        if isinstance(found, ox.QueryBoolean):
            answer = rdflib.query.Result("ASK")
            answer.askAnswer = bool(found)
            return answer
        names = [rdflib.Variable(variable.value) for variable in found.variables]
        given = {rdflib.Variable(name): value for name, value in values.items()}
        table, size = rdflib.query.Result("SELECT"), 0
        table.vars = list(dict.fromkeys([*names, *given]))
        rows: list[Mapping[rdflib.Variable, Identifier]] = []
        for row in found:
            bound = {name: to_rdflib(term) for name, term in zip(names, row, strict=True) if term is not None}
            rows.append(given | bound)
            size += sum(map(len, bound.values()))
            if size > self._limits.max_result_bytes:
                limit = self._limits.stated("max_result_bytes")
                raise QueryError("result-too-large", f"A query of the shapes gave more bytes than {limit}.")
        table.bindings = rows
        return table
