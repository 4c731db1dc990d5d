"""A graph's triples, counted as VoID partitions them."""

from typing import TypedDict


class GraphCounts(TypedDict):
    properties: dict[str, int]
    """The number of triples with each predicate, by its IRI."""
    classes: dict[str, int]
    """The number of members of each class."""
