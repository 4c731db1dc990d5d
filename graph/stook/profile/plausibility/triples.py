"""The few triples of a record that could be doubted, and a doubt about one."""

import re
from collections.abc import Container, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from stook.model import terms
from stook.model.caching import cached_when_short
from stook.model.terms import TermText

_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")


class ValueTriple(NamedTuple):
    subject: TermText
    predicate: TermText
    object: TermText
    text: str
    """The object's text, or its IRI."""
    number: float | None

    @classmethod
    def of(cls, subject: TermText, predicate: TermText, value: TermText) -> "ValueTriple":
        return cls(subject, predicate, value, *_text_and_number(value))


@cached_when_short
def _text_and_number(term: TermText) -> tuple[str, float | None]:
    text = terms.parse_term(term).text
    return text, float(text) if _NUMBER.fullmatch(text) else None


class Doubt(NamedTuple):
    triple: ValueTriple
    code: str
    phrase: str
    """Follows the field and its value: `is in the future`."""


@dataclass(frozen=True, slots=True)
class Triples:
    by_predicate: dict[TermText, list[ValueTriple]]

    @classmethod
    def among(cls, block: str, predicates: Container[TermText]) -> "Triples":
        by_predicate: dict[TermText, list[ValueTriple]] = {}
        for line in block.split(" .\n")[:-1]:
            subject, predicate, value = line.split(" ", 2)
            if predicate in predicates:
                by_predicate.setdefault(predicate, []).append(ValueTriple.of(subject, predicate, value))
        return cls(by_predicate)

    def having(self, predicates: Iterable[TermText]) -> list[ValueTriple]:
        found: list[ValueTriple] = []
        for predicate in predicates:
            if predicate in self.by_predicate:
                found += self.by_predicate[predicate]
        return found

    def by_subject(self, predicates: Iterable[TermText]) -> dict[TermText, list[ValueTriple]]:
        found: dict[TermText, list[ValueTriple]] = {}
        for triple in self.having(predicates):
            found.setdefault(triple.subject, []).append(triple)
        return found

    def single(self, predicates: Iterable[TermText]) -> dict[TermText, ValueTriple]:
        """For each subject that has just one value, its triple. Nobody knows what goes with one of several."""
        return {
            subject: found[0]
            for subject, found in self.by_subject(predicates).items()
            if len(found) == 1 or len({triple.text for triple in found}) == 1
        }
