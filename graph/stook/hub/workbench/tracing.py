"""From a result about a stored record back to the provider's file, line and column."""

import re
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from stook.model.addresses import HUB, document_iri, documents_iri, source_iri
from stook.model.documents import Document
from stook.model.findings import Constraint
from stook.model.limits import Limits
from stook.model.terms import TermText, as_stored, parse_term
from stook.model.values import RecordValues
from stook.pipeline.submit.readings import unpack_reading
from stook.profile import Profile
from stook.profile.lift.mapping import Cell, Mapping
from stook.profile.normalise.values import members
from stook.read import Record
from stook.read.records import RowOrigin
from stook.storage.ledger.readings import KeptRecord

_WITH_SHEET = re.compile(r"(.+)\[([^\[\]]+)\]")


class Origin(NamedTuple):
    file: str | None = None
    sheet: str | None = None
    line: int | None = None
    column: str | None = None
    given: str | None = None
    """The value as the provider wrote it."""


@dataclass(frozen=True)
class StoredTrace:
    """For a record whose reading was kept."""

    source: str
    kept: KeptRecord
    profile: Profile
    base: str
    limits: Limits

    def origin(self, constraint: Constraint, shape_name: str | None) -> Origin:
        """`shape_name` is the `sh:name` of the result's shape, by which a profile's own shapes name their fields."""
        table = self._record.file
        file, sheet = match.groups() if (match := _WITH_SHEET.fullmatch(table)) else (table or None, None)
        cell = self._cell(constraint)
        value = None if cell is None or cell.value is None else str(cell.value)
        is_field = shape_name in self.profile.spec.fields or shape_name in self.profile.spec.derive
        field = shape_name if is_field and value is None else cell and cell.field
        row = self._rows.get(cell.subject if cell else self._unbased(constraint.focus))
        if row and not (cell and cell.path):
            return Origin(row.file, None, row.line)
        if not field:
            return Origin(file, sheet, self._record.line or None)
        is_derived = field in self.profile.spec.derive
        field = self._provided(field, value)
        given = value and self._given(field, value, is_derived)
        if row and cell and cell.path:
            table, column, line = row.cell(cell.path.keys[-1])
        else:
            table, column, line = self._record.origin(field, given)
        if table != self._record.file:
            file, sheet = table, None
        return Origin(file, sheet, line or None, column, given)

    @cached_property
    def _rows(self) -> dict[TermText, RowOrigin | None]:
        """The row behind each node that was made from one row of an archive, as a measurement is."""
        found: dict[TermText, RowOrigin | None] = {}
        for field, rows in (self._record.rows or {}).items():
            if len(members(self._values.get(field))) != len(rows):
                continue
            for triples_map in self.profile.mapping.maps:
                for item, iterator, number in triples_map.items(self._values):
                    subjects = triples_map.subject.make(item, self._scope) if iterator.steps == (field,) else ()
                    for subject in subjects:
                        row = rows[number - 1]
                        found[subject] = row if found.get(subject, row) == row else None
        found.pop(f"<{self._scope['_record']}>", None)
        return found

    @cached_property
    def _scope(self) -> dict[str, str]:
        key = self.kept.key
        scope = {"_hub": HUB, "_source": source_iri(self.source), "_documents": documents_iri(self.source), "_key": key}
        return scope | {"_record": document_iri(self.source, key)}

    @cached_property
    def _record(self) -> Record:
        line, _, table = (self.kept.place or "0").partition("\t")
        return unpack_reading(self.kept.reading or b"", table, int(line))

    @cached_property
    def _values(self) -> RecordValues:
        return Document.unpack(self.kept.document).values

    def _cell(self, constraint: Constraint) -> Cell | None:
        """That of the result's value. For a result without a value, one that has only the field on its path."""
        mapping = _only(self.profile, constraint.path) if constraint.path else self.profile.mapping
        if not any(each.rules for each in mapping.maps) or not (constraint.path or constraint.term):
            return None
        cells = list(mapping.trace(self._values, self._scope))
        nodes = [self._unbased(constraint.focus)]
        reached = [] if constraint.path else [cell for cell in cells if cell.subject in nodes]
        for predicate in constraint.path:
            reached = [cell for cell in cells if cell.predicate == predicate and cell.subject in nodes] or reached
            nodes = [cell.term for cell in reached if cell.term]
        if constraint.term:
            wanted = parse_term(self._unbased(constraint.term))
            for cell in reached:
                if cell.term and parse_term(as_stored(f"{cell.term} .\n").removesuffix(" .\n")) == wanted:
                    return cell
        fields = [cell for cell in reached if cell.field and constraint.path]
        best = next((cell for cell in fields if cell.term), next(iter(fields), None))
        return best and best._replace(value=None)

    def _provided(self, field: str, value: str | None) -> str:
        """The provider's field behind a derived one: that which has the value, if any does."""
        while derived := self.profile.spec.derive.get(field):
            holding = (name for name in derived.inputs if value in members(self._values.get(name)))
            field = next(holding, None) or self.profile.provided_field(field, self._record.values)
        return field

    def _given(self, field: str, value: str, is_derived: bool) -> str:
        """A value that was made from a cell is given as that cell."""
        read = self._record.values.get(field)
        if read == value:
            return value
        return self._as_given.get((field, value), read if is_derived and isinstance(read, str) else value)

    @cached_property
    def _as_given(self) -> dict[tuple[str, str], str]:
        known = {name: value for name, value in self._record.values.items() if name in self.profile.spec.fields}
        return self.profile.rules.normalise(known, self.limits.max_cell_characters).given

    def _unbased(self, term: TermText) -> TermText:
        return "<" + HUB + term.removeprefix("<" + self.base) if term.startswith("<" + self.base) else term


@lru_cache(maxsize=1024)
def _only(profile: Profile, predicates: tuple[TermText, ...]) -> Mapping:
    """The mapping with only the rules for some predicates, which is much quicker to trace."""
    maps = [
        replace(each, rules=tuple(rule for rule in each.rules if rule.predicate in predicates))
        for each in profile.mapping.maps
    ]
    linked = {rule.target for each in maps for rule in each.rules if isinstance(rule.target, str)}
    return Mapping(tuple(each for each in maps if each.rules or each.name in linked))
