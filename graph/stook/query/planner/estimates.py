"""How many rows a triple pattern or a filter is expected to give, and what they cost. Costs are in microseconds."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import pyoxigraph as ox

from stook.model.namespaces import RDF
from stook.query.planner.printing import printed_element
from stook.query.planner.scopes import Variables, possible
from stook.query.planner.statistics import Statistics, Totals
from stook.query.planner.terms import Terms
from stook.query.planner.tree import UNDEF, FilterClause, PathPattern, QueryDataset, Triple, Values, is_variable

# Measured with Oxigraph 0.5 on a store of some millions of triples. Only their ratios matter.
READ = 0.8
"""Reading the next triple of an index."""
SEEK = 12.0
"""Finding a place in an index."""
HASH = 1.2
"""Putting a row into a hash table, or looking for it there."""
TEST = 4.0
"""Evaluating an expression, which mostly is fetching its strings."""

_ROWS_IN_A_SAMPLE = 400
_SUBJECTS_IN_A_SAMPLE = 6
_VALUES_IN_A_SAMPLE = 8
# Guesses, for what no probe can tell cheaply.
_TRIPLES_OF_A_SUBJECT = 10
_TRIPLES_OF_AN_OBJECT = 4
_STEPS_OF_A_PATH = 3
_SHARE_OF_ANY_FILTER = 0.5
_SHARES = {
    **dict.fromkeys(["=", "SAMETERM", "IN", "CONTAINS", "REGEX", "STRSTARTS", "STRENDS"], 0.05),
    **dict.fromkeys(["<", "<=", ">", ">="], 0.3),
}


class Size(NamedTuple):
    rows: float
    distinct: Mapping[str, float]
    """The number of values that each variable has."""
    cost_of_a_row: float = READ


class _Links(NamedTuple):
    """What a property or a path connects."""

    pairs: float
    for_a_subject: float
    for_an_object: float


def share_passing(condition: FilterClause) -> float:
    parts = condition.expression.parts
    if condition.share is not None:
        return condition.share
    is_negated = parts[0] == "!" or any(part in ("NOT", "LANG") for part in parts)
    shares = [_SHARES[part] for part in parts if isinstance(part, str) and part in _SHARES]
    return min(sum(shares), 1) if shares and not is_negated else _SHARE_OF_ANY_FILTER


@dataclass
class Estimator:
    """For one query."""

    statistics: Statistics
    dataset: QueryDataset
    terms: Terms
    joined: Variables
    """The variables that occur more than once. No probe is spent on the others."""
    most_rows: int
    """Where a probe stops counting."""
    was_cut_short: bool = False
    _sizes: dict[Triple, Size] = field(default_factory=dict)

    def iri(self, spelling: str) -> str | None:
        term = self.terms.one(spelling)
        return term.value if isinstance(term, ox.NamedNode) else None

    def totals(self, triple: Triple) -> Totals:
        return self.statistics.totals(self._graphs(triple))

    def seek(self, triple: Triple) -> float:
        """Graphs that are listed are searched one by one."""
        seeks = len(self._graphs(triple) or ()) or 1
        return SEEK * seeks * (_STEPS_OF_A_PATH if isinstance(triple.predicate, PathPattern) else 1)

    def size(self, triple: Triple) -> Size:
        if triple not in self._sizes:
            self._sizes[triple] = self._size(triple)
        return self._sizes[triple]

    def size_with(self, triple: Triple, table: Values) -> Size:
        """The size, corrected so that a join with these constants gives the rows that a probe finds for them."""
        size = self.size(triple)
        if isinstance(triple.predicate, PathPattern) or not table.rows:
            return size
        distinct = dict(size.distinct)
        for place in ("predicate", "object"):
            variable = getattr(triple, place)
            if variable in table.variables and len(possible(triple) & possible(table)) == 1:
                column = table.variables.index(variable)
                sample = [row[column] for row in table.rows[:_VALUES_IN_A_SAMPLE] if row[column] != UNDEF]
                fixed = (self._with(triple, place, term) for term in sample if self._fits(place, term))
                found = sum(self.size(each).rows for each in fixed)
                distinct[variable] = size.rows * len(sample) / max(found, 1) or 1
        return size._replace(distinct=distinct)

    def _fits(self, place: str, term: str) -> bool:
        return place == "object" or self.iri(term) is not None

    @staticmethod
    def _with(triple: Triple, place: str, term: str) -> Triple:
        return replace(triple, object=term) if place == "object" else replace(triple, predicate=term)

    def _graphs(self, triple: Triple) -> tuple[str, ...] | None:
        if triple.graph is None:
            return self.dataset.default
        if is_variable(triple.graph):
            return self.dataset.named
        name = str(self.iri(triple.graph))
        return (name,) if self.dataset.named is None or name in self.dataset.named else ()

    def _size(self, triple: Triple) -> Size:
        totals, predicate = self.totals(triple), triple.predicate
        distinct: dict[str, float] = {str(triple.graph): len(totals.graphs), str(predicate): len(totals.properties)}
        if is_variable(triple.subject) and is_variable(triple.object):
            rows, for_a_subject, for_an_object = self._links(triple, predicate)
            distinct |= {triple.subject: rows / for_a_subject, triple.object: rows / for_an_object}
        else:
            rows = self._rows_with_constant(triple)
            distinct |= {triple.subject: rows, triple.object: rows}
        is_searched = isinstance(predicate, PathPattern) and predicate.operator != "|"
        distinct = {name: max(min(distinct[name], rows), 1) for name in possible(triple)}
        return Size(rows, distinct, SEEK if is_searched else READ)

    def _rows_with_constant(self, triple: Triple) -> float:
        totals, predicate = self.totals(triple), triple.predicate
        most, at_most = self.most_rows, float(totals.properties.total())
        if isinstance(predicate, PathPattern):
            if not (is_variable(triple.subject) or is_variable(triple.object)):
                return 1
            most = math.ceil(most * READ / SEEK)
        elif not is_variable(predicate):
            if self.iri(predicate) == RDF + "type" and is_variable(triple.subject):
                return totals.classes[str(self.iri(triple.object))]
            at_most = totals.properties[str(self.iri(predicate))]
        pattern = printed_element(self._spelled_out(triple))
        (found,) = self._probe(f"SELECT (COUNT(*) AS ?_vn) {{ SELECT * {{ {pattern} }} LIMIT {most} }}")
        if found < most:
            return found
        self.was_cut_short = True
        return max(math.sqrt(most * at_most), most)

    def _links(self, triple: Triple, path: str | PathPattern) -> _Links:
        totals = self.totals(triple)
        if isinstance(path, str) and not is_variable(path):
            return self._links_of_property(triple, path)
        if isinstance(path, str) or path.operator == "!":
            return _Links(totals.properties.total(), _TRIPLES_OF_A_SUBJECT, _TRIPLES_OF_AN_OBJECT)
        pairs, forward, backward = zip(*(self._links(triple, part) for part in path.parts), strict=True)
        steps = _STEPS_OF_A_PATH if path.operator in "*+" else 1
        match path.operator:
            case "^":
                return _Links(pairs[0], backward[0], forward[0])
            case "/":
                return _Links(pairs[0] * math.prod(forward[1:]), math.prod(forward), math.prod(backward))
            case "*" | "?":
                # With no step at all, every term of the graph is linked to itself.
                return _Links(totals.properties.total(), 1 + steps * forward[0], 1 + steps * backward[0])
        return _Links(steps * sum(pairs), steps * max(forward), steps * max(backward))

    def _links_of_property(self, triple: Triple, spelling: str) -> _Links:
        totals, iri = self.totals(triple), str(self.iri(spelling))
        pairs, forward, backward = totals.properties[iri], 1.0, 1.0
        if not pairs:
            return _Links(0, 1, 1)
        graph = self._spelled_out(triple).graph
        graph = "?g" if is_variable(graph) else graph
        pattern, again = (printed_element(Triple("?s", f"<{iri}>", value, graph)) for value in ("?o", "?other"))
        is_path = isinstance(triple.predicate, PathPattern)
        if is_path or triple.subject in self.joined:
            sample = f"{{ SELECT ?s {{ {pattern} }} LIMIT {_SUBJECTS_IN_A_SAMPLE} }} LATERAL {{ {again} }}"
            (found,) = self._probe(f"SELECT (COUNT(*) AS ?n) {{ SELECT * {{ {sample} }} LIMIT {_ROWS_IN_A_SAMPLE} }}")
            forward = found / min(pairs, _SUBJECTS_IN_A_SAMPLE)
        if iri == RDF + "type":
            backward = pairs / (len(totals.classes) or 1)
        elif is_path or triple.object in self.joined:
            # The index is sorted by object, so its first rows show how many triples an object has.
            sample = f"SELECT ?o {{ {pattern} }} LIMIT {_ROWS_IN_A_SAMPLE}"
            found, objects = self._probe(f"SELECT (COUNT(*) AS ?n) (COUNT(DISTINCT ?o) AS ?objects) {{ {sample} }}")
            backward = found / objects if objects > 1 else math.sqrt(found * pairs)
        return _Links(pairs, max(forward, 1), max(backward, 1))

    def _spelled_out(self, triple: Triple) -> Triple:
        """With full IRIs, so that a probe is the same whichever query asks it."""

        def term(spelling: str) -> str:
            return spelling if is_variable(spelling) else str(self.terms.one(spelling))

        def path(part: str | PathPattern) -> str | PathPattern:
            if isinstance(part, str):
                return part if part in ("(", ")", "|", "^", "a") else term(part)
            return PathPattern(part.operator, tuple(map(path, part.parts)))

        graph = term(triple.graph) if triple.graph else None
        return Triple(term(triple.subject), path(triple.predicate), term(triple.object), graph)

    def _probe(self, query: str) -> tuple[int, ...]:
        return self.statistics.probe(query, self.dataset)
