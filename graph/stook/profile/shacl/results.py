"""What an engine finds."""

from typing import NamedTuple


class Result(NamedTuple):
    """A validation result. Nodes and the value are N-Triples terms."""

    focus: str
    shape: str
    component: str
    """The constraint component's name without its ending: `MinCount`, `In`. One outside SHACL is its term."""
    term: str | None
    path: str | None = None
    """The property that it is about, where its shape does not say: in a closed shape, or from a query."""
    message: str | None = None
    """What a SPARQL constraint says of it."""
