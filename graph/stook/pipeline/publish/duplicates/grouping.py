"""Sorts records into works. The outcome depends on the records alone, never on their order."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from itertools import combinations, product

from stook.pipeline.publish.duplicates.comparing import differ, same_by_identifier, same_by_likeness
from stook.pipeline.publish.duplicates.evidence import Evidence

# Records are compared in pairs, so a crowd must be split up first. No work has this many copies.
_MOST_COMPARED = 50

Work = frozenset[int]
Pair = tuple[int, int]
Neighbours = Mapping[Work, set[Work]]


def works(records: Mapping[int, Evidence]) -> list[Work]:
    """Identifiers join records first, and likeness then joins what has come of that."""

    @cache
    def works_differ(one: Work, other: Work) -> bool:
        return any(differ(records[first], records[second]) for first, second in product(one, other))

    candidates = _candidates(records)
    found = [Work([record]) for record in records]
    for is_same in (same_by_identifier, same_by_likeness):
        matches = [(one, other) for one, other in candidates if is_same(records[one], records[other])]
        found = _joined(set(found), _neighbours(found, matches), works_differ)
    return found


def _candidates(records: Mapping[int, Evidence]) -> set[Pair]:
    """The pairs that share a mark. Where a crowd does, such as a large book's chapters, they must share a title too."""
    sharing = defaultdict(set)
    for record, evidence in records.items():
        for mark in evidence.identifiers | evidence.likenesses:
            sharing[mark, ""].add(record)
    for (mark, _), members in list(sharing.items()):
        if len(members) > _MOST_COMPARED:
            for record in members:
                for title in records[record].titles:
                    sharing[mark, title.letters].add(record)
    small = (members for members in sharing.values() if len(members) <= _MOST_COMPARED)
    return {pair for members in small for pair in combinations(sorted(members), 2)}


def _neighbours(found: Iterable[Work], matches: Iterable[Pair]) -> Neighbours:
    work_of = {record: work for work in found for record in work}
    neighbours = defaultdict(set)
    for one, other in matches:
        if work_of[one] != work_of[other]:
            neighbours[work_of[one]].add(work_of[other])
            neighbours[work_of[other]].add(work_of[one])
    return neighbours


def _joined(parts: set[Work], neighbours: Neighbours, are_different: Callable[[Work, Work], bool]) -> list[Work]:
    """Joins what matches, unless two of its parts differ. Those that match both of them are then taken apart."""

    def any_differ(some: set[Work]) -> bool:
        return any(are_different(*pair) for pair in combinations(some, 2))

    joined: list[Work] = []
    for group in _connected(parts, neighbours):
        if len(group) > _MOST_COMPARED:
            joined += group
        elif not any_differ(group):
            joined.append(Work().union(*group))
        else:
            bridges = {part for part in group if any_differ(neighbours[part] & group | {part})}
            if bridges and bridges != group:
                joined += _joined(bridges, neighbours, are_different)
                joined += _joined(group - bridges, neighbours, are_different)
            else:
                joined += group
    return joined


def _connected(parts: set[Work], neighbours: Neighbours) -> list[set[Work]]:
    groups = []
    left = set(parts)
    while left:
        waiting = [left.pop()]
        group = set(waiting)
        while waiting:
            reached = neighbours[waiting.pop()] & left
            left -= reached
            group |= reached
            waiting += reached
        groups.append(group)
    return groups
