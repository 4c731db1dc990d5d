"""Which subjects of another mapping a link leads to. It never leaves the record."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from stook.profile.lift.conditions import Condition
from stook.profile.lift.paths import Item, Path
from stook.profile.lift.templates import Scope

Node = tuple[str, Item, Path, int]
"""A subject, with its item, the iterator that gave the item, and the item's number there."""


@dataclass(frozen=True, eq=False)
class Link:
    name: str
    """Of the triples map whose subjects are the objects."""
    joins: tuple[Condition, ...]
    """Each compares a value of the linking item, on the left, with one of the linked item."""
    iterators: frozenset[Path]
    """Those of the linked map."""


class LinkedNodes:
    """One record's nodes, indexed for a link when it is first followed, so that long lists take linear time."""

    def __init__(self, nodes: Mapping[str, list[Node]], scope: Scope) -> None:
        self.scope = scope
        self._nodes = nodes
        self._indexes: dict[Link, dict[object, list[Node]]] = {}

    def reached(self, link: Link, start: Node) -> list[Node]:
        """Without a join, mappings with the same iterator pair item with item, and others link to all."""
        _, item, iterator, number = start
        if link.joins:
            return [node for node in self._candidates(link, item) if self._joined(link, item, node)]
        if iterator.keys and iterator in link.iterators:
            return self._index(link).get((iterator, number), [])
        return self._nodes[link.name]

    def _candidates(self, link: Link, item: Item) -> list[Node]:
        equality = _first_equality(link)
        if equality is None:
            return self._nodes[link.name]
        index = self._index(link)
        return [node for term in equality.left.make(item, self.scope) for node in index.get(term, ())]

    def _joined(self, link: Link, item: Item, node: Node) -> bool:
        _, other, _, _ = node
        return all(
            join.holds_between(join.left.make(item, self.scope), join.right.make(other, self.scope))
            for join in link.joins
            if join is not _first_equality(link)
        )

    def _index(self, link: Link) -> dict[object, list[Node]]:
        """The linked nodes by the values that the link compares, or else by their place in their iterator."""
        if link not in self._indexes:
            equality = _first_equality(link)
            index = self._indexes[link] = defaultdict(list)
            for node in self._nodes[link.name]:
                _, item, iterator, number = node
                keys = equality.right.make(item, self.scope) if equality else [(iterator, number)]
                for key in keys:
                    index[key].append(node)
        return self._indexes[link]


def _first_equality(link: Link) -> Condition | None:
    return next((join for join in link.joins if join.equal), None)
