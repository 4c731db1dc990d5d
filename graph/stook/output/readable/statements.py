"""All that the hub says of a resource, triple by triple and in pages, with nothing left out or cut short."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from stook.model import terms
from stook.model.errors import NotFoundError
from stook.output.readable.neighbourhood import Fact
from stook.output.readable.rows import LONGEST_LABEL, LONGEST_TITLE
from stook.output.readable.values import ShownValue, ValueNamer, label_of, shortened, weight_of

_BYTES_IN_A_PAGE = 200_000
# A longer text takes several rows.
_CHARACTERS_IN_A_ROW = 10_000


class StatementRow(NamedTuple):
    part: str
    """Which part of the resource it is about, if not the whole."""
    label: str
    value: ShownValue


@dataclass(frozen=True)
class StatementPage:
    title: str
    label: str | None
    """That of the one property that is listed, if one was chosen."""
    rows: list[StatementRow]
    number: int
    has_next: bool


def statement_page(namer: ValueNamer, chosen: str | None, number: int) -> StatementPage:
    """`chosen` is the IRI of a property, and `number` counts from 1."""
    around = namer.around
    facts = (Fact(*triple) for triple in terms.split(around.resource.triples))
    wanted = [fact for fact in facts if chosen is None or fact.predicate == f"<{chosen}>"]
    rows: list[StatementRow] = []
    reached, room = 1, _BYTES_IN_A_PAGE
    for row in (row for fact in wanted for row in _rows(namer, fact)):
        weight = row.value.weight + weight_of(row.part + row.label)
        if weight > room:
            reached, room = reached + 1, _BYTES_IN_A_PAGE
        room -= weight
        if reached > number:
            break
        if reached == number:
            rows.append(row)
    if not rows:
        raise NotFoundError("there is no such page of statements")
    title = shortened(around.title(around.top), LONGEST_TITLE)
    return StatementPage(title, rows[0].label if chosen else None, rows, number, has_next=reached > number)


def _rows(namer: ValueNamer, fact: Fact) -> Iterator[StatementRow]:
    part = "" if fact.subject == namer.around.top else shortened(_part_name(fact.subject), LONGEST_LABEL)
    label, value = shortened(label_of(fact.predicate), LONGEST_LABEL), namer.shown(fact)
    if namer.is_part(fact.value):
        value.note = _part_name(fact.value)
    value.note = shortened(value.note, LONGEST_LABEL)
    for start in range(0, max(len(value.text), 1), _CHARACTERS_IN_A_ROW):
        yield StatementRow(part, label, replace(value, text=value.text[start : start + _CHARACTERS_IN_A_ROW]))


def _part_name(node: terms.TermText) -> str:
    return terms.iri_of(node).rpartition("#")[2]
