"""ORDER BY with LIMIT, without sorting every row.

If k rows are wanted, no row that sorts after the k-th of any sample can be among them.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import pyoxigraph as ox

from stook.query.planner import tree
from stook.query.planner.estimates import Estimator
from stook.query.planner.printing import printed
from stook.query.planner.scopes import name_of, possible, variables_among
from stook.query.planner.steps import Chain
from stook.query.planner.tree import Element, Expression, FilterClause, Group, Select

_SAMPLE_ROWS = 1000
# A sample has at least this many times the rows that are wanted.
_SAMPLE_FOR_A_ROW = 4
# Oxigraph fetches a row's string again for each comparison, so sorting costs about this many microseconds a row.
_COST_OF_SORTING_A_ROW = 30
# A sample is to cost no more than this share of what it may save.
_SHARE_FOR_THE_SAMPLE = 0.15

Streaming = Callable[[Group, Callable[[Element], bool]], Chain]
"""Plans a group so that rows flow, starting with a pattern that passes a test."""


def bounded_by_sample(select: Select, chain: Chain, streaming: Streaming, estimator: Estimator) -> Select | None:
    """The other variables are added to ORDER BY, so that rows with equal keys have the same order on every page."""
    key = _first_key(select)
    if key is None or select.limit is None or chain.rows < _SAMPLE_ROWS:
        return None
    variable, comparison = key
    # An index gives values in an order of its own, so a sample that starts at the key says little about the rest.
    flowing = streaming(select.where, lambda first: not _reads_in_order(first, variable))
    sampler = _Sampler(select, variable, chain, flowing, estimator)
    if not (first := sampler.first_rows(_SAMPLE_ROWS) or sampler.first_rows_of_plain_plan()):
        return None
    # Where many rows tie, sorting by the other variables would cost more than is saved.
    if len(set(first)) < _SAMPLE_ROWS / 2:
        return None
    others = [name_of(each) for each in select.projection if name_of(each) != variable]
    ordered = replace(select, order_by=(*select.order_by, *map(tree.expression_of, others)))
    needed = select.offset + select.limit
    size = max(_SAMPLE_ROWS, needed * _SAMPLE_FOR_A_ROW)
    is_first_enough = size == _SAMPLE_ROWS and sampler.can_flow(size)
    sample = first if is_first_enough else sampler.first_rows(size) or sampler.rows_by_chance(size)
    if not 0 < needed <= len(sample) or not isinstance(last := sample[needed - 1][0], ox.Literal | ox.NamedNode):
        return ordered
    kept = needed + sum(not _is_dropped(row[0], last) for row in sample[needed:])
    bound = FilterClause(_not_after(variable, comparison, last), share=kept / len(sample))
    return replace(ordered, where=Group((*select.where.elements, bound)))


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


def _reads_in_order(pattern: Element, variable: str) -> bool:
    """Subjects come in the order of their hashes, which is as good as none."""
    return variable in possible(pattern) and not (isinstance(pattern, tree.Triple) and pattern.subject == variable)


def _not_after(variable: str, comparison: str, last: ox.Literal | ox.NamedNode) -> Expression:
    """A row that cannot be compared with the last is kept."""
    is_later: tuple[str, ...] = (variable, comparison, str(last))
    if isinstance(last, ox.NamedNode):
        spelled = ("STR", "(", variable, ")", comparison, str(ox.Literal(last.value)))
        is_later = ("ISIRI", "(", variable, ")", "&&", *spelled)
    return Expression(("COALESCE", "(", "!", "(", *is_later, ")", ",", "true", ")"))


def _is_dropped(later: object, last: ox.Literal | ox.NamedNode) -> bool:
    if isinstance(later, ox.Literal) and isinstance(last, ox.Literal):
        return later != last and (later.datatype, later.language) == (last.datatype, last.language)
    return later != last and type(later) is type(last)


Sample = list[tuple[object, ...]]
"""Sorted values of the first key, each with those of the variables in the other keys. Empty if it costs too much."""


@dataclass(frozen=True)
class _Sampler:
    select: Select
    variable: str
    plain: Chain
    flowing: Chain
    estimator: Estimator

    @property
    def _affordable(self) -> float:
        return (self.plain.cost + self.plain.rows * _COST_OF_SORTING_A_ROW) * _SHARE_FOR_THE_SAMPLE

    def can_flow(self, size: int) -> bool:
        return self.flowing.cost_of_first(size) + size * _COST_OF_SORTING_A_ROW <= self._affordable

    def first_rows(self, size: int) -> Sample:
        return self._sorted(self.flowing.group(), size) if self.can_flow(size) else []

    def first_rows_of_plain_plan(self) -> Sample:
        return self._sorted(self.plain.group(), _SAMPLE_ROWS) if self.plain.cost <= self._affordable else []

    def rows_by_chance(self, size: int) -> Sample:
        """The bound then differs from one run to the next, but the answer does not."""
        if self.plain.cost + size * _COST_OF_SORTING_A_ROW > self._affordable:
            return []
        # The variable keeps Oxigraph from drawing one number for a whole run of rows.
        is_drawn = f"RAND() < {size / self.plain.rows:.9f} && sameTerm({self.variable}, {self.variable})"
        drawn = FilterClause(tree.expression_of(f"IF({is_drawn}, true, false)"))
        return self._sorted(tree.group_of(self.plain.group(), drawn), 2 * size)

    def _sorted(self, where: Group, size: int) -> Sample:
        select, terms = self.select, self.estimator.terms
        others = variables_among(part for each in select.order_by for part in each.parts) - {self.variable}
        keys = tuple(map(tree.expression_of, [self.variable, *sorted(others)]))
        rows = Select(where, select.projection if select.modifier else keys, select.modifier, limit=size)
        ordered = Select(tree.group_of(rows), keys, order_by=select.order_by[:1])
        text = printed(tree.ParsedQuery(terms.prologue, None, tree.QueryDataset(), ordered))
        return [tuple(row) for row in self.estimator.statistics.select(text, self.estimator.dataset, terms.base)]
