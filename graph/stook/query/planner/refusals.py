"""Queries for which Oxigraph's own answer depends on the order in which it evaluates them. They run as written."""

from stook.query.planner import tree
from stook.query.planner.scopes import Variables, certain, certain_in, mentioned, possible, possible_in
from stook.query.planner.tree import Bind, FilterClause, Group, Minus, NotPlannedError, Select


def refuse_what_depends_on_order(select: Select) -> None:
    for element in tree.descendants(select):
        match element:
            case tree.Lateral():
                raise NotPlannedError("it has LATERAL, and so a plan of its own")
            case tree.ListTriple():
                raise NotPlannedError("it has a list")
            case tree.Triple(predicate=tree.PathPattern(operator="!")):
                # It counts each matching triple if one end is open, and only one if both are bound.
                raise NotPlannedError("it has a negated property")
            case FilterClause() | Bind() if any(isinstance(each, Minus) for each in tree.descendants(element)):
                raise NotPlannedError("it has MINUS within EXISTS")
            case Select(where, values=values):
                _refuse_leaks(where, beside=possible(values) if values else frozenset())
            case Minus(right):
                _refuse_leaks(right, beside=frozenset())
        if element is not select and any(tree.CHANCE & set(each.parts) for each in tree.expressions_of(element)):
            raise NotPlannedError("its patterns make random values")


def _refuse_leaks(group: Group, beside: Variables, seen_by_filters: Variables = frozenset()) -> None:
    """By the standard, a nested group does not see what is bound beside it. Oxigraph sometimes lets it.

    The filters of an OPTIONAL are meant to see what is on its left.
    """
    for at, element in enumerate(group.elements):
        before, after = group.elements[:at], group.elements[at + 1 :]
        unsure: Variables = frozenset()
        match element:
            case FilterClause():
                unsure = mentioned(element) - certain(group) - seen_by_filters
            case Bind():
                unsure = mentioned(element) - possible(element) - certain_in(before)
            case Minus(right) if beside and not certain_in(before) & certain(right):
                raise NotPlannedError("it has a MINUS that may share no variable with what precedes it")
            case Minus(right):
                unsure = possible(right) - certain_in(before)
            case tree.LeftJoin(inner):
                unsure = possible(inner) - certain_in(before)
                hidden = (beside | possible_in(after)) - certain_in(before)
                _refuse_leaks(inner, hidden | possible_in(before), possible_in(before) - hidden)
            case Group() | tree.Union() | tree.InGraph():
                for inner in _groups_of(element):
                    _refuse_leaks(inner, beside | possible_in(before + after))
        if unsure & beside:
            raise NotPlannedError("a nested filter, BIND, OPTIONAL or MINUS uses a variable bound outside its braces")


def _groups_of(element: Group | tree.Union | tree.InGraph) -> tuple[Group, ...]:
    if isinstance(element, tree.Union):
        return element.branches
    return (element if isinstance(element, Group) else element.group,)
