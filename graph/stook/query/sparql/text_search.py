"""`text:query`, as Jena spells it. The index is searched first, and the hits take the pattern's place as VALUES."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import pyoxigraph as ox

from stook.model.errors import QueryError, UsageError
from stook.model.namespaces import PREFIXES, XSD
from stook.query.planner import tree
from stook.query.planner.parsing import parse
from stook.query.planner.printing import printed
from stook.query.planner.terms import Terms
from stook.query.planner.tree import Element, Group, ListTriple, NotPlannedError, Triple, is_variable, members
from stook.query.sparql.spelling import names_iri

Search = Callable[[str, int | None], list[tuple[str, float]]]

_TEXT_QUERY = ox.NamedNode(PREFIXES["text"] + "query")
_FORMS = '`?record text:query "words"` or `(?record ?score) text:query ("words" 100)`'
# Virtuoso refuses a longer VALUES.
_ROWS_IN_A_TABLE = 1000


def with_hits(text: str, base: str, search: Search, in_pieces: bool) -> str:
    """The query in standard SPARQL. `in_pieces` splits a long table into a union of short ones."""
    if not names_iri(text, _TEXT_QUERY.value, base):
        return text
    try:
        query = parse(text)
        where = _Searching(Terms(query.prologue, base), search, in_pieces).within(tree.group_of(query.select))
    except (NotPlannedError, RecursionError) as error:
        raise QueryError("bad-query", f"text:query cannot be used in this query: {error}.") from None
    except UsageError as error:
        raise QueryError("bad-query", f"text:query cannot be answered: {error}.") from None
    (select,) = where.elements
    assert isinstance(select, tree.Select)
    return printed(replace(query, select=select))


@dataclass(frozen=True)
class _Searching:
    terms: Terms
    search: Search
    in_pieces: bool

    def within(self, group: Group) -> Group:
        return Group(tuple(map(self._replaced, group.elements)))

    def _replaced(self, element: Element) -> Element:
        if not isinstance(element, Triple | ListTriple):
            return tree.with_groups(element, self.within)
        predicate = element.predicate
        if (
            isinstance(predicate, tree.PathPattern)
            or is_variable(predicate)
            or self.terms.one(predicate) != _TEXT_QUERY
        ):
            return element
        return self._table(members(element.subject), self.search(*self._asked(members(element.object))))

    def _asked(self, arguments: tuple[str, ...]) -> tuple[str, int | None]:
        match [None if is_variable(each) else self.terms.one(each) for each in arguments]:
            case [ox.Literal() as words]:
                return words.value, None
            case [ox.Literal() as words, ox.Literal() as most] if most.value.isascii() and most.value.isdigit():
                return words.value, int(most.value)
        raise UsageError(f"it takes a string and perhaps a number of hits, as in {_FORMS}")

    def _table(self, results: tuple[str, ...], hits: list[tuple[str, float]]) -> Element:
        if len(set(results)) != len(results) or len(results) not in (1, 2) or not all(map(is_variable, results[1:])):
            raise UsageError(f"it gives a record and perhaps a score, as in {_FORMS}")
        rows = [(f"<{iri}>", f'"{score:.7g}"^^<{XSD}float>')[: len(results)] for iri, score in hits]
        if not is_variable(results[0]):
            record = str(self.terms.one(results[0]))
            rows, results = [row[1:] for row in rows if row[0] == record], results[1:]
        if not (rows and results):
            return _empty(results) if not rows else Group(())
        size = _ROWS_IN_A_TABLE if self.in_pieces else len(rows)
        tables = [tree.Values(results, tuple(rows[at : at + size])) for at in range(0, len(rows), size)]
        return tree.Union(tuple(map(tree.group_of, tables))) if len(tables) > 1 else tables[0]


def _empty(variables: tuple[str, ...]) -> Group:
    """Not every store takes VALUES without rows, so this is a pattern that nothing matches."""
    nothing = str(_TEXT_QUERY)
    return Group(tuple(Triple(nothing, f"<{PREFIXES['text']}hit>", name) for name in variables or [nothing]))
