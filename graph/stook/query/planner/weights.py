"""Lets one row stand for many. It carries their number as a weight, and is summed where they would be counted."""

from collections.abc import Iterator
from dataclasses import replace

from stook.query.planner import tree
from stook.query.planner.scopes import AGGREGATES, certain, is_grouped, mentioned, possible, possible_in
from stook.query.planner.tree import Element, Expression, FilterClause, Group, LeftJoin, Select, Triple

WEIGHT = tree.OWN_VARIABLE + "rows_"
"""How the variables start that hold the weight of rows that were counted early."""


def weighted(select: Select, weight: str) -> Select | None:
    """The select with SUM for COUNT, and no pattern. None if anything else could tell how often a row is repeated."""
    if not select.projection or select.values or not (is_grouped(select) or select.modifier):
        return None
    always_counted = {"*", *certain(select.where)}

    def summing(expression: Expression) -> Expression:
        parts = list(expression.parts)
        for at in range(len(parts) - 3):
            if parts[at] == "COUNT" and parts[at + 2] in always_counted and parts[at + 3] == ")":
                parts[at], parts[at + 2] = "SUM", weight
        return Expression(tuple(parts))

    projection, having, order_by = (
        tuple(map(summing, each)) for each in (select.projection, select.having, select.order_by)
    )
    summed = replace(select, where=Group(()), projection=projection, having=having, order_by=order_by)
    return None if any(_sees_repeats(each, weight) for each in tree.expressions_of(summed)) else summed


def _sees_repeats(expression: Expression, weight: str) -> bool:
    parts = expression.parts
    for at, part in enumerate(parts):
        is_blind = part in AGGREGATES and parts[at + 2] in ("DISTINCT", weight) and parts[at + 3] != "*"
        if part in tree.CHANCE or (part in AGGREGATES - {"MIN", "MAX"} and not is_blind):
            return True
    return False


def counted_early(select: Select, keys: list[str]) -> Iterator[Select]:
    """For each key, the select with its rows counted first, and only then joined with what is said about the key.

    So records are counted by country before any country's name is looked up.
    """
    elements = select.where.elements
    patterns = [each for each in elements if not isinstance(each, FilterClause)]
    triples = [each for each in patterns if isinstance(each, Triple)]
    # The inner select may be counted early in its turn, and has fewer triples.
    weight = f"{WEIGHT}{len(elements)}"
    summed = weighted(select, weight)
    if summed is None or not all(isinstance(each, LeftJoin) for each in patterns[len(triples) :]):
        return
    for key in keys:
        inner: list[Element] = [*_not_about(key, triples)]
        bound = possible_in(inner)
        inner += [each for each in elements if isinstance(each, FilterClause) and mentioned(each) <= bound]
        outer = Group(tuple(each for each in elements if each not in inner))
        if key in bound & possible(outer):
            kept = tuple(map(tree.expression_of, sorted(bound & (mentioned(outer) | mentioned(summed)))))
            count = Expression(("(", "COUNT", "(", "*", ")", "AS", weight, ")"))
            counting = Select(Group(tuple(inner)), (*kept, count), group_by=kept)
            yield replace(summed, where=tree.group_of(counting, *outer.elements))


def _not_about(key: str, triples: list[Triple]) -> list[Triple]:
    """Without the triples that lead away from the key."""
    subjects = {key}
    while leading_away := [each for each in triples if each.subject in subjects]:
        subjects |= {each.object for each in leading_away if tree.is_variable(each.object)}
        triples = [each for each in triples if each not in leading_away]
    return triples
