"""Plans a group: the order and the kind of its joins, the kind of its operators, and the place of its filters."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import permutations
from typing import NamedTuple, Protocol

from stook.model.namespaces import RDF, XSD
from stook.query.planner import rewritings, scopes, tree
from stook.query.planner.estimates import HASH, READ, TEST, Estimator, Size
from stook.query.planner.expressions import compared_terms, tested_group
from stook.query.planner.joins import best_order, connected_parts
from stook.query.planner.rewritings import JoinStep
from stook.query.planner.scopes import Variables, certain, mentioned, possible, possible_in
from stook.query.planner.steps import Chain, closed_to_filters, filtered, hash_join, joined_size, lateral, sub_select
from stook.query.planner.tree import (
    Bind,
    Element,
    Expression,
    FilterClause,
    Group,
    LeftJoin,
    Minus,
    Select,
    Triple,
    Values,
)

# What a row that is kept now is taken to cost in each of the next few joins.
_COST_OF_A_ROW_AHEAD = 4.0
_JOINS_AHEAD = 3
# A row in a hash table takes some hundreds of bytes, and a query's memory is limited.
_MOST_ROWS_HASHED = 2_000_000


class Planner(Protocol):
    """What plans the patterns that are nested in a group."""

    @property
    def estimator(self) -> Estimator: ...

    def alone(self, element: Element, streams: bool = False) -> Chain: ...

    def by_row(self, element: Element, start: Chain, outer: Variables) -> Chain: ...

    def spend(self) -> None: ...


class _Progress(NamedTuple):
    chain: Chain
    waiting: tuple[FilterClause | Bind, ...]
    """The filters that are not placed yet, and the BINDs that they wait for."""
    assigned: Variables = frozenset()
    """The variables of the BINDs that were placed early."""


@dataclass(frozen=True)
class GroupPlanner:
    planner: Planner
    group: Group
    outer: Variables | None = None
    """If the group is evaluated for each row of something else, the variables that such a row may bind."""
    streams: bool = False
    """Whether the first rows are to come soon, at whatever cost for the last."""
    may_start: Callable[[Element], bool] | None = None
    """A test for the first pattern. If none passes it, the plan's cost is endless."""
    _sizes: dict[Triple, Size] = field(default_factory=dict)

    @property
    def _may_hash(self) -> bool:
        return self.outer is None and not self.streams

    @property
    def _visible(self) -> Variables:
        return possible(self.group) | (self.outer or frozenset())

    def planned(self, start: Chain) -> Chain:
        stages = rewritings.required_first(self.group)
        progress = _Progress(start, tuple(each for each in self.group.elements if isinstance(each, FilterClause)))
        for number, stage in enumerate(stages):
            later = [each for other in stages[number + 1 :] for each in (*other.patterns, *other.operators)]
            progress = self._stage(progress, stage, later)
        return self._placed(progress, frozenset()).chain

    def _stage(self, progress: _Progress, stage: JoinStep, later: list[Element]) -> _Progress:
        early = [each for each in stage.operators if isinstance(each, Bind) and self._may_come_early(each, stage)]
        progress = progress._replace(waiting=(*early, *progress.waiting))
        if stage.patterns:
            progress = self._joined(progress, stage.patterns)
        operators = [each for each in stage.operators if each not in early or each in progress.waiting]
        progress = progress._replace(waiting=tuple(each for each in progress.waiting if each not in early))
        for at, operator in enumerate(operators):
            progress = self._placed(progress, possible_in([*operators[at:], *later]))
            progress = progress._replace(chain=self._operated(progress.chain, operator))
        if stage.has_moved:
            progress = progress._replace(chain=progress.chain.using("required-first"))
        return self._placed(progress, possible_in(later))

    def _may_come_early(self, bind: Bind, stage: JoinStep) -> bool:
        """A BIND that a filter waits for may come as soon as the variables that it reads are bound for certain."""
        others = [*stage.patterns, *stage.operators[: stage.operators.index(bind)]]
        is_awaited = any(
            isinstance(each, FilterClause) and bind.variable in mentioned(each) for each in self.group.elements
        )
        is_mentioned = any(bind.variable in mentioned(each) for each in others)
        is_only_source = bind.variable not in possible_in(each for each in self.group.elements if each is not bind)
        return is_awaited and is_only_source and not is_mentioned and bind.variable not in bind.expression.parts

    # Joins

    def _joined(self, progress: _Progress, patterns: list[Element]) -> _Progress:
        if not self._may_hash:
            return self._ordered(progress, patterns)
        first, *others = connected_parts(patterns, frozenset(progress.chain.distinct))
        if first:
            progress = self._ordered(progress, first)
        for part in others:
            if progress.chain.steps:
                apart = self._ordered(progress._replace(chain=Chain(), assigned=frozenset()), part)
                chain = self._crossed(progress.chain, apart.chain, apart.waiting, part[0])
                progress = self._placed(_Progress(chain, apart.waiting, progress.assigned | apart.assigned))
            else:
                progress = self._ordered(progress, part)
        return progress

    def _ordered(self, progress: _Progress, patterns: list[Element]) -> _Progress:
        def rank(plan: _Progress, lacking: int) -> float:
            return plan.chain.cost + plan.chain.rows * _COST_OF_A_ROW_AHEAD * min(lacking, _JOINS_AHEAD)

        return best_order(progress, frozenset(progress.chain.distinct), patterns, self._join, rank)

    def _join(self, progress: _Progress, pattern: Element) -> _Progress:
        self.planner.spend()
        chain = progress.chain
        if not chain.steps and self.outer is None:
            first = self._alone(pattern)
            if self.may_start and not self.may_start(pattern):
                first = first._replace(cost=math.inf)
            return self._placed(progress._replace(chain=first))
        choices = []
        if self.outer is not None or scopes.may_run_by_row(pattern, self._beside(pattern)):
            choices.append(self._placed(progress._replace(chain=self._row_by_row(chain, pattern))))
        if not choices or self._is_worth_hashing(chain, pattern, choices[0].chain.cost - chain.cost):
            choices += self._hashed(progress, pattern)
        return min(choices, key=lambda choice: choice.chain.cost)

    def _is_worth_hashing(self, chain: Chain, pattern: Element, cost_by_row: float) -> bool:
        if not self._may_hash:
            return False
        rows = self._size(pattern).rows if isinstance(pattern, Triple) else self.planner.alone(pattern).rows
        return (chain.rows + rows) * HASH < cost_by_row and max(chain.rows, rows) < _MOST_ROWS_HASHED

    def _beside(self, pattern: Element) -> Variables:
        return possible_in(each for each in self.group.elements if each is not pattern) | (self.outer or frozenset())

    def _size(self, triple: Triple) -> Size:
        if triple not in self._sizes:
            tables = (each for each in self.group.elements if isinstance(each, Values))
            table = next((each for each in tables if possible(each) & possible(triple)), None)
            estimator = self.planner.estimator
            self._sizes[triple] = estimator.size_with(triple, table) if table else estimator.size(triple)
        return self._sizes[triple]

    def _alone(self, pattern: Element) -> Chain:
        if isinstance(pattern, Triple):
            return self._row_by_row(Chain(), pattern)
        return self.planner.alone(pattern, self.streams)

    def _row_by_row(self, chain: Chain, pattern: Element) -> Chain:
        named = chain.using("row-by-row") if chain.steps else chain
        if isinstance(pattern, Triple):
            own = self._size(pattern)
            size = joined_size(chain.size, own)
            cost = chain.rows * self.planner.estimator.seek(pattern) + size.rows * own.cost_of_a_row
            is_cross_product = bool(chain.steps) and not own.distinct.keys() & chain.distinct.keys()
            return named.charged(cost, pattern, is_cross_product).then(lateral(chain, pattern), size, possible(pattern))
        size = joined_size(chain.size, self.planner.alone(pattern).size)
        if isinstance(pattern, Values):
            # LATERAL may not assign a variable again, so this is left as a plain join.
            return chain.charged(size.rows * READ, pattern).then(pattern, size, certain(pattern))
        inner = self.planner.by_row(pattern, chain.one_row(mentioned(pattern)), self._beside(pattern))
        return named.including(inner, chain.rows).then(lateral(chain, inner.group()), size, certain(pattern))

    def _hashed(self, progress: _Progress, pattern: Element) -> list[_Progress]:
        """The pattern's own filters may be tried on all its rows before the join, or on those that the join keeps."""
        right = self._alone(pattern)
        apart = self._placed(
            _Progress(right, tuple(each for each in progress.waiting if isinstance(each, FilterClause)))
        )
        waiting = tuple(each for each in progress.waiting if isinstance(each, Bind) or each in apart.waiting)
        choices = [self._placed(_Progress(hash_join(progress.chain, apart.chain, pattern), waiting, progress.assigned))]
        if len(waiting) < len(progress.waiting):
            late = closed_to_filters(hash_join(progress.chain, right, pattern))
            choices.append(self._placed(progress._replace(chain=late)))
        return choices

    def _crossed(self, left: Chain, right: Chain, waiting: tuple[FilterClause | Bind, ...], blamed: Element) -> Chain:
        """Where only `FILTER(?a = ?b)` links two parts, they are joined by a key that equal values share."""
        for condition in waiting:
            pair = compared_terms(condition.expression.parts) if isinstance(condition, FilterClause) else None
            for ours, theirs in permutations(pair or (), 2):
                if ours in left.certain and theirs in right.certain:
                    key = f"{tree.OWN_VARIABLE}key_{ours[1:]}_{len(ours)}_{theirs[1:]}"
                    keyed = hash_join(_with_key(left, ours, key), _with_key(right, theirs, key), blamed)
                    return keyed.using("join-by-equality")
        return hash_join(left, right, blamed)

    # Filters

    def _placed(self, progress: _Progress, to_come: Variables | None = None) -> _Progress:
        """Places each filter whose variables have their final values. `to_come` may yet be bound by later steps."""
        if not progress.waiting:
            return progress
        chain, waiting, assigned = progress
        for bind in (each for each in progress.waiting if isinstance(each, Bind)):
            if mentioned(bind) - {bind.variable} <= chain.certain:
                chain, assigned = self._operated(chain, bind), assigned | {bind.variable}
                waiting = tuple(each for each in waiting if each is not bind)
        if not chain.steps and to_come != frozenset():
            return _Progress(chain, waiting, assigned)
        open_variables = (possible(self.group) if to_come is None else to_come) - chain.certain - assigned
        ready = [each for each in waiting if isinstance(each, FilterClause) and not mentioned(each) & open_variables]
        plain = [each for each in ready if not tree.children(each)]
        if plain:
            chain = filtered(chain, plain)
        for condition in (each for each in ready if each not in plain):
            chain = self._tested(chain, condition)
        return _Progress(chain, tuple(each for each in waiting if each not in ready), assigned)

    def _tested(self, chain: Chain, condition: FilterClause) -> Chain:
        """A filter with EXISTS is evaluated for each row, or else as a join or a MINUS."""
        charged, expression = self._with_planned_groups(chain, condition.expression)
        by_row = filtered(charged, [FilterClause(expression)])
        test = tested_group(condition.expression)
        if not (test and self._may_hash and (shared := self._linking(chain, test[0], self._visible))):
            return by_row
        group, is_wanted = test
        right = self.planner.alone(group)
        if is_wanted:
            keys = Select(right.group(), tuple(map(tree.expression_of, sorted(shared))), "DISTINCT")
            distinct = right._replace(steps=(), certain=shared).then(keys, Size(right.rows, {}))
            whole = hash_join(chain, distinct._replace(rows=1), condition).charged(right.rows * HASH, condition)
            whole = whole._replace(rows=by_row.rows, steps=(*whole.steps[:-1], tree.Estimate(by_row.rows)))
        else:
            whole = self._subtracted(chain, right, condition)
        return whole.using("exists-as-join") if whole.cost < by_row.cost else by_row

    def _linking(self, chain: Chain, group: Group, visible: Variables) -> Variables:
        """The shared variables, if both sides always bind them. Then MINUS and NOT EXISTS drop the same rows."""
        shared = mentioned(group) & visible
        is_sound = shared <= chain.certain & certain(group) and scopes.may_run_by_row(group, visible)
        return shared if is_sound else frozenset()

    def _with_planned_groups(self, chain: Chain, expression: Expression) -> tuple[Chain, Expression]:
        parts = list(expression.parts)
        for at, part in enumerate(parts):
            if isinstance(part, Group) and scopes.may_be_tested_by_row(part, self._visible):
                inner = self.planner.by_row(part, chain.one_row(mentioned(part)), self._visible)
                # It is left at its first row.
                chain = chain.including(inner, chain.rows / max(inner.rows, 1))
                parts[at] = inner.group()
        return chain, Expression(tuple(parts))

    # Operators

    def _operated(self, chain: Chain, operator: LeftJoin | Minus | Bind) -> Chain:
        if isinstance(operator, LeftJoin):
            return self._optional(chain, operator)
        if isinstance(operator, Minus):
            return self._minus(chain, operator)
        chain, expression = self._with_planned_groups(chain, operator.expression)
        size = Size(chain.rows, {**chain.distinct, operator.variable: chain.rows})
        return chain.charged(chain.rows * TEST, operator).then(replace(operator, expression=expression), size)

    def _before(self, operator: Element) -> Variables:
        """What a row may bind when it reaches the operator, of the variables that the operator mentions."""
        before = self.group.elements[: self.group.elements.index(operator)]
        return possible_in(before) | (self.outer or frozenset())

    def _optional(self, chain: Chain, optional: LeftJoin) -> Chain:
        group, before = optional.group, self._before(optional)
        choices = []
        if scopes.may_be_tested_by_row(group, before):
            inner = self.planner.by_row(group, chain.one_row(mentioned(group)), before)
            size = Size(chain.rows * max(inner.rows, 1), {**inner.distinct, **chain.distinct})
            step = lateral(chain, LeftJoin(inner.group()))
            choices.append(chain.including(inner, chain.rows).then(step, size).using("optional-by-row"))
        if not choices or self._is_worth_hashing(chain, group, choices[0].cost - chain.cost):
            choices.append(self._optional_by_hash(chain, optional, before))
        return min(choices, key=lambda choice: choice.cost)

    def _optional_by_hash(self, chain: Chain, optional: LeftJoin, before: Variables) -> Chain:
        """A filter that may see the rows on the left stays the condition of the join."""
        elements = rewritings.filters_apart(optional.group).elements
        unsure = before - certain(optional.group)
        conditions = [each for each in elements if isinstance(each, FilterClause) and mentioned(each) & unsure]
        right = self.planner.alone(Group(tuple(each for each in elements if each not in conditions)))
        both = hash_join(chain, right, optional)
        size = Size(max(both.rows, chain.rows), {**right.distinct, **chain.distinct})
        left = both._replace(steps=chain.steps, certain=chain.certain)
        return left.then(LeftJoin(tree.group_of(sub_select(right), *conditions)), size)

    def _minus(self, chain: Chain, minus: Minus) -> Chain:
        whole = self._subtracted(chain, self.planner.alone(minus.group), minus)
        before = self._before(minus)
        if not self._linking(chain, minus.group, before):
            return whole
        inner = self.planner.by_row(minus.group, chain.one_row(mentioned(minus)), before)
        condition = FilterClause(tree.expression_of("NOT", "EXISTS", inner.group()))
        by_row = filtered(chain.including(inner, chain.rows), [condition]).using("minus-by-row")
        return by_row if by_row.cost < whole.cost else whole

    def _subtracted(self, chain: Chain, right: Chain, blamed: Element) -> Chain:
        charged = chain.including(right).charged((chain.rows + right.rows) * HASH, blamed)
        size = Size(chain.rows / 2, chain.distinct)
        return charged._replace(delay=chain.delay + right.cost).then(Minus(right.group()), size)


def _with_key(chain: Chain, variable: str, key: str) -> Chain:
    """An IRI or a string is its own key. Other literals share one, since they may be equal without being the same."""
    is_plain = f"!isLiteral({variable}) || DATATYPE({variable}) IN (<{XSD}string>, <{RDF}langString>)"
    bind = Bind(tree.expression_of(f"COALESCE(IF({is_plain}, {variable}, 0), 0)"), key)
    size = Size(chain.rows, {**chain.distinct, key: chain.distinct.get(variable, chain.rows)})
    return chain.charged(chain.rows * TEST, bind).then(bind, size, frozenset([key]))
