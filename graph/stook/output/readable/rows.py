"""Fills rows with values, and remembers what has been shown and how much room is left."""

import re
from dataclasses import dataclass, field, replace
from urllib.parse import urlencode

from stook.model.predicates import NAME, SAME_AS
from stook.model.terms import TermText, iri_of
from stook.output.readable.neighbourhood import Fact, Trail
from stook.output.readable.values import (
    LATITUDE,
    LONGITUDE,
    UNIT,
    VALUE,
    PropertyRow,
    ShownValue,
    ValueNamer,
    label_of,
    shortened,
    weight_of,
)
from stook.profile.pages import Selector, conventions

LONGEST_LABEL = 100
LONGEST_TITLE = 400

# With its map, its citation and its JSON-LD, a page then stays under 300 kB.
_BYTES_FOR_ROWS = 100_000
_MOST_VALUES = 30
_LONGEST_VALUE = 1500
_DEEPEST_PART = 4
# Finding out whether a value repeats another takes a search of all names, so only the first of those are kept.
_MOST_NAMES_COMPARED = 50
_BEFORE_A_DOI = re.compile(r"^(?:doi:|https?://(?:dx\.)?doi\.org/)")


def statements_link(predicate: TermText = "") -> str:
    chosen = {"property": iri_of(predicate)} if predicate else {}
    return "?" + urlencode({"view": "statements"} | chosen)


def _compared(text: str) -> str:
    """A DOI is the same however it is written."""
    return _BEFORE_A_DOI.sub("", text.casefold())


@dataclass
class RowWriter:
    namer: ValueNamer
    room: int = _BYTES_FOR_ROWS
    is_full: bool = False
    """Whether something found no room."""
    _dealt_with: set[Fact] = field(default_factory=set)
    _opened: set[TermText] = field(default_factory=set)
    _said: set[str] = field(default_factory=set)
    _linked: set[str] = field(default_factory=set)
    _names: list[str] = field(default_factory=list)

    def chosen(self, choices: list[Selector]) -> list[Trail]:
        """The values of the first choice that has any."""
        around = self.namer.around
        for selector in choices:
            if trails := [trail for trail in around.follow(selector, around.top) if self._tells(trail[-1])]:
                return trails
        return []

    def omit(self, choices: list[Selector]) -> None:
        around = self.namer.around
        self._dealt_with.update(trail[-1] for selector in choices for trail in around.follow(selector, around.top))

    def reserve(self, declared: dict[str, list[Selector]]) -> None:
        """Keeps values for their own rows, so that they do not come earlier among the details of a part."""
        self._dealt_with.update(trail[-1] for choices in declared.values() for trail in self.chosen(choices))

    def note_name(self, name: str) -> None:
        self._said.add(_compared(name))
        if len(self._names) < _MOST_NAMES_COMPARED:
            self._names.append(f" {name[:LONGEST_TITLE]} ")

    def fits(self, weight: int) -> bool:
        """Takes the room, if there is enough."""
        if weight > self.room:
            self.is_full = True
            return False
        self.room -= weight
        return True

    def rows(self, declared: dict[str, list[Selector]]) -> list[PropertyRow]:
        rows = (self.row(label, self.chosen(choices), details=True) for label, choices in declared.items())
        return [row for row in rows if row]

    def row(
        self, label: str, trails: list[Trail], details: bool = False, longest: int = _LONGEST_VALUE, depth: int = 0
    ) -> PropertyRow | None:
        """With `details`, each part of the record that is among the values brings its own rows."""
        facts = list({trail[-1].value: trail[-1] for trail in trails if not self._repeats(trail[-1])}.values())
        self._dealt_with.update(trail[-1] for trail in trails)
        if not facts:
            return None
        row, whole = PropertyRow(shortened(label, LONGEST_LABEL), []), statements_link(trails[0][0].predicate)
        if not self.fits(weight_of(row.label + whole)):
            return None
        for number, fact in enumerate(facts):
            value = self.namer.shown(fact)
            short = replace(value, text=shortened(value.text, longest), note=shortened(value.note, LONGEST_LABEL))
            if number == _MOST_VALUES or not self.fits(short.weight):
                row.more, row.whole = len(facts) - number, whole
                break
            if short.text != value.text:
                row.whole = whole
            self._note(fact, value)
            if details and self._may_open(fact.value, depth):
                short.rows = self.remaining(fact.value, depth + 1)
            if self._is_worth_showing(fact, short):
                row.values.append(short)
        return row if row.values or row.more else None

    def remaining(self, node: TermText, depth: int = 0) -> list[PropertyRow]:
        """A row for each property of which something is not yet on the page."""
        self._opened.add(node)
        rows = []
        # What may only repeat another value comes last, so that it can be seen to.
        for predicate in sorted(self.namer.around.own.get(node, {}), key=lambda each: each in conventions().repeating):
            if predicate not in conventions().omitted:
                facts = self.namer.around.facts(node, predicate)
                trails: list[Trail] = [(fact,) for fact in facts if fact not in self._dealt_with and self._tells(fact)]
                rows.append(self.row(label_of(predicate), trails, details=True, depth=depth))
        return [row for row in rows if row]

    def _may_open(self, node: TermText, depth: int) -> bool:
        return node in self.namer.around.own and node not in self._opened and depth < _DEEPEST_PART

    def _is_worth_showing(self, fact: Fact, value: ShownValue) -> bool:
        is_nameless_part = self.namer.is_part(fact.value) and not value.text
        return bool(value.rows) or not is_nameless_part

    def _tells(self, fact: Fact) -> bool:
        """A link to the record itself tells nothing, and nor does a word or a concept that stands for no value."""
        if fact.value == self.namer.around.top:
            return False
        word = fact.text if fact.value.startswith('"') else fact.text.rpartition("/")[2]
        is_outside_link = not fact.value.startswith('"') and self.namer.around.path_of(fact.value) is None
        if is_outside_link and word.casefold() in conventions().no_value:
            word = self.namer.node(fact.value).text
        return word.casefold() not in conventions().no_value

    def _repeats(self, fact: Fact) -> bool:
        if fact.predicate not in conventions().repeating:
            return False
        if fact.predicate == SAME_AS:
            return fact.text.casefold() in self._linked
        return _compared(fact.text) in self._said or any(f" {fact.text} " in name for name in self._names)

    def _note(self, fact: Fact, value: ShownValue) -> None:
        self._said.update(_compared(text) for text in (value.text, value.href, value.note) if text)
        if value.href:
            self._linked.add(value.href.casefold())
        if fact.predicate in conventions().repeating:
            self.note_name(value.text)
        if fact.value in self.namer.around.own:
            for predicate in self._told_by_its_name(fact.value, value):
                self._dealt_with.update(self.namer.around.facts(fact.value, predicate)[:1])

    def _told_by_its_name(self, part: TermText, value: ShownValue) -> list[TermText]:
        about = self.namer.around.own[part]
        if LATITUDE in about and LONGITUDE in about:
            return [LATITUDE, LONGITUDE]
        if VALUE in about:
            self._said.update(
                text.casefold() for each in (NAME, VALUE, UNIT) for text in self.namer.around.texts(part, each)
            )
            return [NAME, VALUE, UNIT]
        return [NAME, SAME_AS] if value.href else [NAME]
