"""A plan as a chain of steps, and the kinds of step, each written so that Oxigraph evaluates it in just that way.

Oxigraph reorders plain joins by guesses of its own. It keeps the order of LATERAL, which it evaluates row by row,
and it joins two sub-selects by a hash table.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from stook.query.planner import tree
from stook.query.planner.estimates import HASH, READ, TEST, Size, share_passing
from stook.query.planner.scopes import Variables
from stook.query.planner.tree import Element, Estimate, FilterClause, Group, Select

# Oxigraph moves each filter down as far as it can, but not into a sub-select that has a limit.
_NO_LIMIT = 2**63 - 1
# A join is never taken to be empty: an estimate that is too low makes every later step look free.
_FEWEST_ROWS = 0.5
_MOST_ROWS = 1e30


class Costliest(NamedTuple):
    cost: float = 0
    element: Element | None = None
    is_cross_product: bool = False


class Chain(NamedTuple):
    """With no steps, it stands for the one row with which evaluation starts."""

    steps: tuple[Element, ...] = ()
    rows: float = 1
    distinct: Mapping[str, float] = {}
    """The number of values of each variable that is likely to be bound."""
    certain: Variables = frozenset()
    cost: float = 0
    delay: float = 0
    """The part of the cost that is paid before the first row comes."""
    costliest: Costliest = Costliest()
    rewritings: frozenset[str] = frozenset()

    @property
    def size(self) -> Size:
        return Size(self.rows, self.distinct)

    def group(self) -> Group:
        match self.steps:
            case (Group() as only,) | (Group() as only, Estimate()):
                return only
        return Group(self.steps)

    def cost_of_first(self, wanted: int | None) -> float:
        if wanted is None or self.cost == math.inf:
            return self.cost
        return self.delay + (self.cost - self.delay) * min(wanted / max(self.rows, 1), 1)

    def using(self, *names: str) -> "Chain":
        return self._replace(rewritings=self.rewritings.union(names))

    def charged(self, cost: float, element: Element, is_cross_product: bool = False) -> "Chain":
        costliest = Costliest(cost, element, is_cross_product) if cost > self.costliest.cost else self.costliest
        return self._replace(cost=self.cost + cost, costliest=costliest)

    def including(self, inner: "Chain", times: float = 1) -> "Chain":
        """With the cost of another chain, which is evaluated so many times."""
        theirs = inner.costliest._replace(cost=inner.costliest.cost * times)
        costliest = theirs if theirs.cost > self.costliest.cost else self.costliest
        rewritings = self.rewritings | inner.rewritings
        return self._replace(cost=self.cost + inner.cost * times, costliest=costliest, rewritings=rewritings)

    def then(self, step: Element, size: Size, certain: Variables = frozenset()) -> "Chain":
        steps = (*self.steps, step, Estimate(size.rows))
        return self._replace(steps=steps, rows=size.rows, distinct=size.distinct, certain=self.certain | certain)

    def one_row(self, variables: Variables) -> "Chain":
        """The start of a chain that is evaluated for each row of this one, and that mentions these variables."""
        return Chain(distinct=dict.fromkeys(variables & self.distinct.keys(), 1), certain=self.certain & variables)


def joined_size(left: Size, right: Size) -> Size:
    """The usual assumptions: variables are independent, and the smaller set of values lies within the larger."""
    rows, distinct = left.rows * right.rows, dict(left.distinct)
    for name, count in right.distinct.items():
        if name in distinct:
            rows /= max(distinct[name], count, 1)
        distinct[name] = min(distinct.get(name, math.inf), count)
    return Size(min(max(rows, _FEWEST_ROWS), _MOST_ROWS), distinct)


def lateral(chain: Chain, element: Element) -> Element:
    if not chain.steps:
        return element
    return tree.Lateral(element if isinstance(element, Group) else tree.group_of(element))


def sub_select(chain: Chain) -> Select:
    match chain.steps:
        case (Select() as only, Estimate()):
            return only
    return Select(chain.group())


def hash_join(left: Chain, right: Chain, blamed: Element) -> Chain:
    """Both sides are evaluated alone. Without a variable that both always bind, every pair of rows is compared."""
    size = joined_size(left.size, right.size)
    has_key = bool(left.certain & right.certain)
    cost = (left.rows + right.rows) * HASH + (size.rows if has_key else left.rows * right.rows) * READ
    joined = left._replace(steps=(sub_select(left),)).including(right).then(sub_select(right), size, right.certain)
    # The table is made of one side while the other flows past it, but which is Oxigraph's choice.
    joined = joined._replace(delay=joined.cost).charged(cost, blamed, is_cross_product=not has_key)
    return joined.using("hash-join")


def closed_to_filters(chain: Chain) -> Chain:
    """Keeps later filters from being moved into the chain, where they would be tried on more rows."""
    return chain._replace(steps=(Select(chain.group(), limit=_NO_LIMIT),))


def filtered(chain: Chain, conditions: Sequence[FilterClause]) -> Chain:
    rows = chain.rows
    for condition in conditions:
        chain = chain.charged(rows * TEST, condition)
        rows = max(rows * share_passing(condition), _FEWEST_ROWS)
    # A filter works on its whole group, so the group ends here.
    group = Group((*chain.group().elements, *conditions, Estimate(rows)))
    return chain._replace(steps=(group,), rows=rows)
