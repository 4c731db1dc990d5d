"""Searches for the cheapest order in which to join patterns."""

from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, TypeVar

from stook.query.planner.scopes import Variables, possible
from stook.query.planner.tree import Element

_Plan = TypeVar("_Plan")

# The search keeps the best few plans of each length: fewer for many patterns, so that it always takes about as long.
_EFFORT = 600
_FEWEST_KEPT = 3


class _Candidate(NamedTuple, Generic[_Plan]):
    rank: float
    plan: _Plan
    variables: Variables


def best_order(
    start: _Plan,
    bound: Variables,
    patterns: Sequence[Element],
    join: Callable[[_Plan, Element], _Plan],
    rank: Callable[[_Plan, int], float],
) -> _Plan:
    """`rank` is given a plan and the number of patterns that it lacks. No cross product is made that can be avoided."""
    width = max(_EFFORT // len(patterns) ** 2, _FEWEST_KEPT)
    kept = {frozenset[int](): _Candidate(0, start, bound)}
    for lacking in reversed(range(len(patterns))):
        longer: dict[frozenset[int], _Candidate[_Plan]] = {}
        for done, candidate in kept.items():
            left = [at for at in range(len(patterns)) if at not in done]
            linked = [at for at in left if possible(patterns[at]) & candidate.variables]
            # The first pattern may be any, since a constant can be a better start than a variable that is bound.
            choices = linked if linked and done else left
            for at in choices:
                plan = join(candidate.plan, patterns[at])
                new = _Candidate(rank(plan, lacking), plan, candidate.variables | possible(patterns[at]))
                key = done | {at}
                if key not in longer or new.rank < longer[key].rank:
                    longer[key] = new
        kept = dict(sorted(longer.items(), key=lambda entry: entry[1].rank)[:width])
    return next(iter(kept.values())).plan


def connected_parts(patterns: Sequence[Element], bound: Variables) -> list[list[Element]]:
    """The sets of patterns that shared variables link. The first, which may be empty, is linked to `bound`."""
    parts: list[list[Element]] = []
    left = list(patterns)
    while left or not parts:
        part = [left.pop(0)] if parts else []
        variables = possible(part[0]) if part else bound
        while linked := [each for each in left if possible(each) & variables]:
            part += linked
            left = [each for each in left if not possible(each) & variables]
            variables = variables.union(*map(possible, linked))
        parts.append(part)
    return parts
