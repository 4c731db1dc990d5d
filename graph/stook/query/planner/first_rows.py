"""ORDER BY with LIMIT, without sorting every row."""

from collections.abc import Callable
from dataclasses import replace

import pyoxigraph as ox

from stook.query.planner import tree
from stook.query.planner.estimates import Estimator
from stook.query.planner.printing import printed
from stook.query.planner.scopes import name_of, possible
from stook.query.planner.steps import Chain
from stook.query.planner.tree import Group, Select

SAMPLE_ROWS = 1000
# Oxigraph fetches a row's string again for each comparison, so sorting costs about this many microseconds a row.
_COST_OF_SORTING_A_ROW = 30
# The sample is to cost no more than this share of what it may save.
_SHARE_FOR_THE_SAMPLE = 0.1


def bounded_by_sample(
    select: Select, chain: Chain, streaming: Callable[[Group], Chain], estimator: Estimator
) -> Select | None:
    """Sorts a sample of the rows. If k rows are wanted, none that sorts after the sample's k-th can be among them.

    The other variables are added to ORDER BY, so that rows with equal keys have the same order on every page.
    """
    key = _first_key(select)
    if key is None or select.limit is None or chain.rows < SAMPLE_ROWS:
        return None
    variable, comparison = key
    sampling = streaming(select.where)
    whole = chain.cost + chain.rows * _COST_OF_SORTING_A_ROW
    if sampling.cost_of_first(SAMPLE_ROWS) > whole * _SHARE_FOR_THE_SAMPLE:
        return None
    sample = _sorted_sample(select, sampling.group(), variable, estimator)
    if len(set(sample)) < SAMPLE_ROWS / 2:
        return None
    names = map(name_of, select.projection)
    ordered = replace(select, order_by=(*select.order_by, *map(tree.expression_of, names)))
    needed = select.offset + select.limit
    if needed > len(sample) / 2 or not isinstance(last := sample[needed - 1], ox.Literal):
        return ordered
    # A row that cannot be compared with the bound is kept.
    test = tree.Expression(("COALESCE", "(", "!", "(", variable, comparison, str(last), ")", ",", "true", ")"))
    return replace(ordered, where=Group((*select.where.elements, tree.Filter(test, needed / len(sample)))))


def _first_key(select: Select) -> tuple[str, str] | None:
    """The variable by which rows are sorted first, and the operator that tells that a row comes later."""
    match select.order_by[0].parts:
        case (str(variable),) | ("ASC", "(", str(variable), ")"):
            comparison = ">"
        case ("DESC", "(", str(variable), ")"):
            comparison = "<"
        case _:
            return None
    is_selected = any(each.parts == (variable,) for each in select.projection)
    is_fit = bool(select.projection) and variable in possible(select.where) and (is_selected or not select.modifier)
    return (variable, comparison) if is_fit else None


def _sorted_sample(select: Select, where: Group, variable: str, estimator: Estimator) -> list[object]:
    key = (tree.expression_of(variable),)
    rows = Select(where, select.projection if select.modifier else key, select.modifier, limit=SAMPLE_ROWS)
    ordered = Select(tree.group_of(rows), key, order_by=select.order_by[:1])
    text = printed(tree.ParsedQuery(estimator.terms.prologue, None, tree.Dataset(), ordered))
    return [row[0] for row in estimator.statistics.select(text, estimator.dataset, estimator.terms.base)]
