"""Reads a query that Oxigraph has accepted into a tree."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

import lark

from stook.query.planner import tree
from stook.query.planner.grammar import parser
from stook.query.planner.printing import printed_element
from stook.query.planner.scopes import possible
from stook.query.planner.tree import (
    OWN_VARIABLE,
    Element,
    Expression,
    Group,
    NotPlannedError,
    ParsedQuery,
    PathPattern,
    QueryDataset,
    Select,
    Values,
)


def parse(text: str, most_tokens: int | None = None) -> ParsedQuery:
    """Blank nodes become variables, `*` a list of variables, and a sequence of properties a chain of triples."""
    try:
        reading = parser().parse_interactive(text)
        for count, _ in enumerate(reading.iter_parse()):
            if count == most_tokens:
                raise NotPlannedError("it is too long to plan")
        return _TreeBuilder().transform(reading.feed_eof())  # type: ignore[no-untyped-call]
    except lark.UnexpectedInput as error:
        raise NotPlannedError(f"the planner cannot read line {error.line}, column {error.column}") from None
    except lark.exceptions.VisitError as error:
        raise error.orig_exc from None


@cache
def _cell() -> re.Pattern[str]:
    """A value in the rows of VALUES, or a comment."""
    patterns = [parser().get_terminal(name).pattern.to_regexp() for name in ("IRI", "CONSTANT", "COMMENT")]
    return re.compile("|".join([*patterns, "(?i:UNDEF)"]))


@dataclass(frozen=True)
class _Node:
    term: str | tuple[str, ...]
    triples: tuple[Element, ...] = ()
    """What `[ ... ]` says of it."""


_Property = tuple[str | PathPattern, tuple[_Node, ...]]
_Body = tuple[QueryDataset, Select]


def _token(part: str | Group) -> str | Group:
    """Keywords and the names of functions are put in capitals."""
    if isinstance(part, lark.Token):
        return str(part) if part.type in ("IRI", "CONSTANT") else part.upper()
    return part


def _on_one_line(literal: str) -> str:
    """Printing indents each line, which must not change a long string."""
    end = max(literal.rfind('"'), literal.rfind("'")) + 1
    return literal[:end].replace("\n", "\\n") + literal[end:]


def _visible(select: Select) -> list[str]:
    variables = possible(select.where) | (possible(select.values) if select.values else frozenset())
    visible = sorted(name for name in variables if not name.startswith(OWN_VARIABLE))
    if variables and not visible:
        raise NotPlannedError("it selects no variable")
    return visible


@lark.v_args(inline=True)
class _TreeBuilder(lark.Transformer[lark.Token, ParsedQuery]):
    """Has a method for each rule of the grammar."""

    def __init__(self) -> None:
        super().__init__()
        self._numbers = itertools.count(1)
        self._blank_nodes: dict[str, str] = {}

    def _new_variable(self) -> str:
        return f"{OWN_VARIABLE}{next(self._numbers)}"

    def VARIABLE(self, token: lark.Token) -> str:  # noqa: N802
        name = "?" + token[1:]
        if name.startswith(OWN_VARIABLE):
            raise NotPlannedError(f"the planner keeps the names that start with {OWN_VARIABLE} for itself")
        return name

    def CONSTANT(self, token: lark.Token) -> lark.Token:  # noqa: N802
        return token.update(value=_on_one_line(token))

    def BLANK(self, token: lark.Token) -> str:  # noqa: N802
        return self._blank_nodes.setdefault(token, self._new_variable())

    def query(self, prologue: str, form: tuple[str | None, QueryDataset, Select]) -> ParsedQuery:
        return ParsedQuery(prologue, *form)

    def prologue(self, *tokens: str) -> str:
        return "".join(f"{token}\n" if token.startswith("<") else f"{token} " for token in tokens)

    def select(
        self, modifier: str, projection: tuple[Expression, ...], body: _Body
    ) -> tuple[None, QueryDataset, Select]:
        dataset, select = body
        projection = projection or tuple(map(tree.expression_of, _visible(select)))
        return None, dataset, replace(select, modifier=modifier, projection=projection)

    def ask(self, body: _Body) -> tuple[str, QueryDataset, Select]:
        return "ASK", *body

    def construct(self, template: str, body: _Body) -> tuple[str, QueryDataset, Select]:
        return f"CONSTRUCT {template}", *body

    def construct_where(self, dataset: QueryDataset, where: Group, select: Select) -> tuple[str, QueryDataset, Select]:
        if any(name.startswith(OWN_VARIABLE) for name in possible(where)):
            raise NotPlannedError("its template has blank nodes")
        return f"CONSTRUCT {printed_element(where)}", dataset, replace(select, where=where)

    def describe(
        self, terms: tuple[str, ...], dataset: QueryDataset, where: Group | None, select: Select
    ) -> tuple[str, QueryDataset, Select]:
        select = replace(select, where=where or Group(()))
        return "DESCRIBE " + " ".join(terms or _visible(select) or ["*"]), dataset, select

    def modifier(self, word: str = "") -> str:
        return word.upper()

    def body(self, dataset: QueryDataset, where: Group, select: Select) -> _Body:
        return dataset, replace(select, where=where)

    def dataset(self, *clauses: lark.Tree[str]) -> QueryDataset:
        def graphs(kind: str) -> tuple[str, ...]:
            return tuple(str(clause.children[0]) for clause in clauses if clause.data == kind)

        return QueryDataset(graphs("default_graph"), graphs("named_graph")) if clauses else QueryDataset()

    def modifiers(
        self, clauses: tuple[tuple[Expression, ...], ...], page: tuple[lark.Tree[str], ...], values: Values | None
    ) -> Select:
        group_by, having, order_by = clauses
        numbers = {clause.data: int(str(clause.children[0])) for clause in page}
        limit, offset = numbers.get("limit"), numbers.get("offset", 0)
        return Select(
            Group(()), group_by=group_by, having=having, order_by=order_by, limit=limit, offset=offset, values=values
        )

    def _as_tuple(self, *parts: object) -> tuple[object, ...]:
        return parts

    projection = described = clauses = page = group_by = having = order_by = _as_tuple

    def expression(self, *parts: str | Group) -> Expression:
        return Expression(tuple(map(_token, parts)))

    projected = key = constraint = expression

    def group(self, *parts: Element | list[Element] | tuple[None, QueryDataset, Select]) -> Group:
        elements: list[Element] = []
        for part in parts:
            if isinstance(part, tuple):
                elements.append(part[-1])
            else:
                elements += part if isinstance(part, list) else [part]
        return Group(tuple(elements))

    def union(self, *branches: Group) -> Element:
        return tree.Union(branches) if len(branches) > 1 else branches[0]

    def optional(self, group: Group) -> Element:
        return tree.LeftJoin(group)

    def minus(self, group: Group) -> Element:
        return tree.Minus(group)

    def lateral(self, group: Group) -> Element:
        return tree.Lateral(group)

    def graph(self, name: str, group: Group) -> Element:
        return tree.InGraph(str(name), group)

    def filter(self, expression: Expression) -> Element:
        return tree.FilterClause(expression)

    def bind(self, expression: Expression, variable: str) -> Element:
        return tree.Bind(expression, variable)

    def values(self, *parts: str) -> Values:
        *variables, block = parts
        found = (cell for cell in _cell().findall(block) if not cell.startswith("#"))
        cells = [tree.UNDEF if cell.upper() == tree.UNDEF else _on_one_line(cell) for cell in found]
        # Nothing but brackets and space may lie between the values, or one of them was not read.
        if _cell().sub("", block).strip("(){} \t\r\n"):
            raise NotPlannedError("the planner cannot read its VALUES")
        width = len(variables)
        return Values(tuple(variables), tuple(tuple(cells[at : at + width]) for at in range(0, len(cells), width)))

    def triples(self, subject: _Node, properties: tuple[_Property, ...] = ()) -> list[Element]:
        if isinstance(subject.term, tuple) and not properties:
            raise NotPlannedError("it has a list")
        found = list(subject.triples)
        for predicate, nodes in properties:
            for node in nodes:
                found += [*self._links(subject.term, predicate, node.term), *node.triples]
        return found

    properties = _as_tuple

    def property(self, predicate: str | PathPattern, *nodes: _Node) -> _Property:
        return predicate, nodes

    def node(self, term: str | _Node) -> _Node:
        return term if isinstance(term, _Node) else _Node(str(term))

    def collection(self, *members: str) -> _Node:
        return _Node(tuple(map(str, members)))

    def anonymous(self, properties: tuple[_Property, ...] = ()) -> _Node:
        variable = self._new_variable()
        return _Node(variable, tuple(self.triples(_Node(variable), properties)))

    def path(self, *parts: str | PathPattern) -> PathPattern:
        return PathPattern("|", parts)

    def sequence(self, *parts: str | PathPattern) -> PathPattern:
        return PathPattern("/", parts)

    def inverse(self, part: str | PathPattern) -> PathPattern:
        return PathPattern("^", (part,))

    def repeated(self, part: str | PathPattern, operator: lark.Token) -> PathPattern:
        return PathPattern(operator.value, (part,))

    def negated(self, _: str, *tokens: str) -> PathPattern:
        return PathPattern("!", tokens)

    def type(self) -> str:
        return tree.TYPE

    def _links(
        self, start: str | tuple[str, ...], path: str | PathPattern, end: str | tuple[str, ...]
    ) -> Iterator[Element]:
        """Inverses and sequences are written out, as the standard and Oxigraph do."""
        if isinstance(start, tuple) or isinstance(end, tuple):
            if isinstance(path, PathPattern):
                raise NotPlannedError("it has a path to a list")
            yield tree.ListTriple(start, str(path), end)
        elif isinstance(path, PathPattern) and path.operator == "^":
            yield from self._links(end, path.parts[0], start)
        elif isinstance(path, PathPattern) and path.operator == "/":
            stops = [start, *(self._new_variable() for _ in path.parts[1:]), end]
            for part, (before, after) in zip(path.parts, itertools.pairwise(stops), strict=True):
                yield from self._links(before, part, after)
        else:
            yield tree.Triple(start, path if isinstance(path, PathPattern) else str(path), end)
