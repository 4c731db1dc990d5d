"""Rows to records: one for each entity in a row, with its key hashed or generated where the configuration says."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from stook.federations.geome.configuration.model import (
    BCID,
    ENTITY,
    EXPEDITION_CODE,
    KEY,
    LOCAL,
    PARENT,
    PARENT_KEY,
    Configuration,
    Entity,
)
from stook.federations.geome.expedition_codes import OtherExpeditions
from stook.federations.geome.hashed_keys import HashedKeys, hashed_key
from stook.federations.geome.reading import Family, is_optional
from stook.federations.geome.stored import Stored
from stook.model.findings import Finding, Level, quoted
from stook.model.values import FieldValue, RecordValues
from stook.profile.normalise.values import texts
from stook.read import Record

_MOST_DIGITS = 9
"""A longer number at the end of a key was not generated."""


def document_key(alias: str, local: str) -> str:
    return f"{alias}:{local}"


def has_error(findings: Iterable[Finding]) -> bool:
    return any(finding.level is Level.ERROR for finding in findings)


class Splitter:
    def __init__(
        self,
        configuration: Configuration,
        stored: Stored,
        *,
        roots: Mapping[str, str],
        code: str | None,
        others: OtherExpeditions,
    ) -> None:
        """`roots` has each entity's ARK, and `code` is the expedition's; both may be unknown."""
        self._configuration, self._stored, self._roots = configuration, stored, roots
        self._code, self._others = code, others
        self._hashed_keys = HashedKeys(stored)
        self._foreign_codes: set[str] = set()
        self._contents: dict[str, str] = {}
        self._last_numbers: Counter[tuple[str, str]] = Counter()
        self._reused_keys: set[str] = set()

    def records(self, family: Family, row: Record) -> Iterator[Record | Finding]:
        """The row's own findings go with its first record."""
        given = {column: value for column, cell in row.values.items() if (value := _trimmed(cell))}
        findings, is_new = row.findings + tuple(self._strays(row, given)), False
        is_unusable = has_error(findings)
        for entity in family:
            cells = {column: given[column] for column in entity.columns if column in given}
            if self._is_left_out(entity, family, cells):
                continue
            if entity.hashed:
                given[entity.unique_key] = self._hashed_keys.key_for(entity, cells, _children(entity, family, given))
            elif entity.makes_its_key and entity.unique_key not in cells:
                given[entity.unique_key] = self._generated_key(entity, cells)
            if entity.unique_key in given:
                cells[entity.unique_key] = given[entity.unique_key]
            if is_unusable or not self._is_repeat(entity, family, cells):
                yield self._record(entity, cells, row, findings)
                findings, is_new = (), True
        if not is_new:
            yield from findings
            message = "The row says nothing that an earlier one has not, and was read once."
            yield Finding(Level.MESSAGE, "line-skipped", message, row.file, row.line, sheet=row.sheet)

    def _strays(self, row: Record, given: RecordValues) -> Iterator[Finding]:
        code = str(given.get(EXPEDITION_CODE, self._code))
        if not self._code or code == self._code or code in self._foreign_codes:
            return
        if self._others.may_have(code, besides=self._code):
            level, outcome = Level.ERROR, f"is not {self._code}. If the row belongs here, correct or empty the cell"
        else:
            # A sheet that comes from another hub names an expedition there, and that is said once.
            self._foreign_codes.add(code)
            level, outcome = Level.WARNING, f"is no expedition of the project; such rows go to {self._code}"
        message = f"{EXPEDITION_CODE} {quoted(code)} {outcome}."
        yield Finding(
            level,
            "mixed-source",
            message,
            file=row.file,
            line=row.line,
            field=EXPEDITION_CODE,
            value=code,
            sheet=row.sheet,
        )

    def _is_left_out(self, entity: Entity, family: Family, cells: RecordValues) -> bool:
        parent_key = self._configuration.parent_key(entity)
        says_nothing = cells.keys() <= {parent_key} and entity.unique_key != parent_key
        return (
            says_nothing and is_optional(entity, family) and not (entity.generate_id and entity.generate_empty_tissue)
        )

    def _is_repeat(self, entity: Entity, family: Family, cells: RecordValues) -> bool:
        """A parent's row is repeated to give it more children. With other values, it is a duplicate."""
        local = cells.get(entity.unique_key)
        if not (local and (entity.hashed or any(each.parent_entity == entity.concept_alias for each in family))):
            return False
        key, content = document_key(entity.concept_alias, local), hashed_key(entity, cells)
        is_repeat = key in self._contents and (entity.hashed or len(cells) == 1 or self._contents[key] == content)
        self._contents.setdefault(key, content)
        return is_repeat

    def _generated_key(self, entity: Entity, cells: RecordValues) -> str:
        """A row that repeats a stored record gets that record's key. Any other gets its parent's next number."""
        alias, parent = entity.concept_alias, cells.get(self._configuration.parent_key(entity), "")
        if entity.type == "Fasta":
            return f"{parent}_{cells.get('marker', '')}"
        siblings = self._stored.children(alias, parent)
        plain = {column: " ".join(texts(value)) for column, value in cells.items()}
        for local, held in siblings.items():
            key = document_key(alias, local)
            if held == plain | {entity.unique_key: local} and key not in self._reused_keys:
                self._reused_keys.add(key)
                return local
        stem = f"{parent}_photo_" if entity.type == "Photo" else f"{parent}."
        endings = (local.removeprefix(stem) for local in siblings)
        used = [int(ending) for ending in endings if ending.isdecimal() and len(ending) <= _MOST_DIGITS]
        self._last_numbers[alias, parent] = max([self._last_numbers[alias, parent], *used]) + 1
        return f"{stem}{self._last_numbers[alias, parent]}"

    def _record(self, entity: Entity, cells: RecordValues, row: Record, findings: tuple[Finding, ...]) -> Record:
        alias, local = entity.concept_alias, cells.get(entity.unique_key, "")
        parent_key = self._configuration.parent_key(entity)
        added = {ENTITY: alias, LOCAL: local, PARENT: cells.get(parent_key, ""), KEY: document_key(alias, local)}
        added[PARENT_KEY] = document_key(entity.parent_entity, added[PARENT]) if added[PARENT] else ""
        added[BCID] = self._roots[alias] + local if alias in self._roots else ""
        columns = {KEY: entity.unique_key, LOCAL: entity.unique_key, PARENT: parent_key}
        return replace(row, values=cells | added, columns=columns, findings=findings)


def _children(entity: Entity, family: Family, given: RecordValues) -> list[tuple[str, str]]:
    """Those of the entity's children whose keys the row gives, each by entity and key."""
    children = (each for each in family if each.parent_entity == entity.concept_alias)
    return [(each.concept_alias, given[each.unique_key]) for each in children if each.unique_key in given]


def _trimmed(cell: FieldValue) -> FieldValue:
    # A cell that could not be read is of a subclass, and must stay so.
    return cell.strip() if type(cell) is str else cell
