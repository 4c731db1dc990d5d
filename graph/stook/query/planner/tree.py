"""A query as a tree. A term is text, spelled as in the query; a variable starts with `?`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from stook.model.namespaces import RDF

TYPE = f"<{RDF}type>"
UNDEF = "UNDEF"
CHANCE = frozenset({"RAND", "UUID", "STRUUID", "BNODE"})
"""The functions that give another value at each call."""
OWN_VARIABLE = "?_v"
"""How the variables start that stand for blank nodes, or that the planner adds. No answer shows them."""


class NotPlannedError(Exception):
    """The query is to run as it was written. The message says why."""


@dataclass(frozen=True)
class PathPattern:
    operator: Literal["|", "/", "^", "*", "+", "?", "!"]
    parts: tuple["PathPattern | str", ...]
    """For `!`, the tokens that follow it."""


@dataclass(frozen=True, eq=False)
class Expression:
    parts: tuple["str | Group", ...]
    """Its tokens, and the group of each EXISTS."""


@dataclass(frozen=True)
class Triple:
    subject: str
    predicate: str | PathPattern
    object: str
    graph: str | None = None


@dataclass(frozen=True)
class ListTriple:
    """A triple with a list in brackets at one end or both."""

    subject: str | tuple[str, ...]
    predicate: str
    object: str | tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Group:
    elements: tuple["Element", ...]


@dataclass(frozen=True, eq=False)
class Union:
    branches: tuple[Group, ...]


@dataclass(frozen=True, eq=False)
class LeftJoin:
    """OPTIONAL."""

    group: Group


@dataclass(frozen=True, eq=False)
class Minus:
    group: Group


@dataclass(frozen=True, eq=False)
class Lateral:
    """A group that is evaluated once for each row of what comes before it, with that row's values."""

    group: Group


@dataclass(frozen=True, eq=False)
class InGraph:
    name: str
    group: Group


@dataclass(frozen=True, eq=False)
class FilterClause:
    expression: Expression
    share: float | None = None
    """The share of rows that pass, where that has been measured."""


@dataclass(frozen=True, eq=False)
class Bind:
    expression: Expression
    variable: str


@dataclass(frozen=True, eq=False)
class Values:
    variables: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True, eq=False)
class Select:
    where: Group
    projection: tuple[Expression, ...] = ()
    """Empty for `*`, and for the forms of query that select nothing."""
    modifier: str = ""
    group_by: tuple[Expression, ...] = ()
    having: tuple[Expression, ...] = ()
    order_by: tuple[Expression, ...] = ()
    limit: int | None = None
    offset: int = 0
    values: Values | None = None


@dataclass(frozen=True)
class Estimate:
    """A remark in a plan: the number of rows that are expected at this point."""

    rows: float


Element = (
    Triple
    | ListTriple
    | Group
    | Union
    | LeftJoin
    | Minus
    | Lateral
    | InGraph
    | FilterClause
    | Bind
    | Values
    | Select
    | Estimate
)


@dataclass(frozen=True)
class QueryDataset:
    """The graphs that a query reads, each as a term. None stands for all graphs."""

    default: tuple[str, ...] | None = None
    named: tuple[str, ...] | None = None


@dataclass(frozen=True)
class ParsedQuery:
    prologue: str
    head: str | None
    """What comes before the dataset in ASK, CONSTRUCT and DESCRIBE. None for SELECT."""
    dataset: QueryDataset
    select: Select


def is_variable(term: object) -> bool:
    return isinstance(term, str) and term.startswith("?")


def members(end: str | tuple[str, ...]) -> tuple[str, ...]:
    return end if isinstance(end, tuple) else (end,)


def expression_of(*parts: str | Group) -> Expression:
    return Expression(parts)


def group_of(*elements: Element) -> Group:
    return Group(elements)


def expressions_of(element: Element) -> tuple[Expression, ...]:
    if isinstance(element, FilterClause | Bind):
        return (element.expression,)
    if isinstance(element, Select):
        return *element.projection, *element.group_by, *element.having, *element.order_by
    return ()


def children(element: Element) -> tuple[Element, ...]:
    tested = (part for each in expressions_of(element) for part in each.parts if isinstance(part, Group))
    match element:
        case Group(elements) | Union(elements):
            return elements
        case LeftJoin(group) | Minus(group) | Lateral(group) | InGraph(group=group):
            return (group,)
        case Select(where, values=values):
            return (where, *tested, values) if values else (where, *tested)
    return tuple(tested)


def descendants(element: Element) -> Iterator[Element]:
    """The element itself, and all that is in it."""
    yield element
    for child in children(element):
        yield from descendants(child)


def with_groups(element: Element, change: Callable[[Group], Group]) -> Element:
    """The element with each group changed that is directly in it. A group itself is changed as a whole."""

    def within(expression: Expression) -> Expression:
        return Expression(tuple(change(part) if isinstance(part, Group) else part for part in expression.parts))

    match element:
        case Group():
            return change(element)
        case Union(branches):
            return Union(tuple(map(change, branches)))
        case LeftJoin() | Minus() | Lateral() | InGraph():
            return replace(element, group=change(element.group))
        case FilterClause() | Bind():
            return replace(element, expression=within(element.expression))
        case Select():
            return replace(
                element,
                where=change(element.where),
                projection=tuple(map(within, element.projection)),
                having=tuple(map(within, element.having)),
            )
    return element
