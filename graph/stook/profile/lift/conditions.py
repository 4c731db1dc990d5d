"""YARRRML's `equal` and `notEqual`."""

from collections.abc import Iterable
from dataclasses import dataclass

from stook.profile.lift.paths import Item
from stook.profile.lift.templates import Scope, TermMap


@dataclass(frozen=True)
class Condition:
    left: TermMap
    right: TermMap
    equal: bool

    def holds_between(self, left: Iterable[str], right: Iterable[str]) -> bool:
        """Both sides must have a value. Lists are equal if they have a member in common."""
        ours, theirs = set(left), set(right)
        return bool(ours and theirs) and ours.isdisjoint(theirs) != self.equal


def hold(conditions: Iterable[Condition], item: Item, scope: Scope) -> bool:
    return all(each.holds_between(each.left.make(item, scope), each.right.make(item, scope)) for each in conditions)
