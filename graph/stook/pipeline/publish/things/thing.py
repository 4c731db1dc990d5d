"""A shared thing while it is being described."""

from dataclasses import dataclass, field

from stook.model.terms import TermText, parse_term


@dataclass
class Thing:
    subject: TermText
    given: dict[TermText, list[TermText]]
    """What records, lists and other things' descriptions say of it, by predicate."""
    _added: list[tuple[TermText, TermText, TermText]] = field(default_factory=list)

    def values(self, predicate: TermText) -> list[TermText]:
        added = [value for subject, each, value in self._added if (subject, each) == (self.subject, predicate)]
        return [*self.given.get(predicate, ()), *added]

    def texts(self, predicate: TermText) -> list[str]:
        return [parse_term(value).text for value in self.values(predicate)]

    def add(self, predicate: TermText, value: TermText) -> None:
        self._added.append((self.subject, predicate, value))

    def bring_into_use(self, other: TermText, predicate: TermText, value: TermText) -> None:
        """Says something of another thing. No chain of these may lead back, or its things would keep each other."""
        self._added.append((other, predicate, value))

    def description(self) -> str:
        return "".join(f"{subject} {predicate} {value} .\n" for subject, predicate, value in self._added)
