"""Writing the hub's own statements with prefixed names."""

from collections.abc import Iterable, Iterator

from stook.model.terms import TYPE, TermText, named

Statement = tuple[TermText, str, TermText]
"""A subject, one or more prefixed predicates, and an object."""


def of_classes(subject: TermText, classes: str) -> Iterator[Statement]:
    return ((subject, "a", named(name)) for name in classes.split())


def as_triples(statements: Iterable[Statement]) -> str:
    return "".join(
        f"{subject} {TYPE if name == 'a' else named(name)} {value} .\n"
        for subject, predicates, value in statements
        for name in predicates.split()
    )
