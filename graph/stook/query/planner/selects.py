"""Plans a SELECT, and the groups, unions and sub-selects that are nested in it."""

import math
from dataclasses import dataclass, field, replace

from stook.query.planner import rewritings, tree
from stook.query.planner.estimates import HASH, READ, Estimator, Size
from stook.query.planner.first_rows import bounded_by_sample
from stook.query.planner.groups import GroupPlanner
from stook.query.planner.kept_counts import from_kept_counts
from stook.query.planner.scopes import Variables, certain, is_grouped, possible, variables_among
from stook.query.planner.steps import Chain
from stook.query.planner.tree import Element, Group, NotPlannedError, Select, Values

# Each takes some tens of microseconds.
_MOST_JOINS_TRIED = 10_000
# Estimates tend to be too low, and reading everything for a few rows is the worse mistake.
_ROWS_FOR_ONE_EXPECTED = 10


@dataclass
class SelectPlanner:
    """For one query. A nested pattern is planned once for each way in which it may be reached."""

    estimator: Estimator
    _joins_tried: int = 0
    _alone: dict[Element, Chain] = field(default_factory=dict)
    _by_row: dict[tuple[Element, Variables, Variables, Variables], Chain] = field(default_factory=dict)

    def select(self, select: Select, wanted: int | None = None) -> tuple[Select, Chain]:
        """The select as it is to run, and the chain of its pattern. `wanted` rows are enough for the caller."""
        select = rewritings.values_into_pattern(select)
        select = replace(select, where=rewritings.groups_merged(select.where, frozenset()))
        if counted := from_kept_counts(select, self.estimator):
            table = self.alone(counted.where.elements[0])
            return counted, table.using("kept-counts")
        chain = self.alone(select.where)
        if is_grouped(select):
            return replace(select, where=chain.group()), chain
        # The offset is left out of every choice: all pages of an answer must come from one plan.
        wanted = select.limit or wanted
        if wanted and select.order_by:
            if bounded := bounded_by_sample(select, chain, self._streaming, self.estimator):
                select, chain = bounded, self.alone(bounded.where).using("first-rows")
        elif wanted:
            hoped_for = math.ceil(wanted / _ROWS_FOR_ONE_EXPECTED)
            chain = min(chain, self._streaming(select.where), key=lambda each: each.cost_of_first(hoped_for))
        return replace(select, where=chain.group()), chain

    def alone(self, element: Element) -> Chain:
        """The plan for evaluating a pattern by itself."""
        if element not in self._alone:
            self._alone[element] = self._planned_alone(element)
        return self._alone[element]

    def by_row(self, element: Element, start: Chain, outer: Variables) -> Chain:
        """The plan for evaluating a pattern with the values of one row."""
        key = element, frozenset(start.distinct), start.certain, outer
        if key not in self._by_row:
            if isinstance(element, tree.Union):
                chain = _union([self.by_row(branch, start, outer) for branch in element.branches])
            else:
                assert isinstance(element, Group)
                group = rewritings.filters_apart(rewritings.groups_merged(element, outer))
                chain = GroupPlanner(self, group, outer).planned(start)
            self._by_row[key] = chain
        return self._by_row[key]

    def spend(self) -> None:
        self._joins_tried += 1
        if self._joins_tried > _MOST_JOINS_TRIED:
            raise NotPlannedError("it has too many patterns to plan")

    def _planned_alone(self, element: Element) -> Chain:
        match element:
            case Group():
                return self._group(element, streams=False)
            case tree.Union(branches):
                return _union([self.alone(branch) for branch in branches])
            case Values(variables, rows):
                size = Size(len(rows), {name: len({row[at] for row in rows}) for at, name in enumerate(variables)})
                return Chain(cost=len(rows) * READ).then(element, size, certain(element))
        assert isinstance(element, Select)
        return self._sub_select(element)

    def _streaming(self, group: Group) -> Chain:
        return self._group(group, streams=True)

    def _group(self, group: Group, streams: bool) -> Chain:
        plain = rewritings.filters_apart(rewritings.groups_merged(group, frozenset()))
        with_tables = rewritings.constants_into_patterns(plain, self.estimator.terms)
        chain = GroupPlanner(self, with_tables, streams=streams).planned(Chain())
        return chain if with_tables is plain else chain.using("constants-into-patterns")

    def _sub_select(self, select: Select) -> Chain:
        planned, inner = self.select(select)
        rows = inner.rows
        if is_grouped(select):
            keys = variables_among(part for key in select.group_by for part in key.parts)
            rows = min(rows, math.prod(inner.distinct.get(name, rows) for name in sorted(keys)))
        rows = min(rows, select.limit or rows)
        size = Size(rows, {name: min(inner.distinct.get(name, rows), rows) for name in possible(select)})
        cost = inner.cost + inner.rows * HASH
        if not (is_grouped(select) or select.order_by):
            cost = inner.cost_of_first(select.limit)
        return inner._replace(steps=(), certain=certain(select), cost=cost, delay=cost).then(planned, size)


def _union(branches: list[Chain]) -> Chain:
    chain, distinct = Chain(), dict[str, float]()
    for branch in branches:
        chain = chain.including(branch)
        for name, count in branch.distinct.items():
            distinct[name] = distinct.get(name, 0) + count
    size = Size(sum(branch.rows for branch in branches), distinct)
    always = frozenset.intersection(*(branch.certain for branch in branches))
    union = tree.Union(tuple(branch.group() for branch in branches))
    return chain._replace(delay=sum(branch.delay for branch in branches)).then(union, size, always)
