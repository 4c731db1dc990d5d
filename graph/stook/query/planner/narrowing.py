"""Keeps a sub-select from making groups that the patterns around it would drop."""

from collections.abc import Sequence
from dataclasses import replace

from stook.query.planner import tree
from stook.query.planner.joins import connected_parts
from stook.query.planner.scopes import certain, mentioned, possible_in
from stook.query.planner.tree import Element, Group, LeftJoin, Select, Triple
from stook.query.planner.weights import WEIGHT


def with_wanted_groups(group: Group) -> Group | None:
    """Each sub-select with GROUP BY is joined with the keys that the triples beside it allow. None if there is none.

    An OPTIONAL is only narrowed by the triples before it, since a later one may bind the key where it did not.
    """
    elements = tuple(
        _narrowed(each, group.elements[:at] if isinstance(each, LeftJoin) else group.elements)
        for at, each in enumerate(group.elements)
    )
    return None if elements == group.elements else Group(elements)


def _narrowed(element: Element, beside: Sequence[Element]) -> Element:
    match element:
        case Group((only,)) | LeftJoin(Group((only,))):
            inner = _narrowed(only, beside)
            return element if inner is only else tree.with_groups(element, lambda _: tree.group_of(inner))
        case Select(limit=None, offset=0, values=None) if element.group_by and not _is_counted_early(element):
            plain = [each for each in beside if isinstance(each, Triple) and isinstance(each.predicate, str)]
            for key in sorted(certain(element) & possible_in(plain)):
                linked, *_ = connected_parts(plain, frozenset([key]))
                keys = Select(tree.group_of(*linked), (tree.expression_of(key),), "DISTINCT")
                element = replace(element, where=tree.group_of(element.where, keys))
    return element


def _is_counted_early(select: Select) -> bool:
    """Such a select is meant to run before the triples beside it."""
    return any(name.startswith(WEIGHT) for name in mentioned(select))
