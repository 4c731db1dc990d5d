"""Rewritings that need no statistics. Each keeps the multiset of solutions, under the condition that it states."""

from dataclasses import dataclass, field, replace

import pyoxigraph as ox

from stook.model.namespaces import XSD
from stook.query.planner import tree
from stook.query.planner.expressions import allowed_terms, bare, conjuncts, split
from stook.query.planner.scopes import (
    Variables,
    certain,
    certain_in,
    is_grouped,
    mentioned,
    name_of,
    possible,
    possible_in,
)
from stook.query.planner.terms import Term, Terms
from stook.query.planner.tree import (
    Bind,
    Element,
    Expression,
    FilterClause,
    Group,
    LeftJoin,
    Minus,
    NotPlannedError,
    Select,
    Values,
)

Operator = LeftJoin | Minus | Bind
"""What works on all that comes before it in its group, and so cannot be reordered like a join."""

_MOST_ALTERNATIVES = 4


def values_into_pattern(select: Select) -> Select:
    """VALUES after the pattern is a join with it, unless rows are grouped first."""
    if select.values is None or is_grouped(select):
        return select
    return replace(select, where=tree.group_of(select.where, select.values), values=None)


def tests_into_pattern(select: Select) -> Select:
    """`SELECT (EXISTS { ... } AS ?x)` is a BIND after the pattern, unless rows are grouped or columns read others."""
    computed = [each for each in select.projection if len(each.parts) > 1]
    names = {name_of(each) for each in computed}
    binds = [Bind(Expression(each.parts[1:-3]), name_of(each)) for each in computed]
    inside = [each for bind in binds for each in tree.descendants(bind)]
    is_fit = not any(
        isinstance(each, Minus | Select) or any(tree.CHANCE & set(own.parts) for own in tree.expressions_of(each))
        for each in inside
    )
    reads_a_column = any(mentioned(FilterClause(bind.expression)) & names for bind in binds)
    has_test = any(map(tree.children, binds))
    if not (has_test and is_fit) or reads_a_column or select.values or is_grouped(select):
        return select
    projection = tuple(tree.expression_of(name_of(each)) for each in select.projection)
    return replace(select, where=tree.group_of(select.where, *binds), projection=projection)


def graph_into_triples(group: Group) -> Group:
    """`GRAPH g { a . b }` is `GRAPH g { a } GRAPH g { b }`, so that each triple can be placed alone."""
    elements = (tree.with_groups(element, graph_into_triples) for element in group.elements)
    return Group(
        tuple(_in_graph(each.group, each.name) if isinstance(each, tree.InGraph) else each for each in elements)
    )


def _in_graph(group: Group, name: str) -> Group:
    """Each group must start with a pattern, which binds the graph before anything else depends on it."""
    patterns = [each for each in group.elements if not isinstance(each, FilterClause | Values)]
    starts_well = bool(patterns) and isinstance(patterns[0], tree.Triple | Group | tree.Union)
    is_plain = not any(
        isinstance(each, Select)
        or (isinstance(each, Minus) and tree.is_variable(name))
        or (isinstance(each, tree.Triple) and each.graph)
        for each in tree.descendants(group)
    )
    if not (starts_well and is_plain) or name in mentioned(group):
        raise NotPlannedError("the planner cannot take its GRAPH pattern apart")
    elements = (tree.with_groups(element, lambda inner: _in_graph(inner, name)) for element in group.elements)
    return Group(tuple(replace(each, graph=name) if isinstance(each, tree.Triple) else each for each in elements))


def filters_apart(group: Group) -> Group:
    """`FILTER(a && b)` is `FILTER(a) FILTER(b)`, so that each can be placed alone."""
    elements: list[Element] = []
    for element in group.elements:
        if isinstance(element, FilterClause):
            elements += [replace(element, expression=each) for each in conjuncts(element.expression)]
        else:
            elements.append(element)
    return Group(tuple(elements))


def groups_merged(group: Group, outer: Variables) -> Group:
    """Drops the braces of an inner group, where its operators and its filters then see nothing that they did not.

    `outer` are the variables that the group's own filters may see besides the group's.
    """
    elements: list[Element] = []
    for at, element in enumerate(group.elements):
        if not isinstance(element, Group):
            elements.append(element)
            continue
        around = outer | possible_in(group.elements[:at] + group.elements[at + 1 :])
        inner = filters_apart(groups_merged(element, around))
        is_first = all(isinstance(each, FilterClause) for each in elements)
        operators_agree = is_first or not any(isinstance(each, Operator) for each in inner.elements)
        filters = (each for each in inner.elements if isinstance(each, FilterClause))
        filters_agree = all(mentioned(each) & around <= certain(inner) for each in filters)
        elements += inner.elements if operators_agree and filters_agree else [element]
    return Group(tuple(elements))


def constants_into_patterns(group: Group, terms: Terms) -> Group:
    """`FILTER(?x = c)` is a join with `VALUES ?x { c }`, if ?x is always bound and c equals no term but itself.

    `BIND(c AS ?x)` is such a join too, which is worth making where a later pattern has ?x.
    """
    kept: list[Element] = []
    tables: list[Element] = []
    for at, element in enumerate(group.elements):
        if isinstance(element, FilterClause) and (table := _allowed_by(element.expression, group, terms)):
            tables.append(table)
        elif isinstance(element, Bind) and element.variable in certain_in(group.elements[at + 1 :]):
            kept.append(_assigned_by(element, terms) or element)
        else:
            kept.append(element)
    return group if tuple(kept) == group.elements else Group((*kept, *tables))


def alternatives_apart(group: Group, terms: Terms) -> tree.Union | None:
    """`FILTER(?x = c || ?y = d)` is the rows that pass the first test, and those that pass only the second.

    Each test must be one that can be looked up. Its variable is then always bound, but `=` may still fail.
    """
    for condition in (each for each in group.elements if isinstance(each, FilterClause)):
        tests = [Expression(parts) for parts in split(bare(condition.expression.parts), "||")]
        if 1 < len(tests) <= _MOST_ALTERNATIVES and all(_allowed_by(each, group, terms) for each in tests):
            others = [each for each in group.elements if each is not condition]
            failed = [
                FilterClause(Expression(("COALESCE", "(", "!", "(", *each.parts, ")", ",", "true", ")")))
                for each in tests
            ]
            return tree.Union(
                tuple(tree.group_of(*others, FilterClause(test), *failed[:at]) for at, test in enumerate(tests))
            )
    return None


def _allowed_by(condition: Expression, group: Group, terms: Terms) -> Values | None:
    allowed = allowed_terms(condition)
    return _table(*allowed, terms) if allowed and allowed[0] in certain(group) else None


def _assigned_by(bind: Bind, terms: Terms) -> Values | None:
    match bare(bind.expression.parts):
        case (str(term),) if not tree.is_variable(term):
            return _table(bind.variable, [term], terms)
    return None


def _table(variable: str, spellings: list[str], terms: Terms) -> Values | None:
    distinct = dict(zip(terms.all(spellings), spellings, strict=True))
    if not all(map(_equals_only_itself, distinct)):
        return None
    return Values((variable,), tuple((spelling,) for spelling in distinct.values()))


def _equals_only_itself(term: Term) -> bool:
    """Numbers and dates have many spellings of one value; IRIs and strings do not."""
    return isinstance(term, ox.NamedNode) or term.language is not None or term.datatype.value == XSD + "string"


@dataclass
class JoinStep:
    """Patterns that may be joined in any order, and the operators that follow them."""

    patterns: list[Element] = field(default_factory=list)
    operators: list[Operator] = field(default_factory=list)
    has_moved: bool = False


def required_first(group: Group) -> list[JoinStep]:
    """Moves each pattern before the OPTIONAL, MINUS and BIND that precede it, as far as that changes nothing.

    It may pass an operator if every variable that the two share is always bound before the operator.
    """
    stages = [JoinStep()]
    before: list[Element] = []
    unsure: set[str] = set()
    for element in group.elements:
        if isinstance(element, Operator):
            stages[-1].operators.append(element)
            unsure |= mentioned(element) - certain_in(before)
        elif not isinstance(element, FilterClause):
            if possible(element) & unsure:
                stages.append(JoinStep())
                unsure = set()
            stages[-1].patterns.append(element)
            stages[-1].has_moved |= bool(stages[-1].operators)
        before.append(element)
    return stages
