"""Gathers what is added to one record."""

from dataclasses import dataclass, field

from stook.model.property_paths import Graph
from stook.model.terms import TermText, parse_term


@dataclass(slots=True)
class Additions:
    graph: Graph
    """The record as it was lifted."""
    record: TermText
    triples: dict[str, None] = field(default_factory=dict)
    shared: dict[str, None] = field(default_factory=dict)
    withdrawn: set[str] = field(default_factory=set)
    marks: list[str] = field(default_factory=list)

    def objects(self, subject: TermText, predicate: TermText) -> list[TermText]:
        return self.graph.get(subject, {}).get(predicate, [])

    def texts(self, subject: TermText, predicate: TermText) -> list[str]:
        return [parse_term(term).text for term in self.objects(subject, predicate)]

    def add(self, subject: TermText, predicate: TermText, value: TermText) -> None:
        if value not in self.objects(subject, predicate):
            self.triples[f"{subject} {predicate} {value} .\n"] = None

    def withdraw(self, subject: TermText, predicate: TermText, value: TermText) -> None:
        self.withdrawn.add(f"{subject} {predicate} {value} .\n")

    def share(self, subject: TermText, predicate: TermText, value: TermText) -> None:
        self.shared[f"{subject} {predicate} {value} .\n"] = None
