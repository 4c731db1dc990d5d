"""Which variables a pattern binds and mentions. Every rewriting states its conditions in these terms."""

from collections.abc import Iterable
from functools import lru_cache

from stook.query.planner.tree import (
    UNDEF,
    Bind,
    Element,
    Expression,
    FilterClause,
    Group,
    InGraph,
    Lateral,
    LeftJoin,
    ListTriple,
    Minus,
    Select,
    Triple,
    Union,
    Values,
    children,
    expressions_of,
    is_variable,
    members,
)

Variables = frozenset[str]

AGGREGATES = frozenset({"COUNT", "SUM", "MIN", "MAX", "AVG", "SAMPLE", "GROUP_CONCAT"})

_REMEMBERED = 1024


def variables_among(terms: Iterable[object]) -> Variables:
    return frozenset(str(term) for term in terms if is_variable(term))


@lru_cache(_REMEMBERED)
def possible(element: Element) -> Variables:
    """The variables that some solution may bind."""
    match element:
        case Triple(subject, predicate, value, graph):
            return variables_among((subject, predicate, value, graph))
        case ListTriple(subject, predicate, value):
            return variables_among((*members(subject), predicate, *members(value)))
        case Group() | Union() | LeftJoin() | Lateral():
            return possible_in(children(element))
        case InGraph(name, group):
            return possible(group) | variables_among([name])
        case Bind(variable=variable):
            return frozenset([variable])
        case Values(variables):
            return frozenset(variables)
        case Select(where, projection):
            return frozenset(map(name_of, projection)) or possible(where)
    return frozenset()


def possible_in(elements: Iterable[Element]) -> Variables:
    return frozenset().union(*map(possible, elements))


@lru_cache(_REMEMBERED)
def certain(element: Element) -> Variables:
    """The variables that every solution binds. An expression may fail, so what BIND assigns is not among them."""
    match element:
        case Triple():
            return possible(element)
        case Group(elements):
            return certain_in(elements)
        case Union(branches):
            return frozenset.intersection(*map(certain, branches))
        case Values(variables, rows):
            return frozenset(name for at, name in enumerate(variables) if all(row[at] != UNDEF for row in rows))
        case Select() if is_grouped(element):
            keys = variables_among(key.parts[0] for key in element.group_by)
            return certain(element.where) & possible(element) & keys
        case Select(where):
            return certain(where) & possible(element)
    return frozenset()


def certain_in(elements: Iterable[Element]) -> Variables:
    return frozenset().union(*map(certain, elements))


@lru_cache(_REMEMBERED)
def mentioned(element: Element) -> Variables:
    """The variables that occur anywhere in it."""
    in_expressions = variables_among(part for each in expressions_of(element) for part in each.parts)
    own = possible(element) if not isinstance(element, Group) else frozenset()
    return in_expressions.union(own, *map(mentioned, children(element)))


def name_of(projected: Expression) -> str:
    """The variable of `?x` or of `(... AS ?x)`."""
    return str(projected.parts[0] if len(projected.parts) == 1 else projected.parts[-2])


def is_grouped(select: Select) -> bool:
    words = {part for each in expressions_of(select) for part in each.parts}
    return bool(select.group_by or select.having or words & AGGREGATES)


def may_run_by_row(element: Element, outer: Variables) -> bool:
    """Whether evaluating it with a row's values put in gives the same as joining it with that row.

    `outer` are the variables that the row may bind. The two differ where an expression or an OPTIONAL would see a value
    that it cannot see alone, and for MINUS and sub-selects. LATERAL may not assign a variable of the row.
    """
    match element:
        case Triple():
            return True
        case Values():
            return not possible(element) & outer
        case Union(branches):
            return all(may_run_by_row(branch, outer) for branch in branches)
        case Group(elements):
            filters = (each for each in elements if isinstance(each, FilterClause))
            sees_no_more = all(mentioned(each) & outer <= certain(element) for each in filters)
            return sees_no_more and may_be_tested_by_row(element, outer)
    return False


def may_be_tested_by_row(group: Group, outer: Variables) -> bool:
    """The same for the group of an OPTIONAL or an EXISTS, whose own filters are meant to see the row."""
    for at, element in enumerate(group.elements):
        before, after = group.elements[:at], group.elements[at + 1 :]
        if isinstance(element, LeftJoin | Bind) and not mentioned(element) & outer <= certain_in(before):
            return False
        match element:
            case FilterClause() | Bind():
                is_fit = True
            case Triple() | Values():
                is_fit = may_run_by_row(element, outer)
            case LeftJoin(inner):
                is_fit = may_be_tested_by_row(inner, outer | possible_in(before))
            case Minus():
                is_fit = False
            case _:
                is_fit = may_run_by_row(element, outer | possible_in(before + after))
        if not is_fit:
            return False
    return True
