"""Names for the columns that a header does not tell apart."""

from collections import Counter
from collections.abc import Sequence

from stook.read.records import Layout


def distinct_names(names: Sequence[str]) -> list[str]:
    """The second `note` is `note (2)`, and a third column without a name is `(column 3)`."""
    seen: Counter[str] = Counter()
    taken, distinct = set(names), []
    for position, name in enumerate(names, 1):
        seen[name] += 1
        if name and seen[name] == 1:
            distinct.append(name)
            continue
        made = f"{name} ({seen[name]})" if name else f"(column {position})"
        while made in taken:
            made += "'"
        distinct.append(made)
    return distinct


def told_apart(names: Sequence[str], layout: Layout) -> list[str]:
    """The header's names, with a distinct one wherever the profile has a field for that."""
    return [new if layout.field_for(new) else old for old, new in zip(names, distinct_names(names), strict=True)]
