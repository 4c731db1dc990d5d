"""Plans a SELECT, and the groups, unions and sub-selects that are nested in it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice

from stook.query.planner import rewritings, tree
from stook.query.planner.estimates import HASH, READ, Estimator, Size
from stook.query.planner.first_rows import bounded_by_sample
from stook.query.planner.groups import GroupPlanner
from stook.query.planner.kept_counts import from_kept_counts
from stook.query.planner.narrowing import with_wanted_groups
from stook.query.planner.scopes import Variables, certain, is_grouped, possible, variables_among
from stook.query.planner.steps import Chain
from stook.query.planner.tree import Element, Group, NotPlannedError, Select, Values
from stook.query.planner.weights import counted_early

# Each takes some tens of microseconds.
_MOST_JOINS_TRIED = 10_000
COST_WORTH_ANOTHER_PLAN = 50_000
_COST_NOT_NOTICED = 10_000
_KEYS_TRIED = 2
# Estimates tend to be too low, and reading everything for a few rows is the worse mistake.
_ROWS_FOR_ONE_EXPECTED = 10


@dataclass
class SelectPlanner:
    """For one query. A nested pattern is planned once for each way in which it may be reached."""

    estimator: Estimator
    _joins_tried: int = 0
    _alone: dict[tuple[Element, bool], Chain] = field(default_factory=dict)
    _by_row: dict[tuple[Element, Variables, Variables, Variables], Chain] = field(default_factory=dict)

    def select(self, select: Select, wanted: int | None = None) -> tuple[Select, Chain]:
        """The select as it is to run, and the chain of its pattern. `wanted` rows are enough for the caller."""
        select = rewritings.tests_into_pattern(rewritings.values_into_pattern(select))
        select = replace(select, where=rewritings.groups_merged(select.where, frozenset()))
        if counted := from_kept_counts(select, self.estimator):
            table = self.alone(counted.where.elements[0])
            return counted, table.using("kept-counts")
        chain = self.alone(select.where)
        # The offset is left out of every choice: all pages of an answer must come from one plan.
        wanted = select.limit or wanted
        if early := self._counted_early(select, chain, wanted):
            return early
        if is_grouped(select):
            return replace(select, where=chain.group()), chain
        if wanted and select.order_by:
            if bounded := bounded_by_sample(select, chain, self._streaming, self.estimator):
                select, chain = bounded, self.alone(bounded.where).using("first-rows")
        elif wanted:
            hoped_for = math.ceil(wanted / _ROWS_FOR_ONE_EXPECTED)
            chain = min(chain, self.alone(select.where, streams=True), key=lambda each: each.cost_of_first(hoped_for))
        return replace(select, where=chain.group()), chain

    def alone(self, element: Element, streams: bool = False) -> Chain:
        """The plan for evaluating a pattern by itself. If it `streams`, its first rows are to come soon."""
        if (element, streams) not in self._alone:
            self._alone[element, streams] = self._planned_alone(element, streams)
        return self._alone[element, streams]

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

    def _counted_early(self, select: Select, plain: Chain, wanted: int | None) -> tuple[Select, Chain] | None:
        # Without grouping or sorting, a LIMIT is reached sooner by rows that flow.
        is_soon_done = wanted and not (is_grouped(select) or select.order_by)
        if plain.cost < COST_WORTH_ANOTHER_PLAN or is_soon_done:
            return None
        triples = (each for each in select.where.elements if isinstance(each, tree.Triple))
        places = variables_among(term for each in triples for term in (each.predicate, each.object, each.graph))
        keys = sorted(places & self.estimator.joined, key=lambda name: (plain.distinct[name], name))
        choices = [(each, self.alone(each.where)) for each in islice(counted_early(select, keys), _KEYS_TRIED)]
        early, chain = min([(select, plain), *choices], key=lambda choice: choice[1].cost + choice[1].rows * HASH)
        return None if chain is plain else (replace(early, where=chain.group()), chain.using("count-early"))

    def _planned_alone(self, element: Element, streams: bool) -> Chain:
        match element:
            case Group():
                return self._flowing(element) if streams else self._group(element, streams=False)
            case tree.Union(branches):
                return _union([self.alone(branch, streams) for branch in branches])
            case Values(variables, rows):
                size = Size(len(rows), {name: len({row[at] for row in rows}) for at, name in enumerate(variables)})
                return Chain(cost=len(rows) * READ).then(element, size, certain(element))
        assert isinstance(element, Select)
        return self._sub_select(element, streams)

    def _flowing(self, group: Group) -> Chain:
        """All values of a property come sorted, so those that match may all come late. Another start is safer."""
        safe = self._streaming(group, lambda first: not _reads_whole_property(first))
        if safe.cost_of_first(1) < _COST_NOT_NOTICED:
            return safe
        return min(safe, self._streaming(group), key=lambda each: each.cost)

    def _streaming(self, group: Group, may_start: Callable[[Element], bool] | None = None) -> Chain:
        return self._group(group, streams=True, may_start=may_start)

    def _group(self, group: Group, streams: bool, may_start: Callable[[Element], bool] | None = None) -> Chain:
        plain = rewritings.filters_apart(rewritings.groups_merged(group, frozenset()))
        with_tables = rewritings.constants_into_patterns(plain, self.estimator.terms)
        chain = GroupPlanner(self, with_tables, streams=streams, may_start=may_start).planned(Chain())
        if not streams and chain.cost > COST_WORTH_ANOTHER_PLAN:
            chain = min([chain, *self._other_plans(with_tables)], key=lambda each: each.cost)
        return chain if with_tables is plain else chain.using("constants-into-patterns")

    def _other_plans(self, group: Group) -> Iterator[Chain]:
        """These evaluate some patterns twice, which pays only where few rows are left."""
        if union := rewritings.alternatives_apart(group, self.estimator.terms):
            yield self.alone(union).using("alternatives-apart")
        if narrowed := with_wanted_groups(group):
            yield GroupPlanner(self, narrowed).planned(Chain()).using("wanted-groups")

    def _sub_select(self, select: Select, streams: bool) -> Chain:
        # Which rows an offset leaves must not depend on how the sub-select is reached.
        planned, inner = self.select(select, wanted=1 if streams and not select.offset else None)
        rows = inner.rows
        if is_grouped(select):
            keys = variables_among(part for key in select.group_by for part in key.parts)
            rows = min(rows, math.prod(inner.distinct.get(name, rows) for name in sorted(keys)))
        rows = min(rows, select.limit or rows)
        size = Size(rows, {name: min(inner.distinct.get(name, rows), rows) for name in possible(select)})
        cost = delay = inner.cost + inner.rows * HASH
        if not (is_grouped(select) or select.order_by):
            cost, delay = inner.cost_of_first(select.limit), inner.delay
        return inner._replace(steps=(), certain=certain(select), cost=cost, delay=delay).then(planned, size)


def _reads_whole_property(pattern: Element) -> bool:
    return isinstance(pattern, tree.Triple) and tree.is_variable(pattern.subject) and tree.is_variable(pattern.object)


def _union(branches: list[Chain]) -> Chain:
    chain, distinct = Chain(), dict[str, float]()
    for branch in branches:
        chain = chain.including(branch)
        for name, count in branch.distinct.items():
            distinct[name] = distinct.get(name, 0) + min(count, branch.rows)
    size = Size(sum(branch.rows for branch in branches), distinct)
    always = frozenset.intersection(*(branch.certain for branch in branches))
    union = tree.Union(tuple(branch.group() for branch in branches))
    return chain._replace(delay=sum(branch.delay for branch in branches)).then(union, size, always)
