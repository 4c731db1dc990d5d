"""How an upload is read, and its rules that span records: unique values, parents, and what a reload removes."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from stook.federations.geome import arks, dates, reading
from stook.federations.geome.configuration.model import ENTITY, EXPEDITION_CODE, LOCAL, PARENT, Entity, Rule
from stook.federations.geome.datasets import IGNORING_CODES, DatasetContents
from stook.federations.geome.expedition_codes import OtherExpeditions
from stook.federations.geome.projects import ExpeditionContext, ProjectContext
from stook.federations.geome.splitting import Splitter, document_key, has_error
from stook.federations.geome.stored import Stored
from stook.federations.geome.zipped_sheets import is_from
from stook.model.findings import Finding, Level, quoted
from stook.pipeline.judge import Verdict
from stook.pipeline.submit import Submission
from stook.pipeline.submit.readings import pack_reading
from stook.pipeline.submit.rules import place_of, shown_place
from stook.read import Item, Record
from stook.storage.ledger.stage import Stage

_LONGEST_VALUE = 1000
_ELSEWHERE = "is used in another expedition of the project"
_STILL_IN_THE_FILE = " It stays in the uploaded file, which anyone can download unless its dataset is withheld."


@dataclass
class Upload:
    """One set of files, for one expedition or for several. It gathers what the rules need to know across them."""

    ark_prefix: str
    others: OtherExpeditions
    reloaded: frozenset[str]
    """The files whose sheets replace what is stored, by name."""
    removed: Sequence[tuple[str, str]]
    """Records to delete, each by its entity and local identifier."""
    by_row: bool
    """The rows name their expeditions, and each expedition takes its own."""
    is_public: bool
    contents: DatasetContents = field(default_factory=DatasetContents)
    taken: dict[tuple[str, str, str], int] = field(default_factory=dict)
    """For each entity, column and value that is unique across the project, the expedition that has been given it."""
    replaced: set[tuple[int, str]] = field(default_factory=set)
    """The stored records whose values no longer count, each by its expedition and key."""
    with_rejections: set[int] = field(default_factory=set)
    """The expeditions that had a row rejected."""


class _UniqueValues(NamedTuple):
    """A record's values for one rule of uniqueness."""

    rule: Rule
    values: tuple[str, ...]
    mark: str


class UploadRules:
    """For one expedition. In a check that is for none, the context is a project's."""

    def __init__(self, upload: Upload, context: ProjectContext, submission: Submission, stage: Stage) -> None:
        expedition = context.expedition if isinstance(context, ExpeditionContext) else None
        self._upload, self._files, self._stage = upload, submission.files, stage
        self._configuration = context.configuration
        self._code = expedition.code if expedition else None
        self._stored = Stored(stage.ledger, context.project.id, expedition.id if expedition else 0)
        self._rejected: dict[str, str] = {}
        self._last_rejected_row = ""
        self._unusable_row = ""
        """The place of the last row that had an error as a whole, which rejects all its records."""
        self._reloaded: set[str] = set()
        self._held: dict[tuple[str, ...], Mapping[tuple[str, ...], str]] = {}

    @cached_property
    def _roots(self) -> dict[str, str]:
        if self._code is None:
            return {}
        aliases = list(self._configuration.by_alias)
        held = arks.roots(self._stage.ledger, self._upload.ark_prefix, self._stored.expedition, aliases)
        return {alias: ark.name for alias, ark in held.items()}

    def items(self) -> Iterator[Item]:
        splitter = Splitter(
            self._configuration, self._stored, roots=self._roots, code=self._code, others=self._upload.others
        )
        for found in reading.rows(self._files, self._configuration):
            if isinstance(found, Finding):
                self._upload.contents.note_finding(found)
                is_exposed = self._upload.is_public and found.code in IGNORING_CODES
                yield replace(found, message=found.message + _STILL_IN_THE_FILE) if is_exposed else found
                continue
            family, row = found
            if self._upload.by_row and row.values.get(EXPEDITION_CODE, "").strip() != self._code:
                continue
            if any(is_from(row, name) for name in self._upload.reloaded):
                self._reloaded.update(entity.concept_alias for entity in family if entity.worksheet)
            yield from splitter.records(family, row)

    def admit(self, record: Record, verdict: Verdict) -> tuple[bool, list[Finding]]:
        entity, key = self._configuration.by_alias[record.values[ENTITY]], str(verdict.key)
        unique = list(_unique_values(entity, record))
        if has_error(record.findings):
            self._unusable_row = place_of(record)
        if place_of(record) == self._unusable_row:
            return self._reject(key, record, [])
        findings = [*self._repeats(entity, record, key, unique), *self._orphan(entity, record)]
        for column, phrase in dates.impossible_days(record.values):
            findings.append(_finding(record, "WARNING", "implausible-date", [column], phrase))
        if not verdict.accepted or has_error(findings):
            if place_of(record) == self._last_rejected_row:
                # The row's fault has been reported, and rejects all that descends from the faulty record.
                findings = [finding for finding in findings if finding.code != "parent-rejected"]
            return self._reject(key, record, findings)
        marks = [each.mark for each in unique]
        as_read = pack_reading(record) if verdict.packed else None
        self._stage.put(key, place_of(record), marks, verdict.hash, verdict.packed, memo=verdict.memo, reading=as_read)
        if self._upload.by_row:
            self._upload.replaced.add((self._stored.expedition, key))
            for column in project_wide_columns(entity):
                if value := record.values.get(column):
                    self._upload.taken[entity.concept_alias, column, str(value)] = self._stored.expedition
        return True, findings

    def finish(self) -> list[Finding]:
        """A record that is named but rejected stays as it was stored, and so do its children."""
        if not (self._reloaded or self._upload.removed):
            return []
        going: set[str] = set()
        for entity in self._configuration.parents_first:
            alias = entity.concept_alias
            for local, parent in self._stored.all(alias):
                key = document_key(alias, local)
                is_absent = alias in self._reloaded and key not in self._staying
                is_orphan = document_key(entity.parent_entity, parent) in going
                is_deleted = (alias, local) in self._upload.removed
                if (is_absent or is_orphan or is_deleted) and not self._stage.place_of_key(key):
                    going.add(key)
                    self._stage.withdraw(key)
                    self._upload.replaced.add((self._stored.expedition, key))
        return []

    def _reject(self, key: str, record: Record, findings: list[Finding]) -> tuple[bool, list[Finding]]:
        self._rejected.setdefault(key, place_of(record))
        self._last_rejected_row = place_of(record)
        self._upload.with_rejections.add(self._stored.expedition)
        return False, findings

    @cached_property
    def _staying(self) -> set[str]:
        """A stored record that stays needs its stored parents, though a hashed one may now have another key."""
        needed = set(self._rejected)
        if not needed:
            return needed
        for entity in reversed(self._configuration.parents_first):
            for local, parent in self._stored.all(entity.concept_alias):
                key = document_key(entity.concept_alias, local)
                if key in needed and not self._stage.place_of_key(key):
                    needed.add(document_key(entity.parent_entity, parent))
        return needed

    def _repeats(self, entity: Entity, record: Record, key: str, unique: list[_UniqueValues]) -> Iterator[Finding]:
        alias, local = entity.concept_alias, record.values[LOCAL]
        if local and (place := self._stage.place_of_key(key)):
            yield _finding(
                record, "ERROR", "duplicate-key", [entity.unique_key], f"repeats {shown_place(place, record)}"
            )
            return
        if entity.unique_key in project_wide_columns(entity) and self._is_elsewhere(alias, entity.unique_key, local):
            yield _finding(record, "ERROR", "duplicate-key", [entity.unique_key], _ELSEWHERE)
        for rule, values, mark in unique:
            if place := self._stage.place_of_mark(mark, key):
                phrase = f"repeats {shown_place(place, record)}"
            elif other := self._stored_with(entity, rule, values, local):
                phrase = f"is used by the stored {alias} {other}"
            elif rule.unique_across_project and self._is_elsewhere(alias, rule.named[0], values[0]):
                phrase = _ELSEWHERE
            else:
                continue
            yield _finding(record, rule.level, "duplicate-value", rule.named, f"must be unique, and {phrase}")

    def _is_elsewhere(self, alias: str, column: str, value: str) -> bool:
        """Whether another expedition of the project has the value, and will keep it or is given it by this upload."""
        own = self._stored.expedition
        if self._upload.taken.get((alias, column, value), own) != own:
            return True
        stored = self._stored.elsewhere(alias, column, value)
        return any((other, document_key(alias, local)) not in self._upload.replaced for other, local in stored)

    def _stored_with(self, entity: Entity, rule: Rule, values: tuple[str, ...], local: str) -> str | None:
        """A stored record that has the values and will keep them, as this upload does not replace it."""
        alias, name = entity.concept_alias, (entity.concept_alias, *rule.named)
        if name not in self._held:
            self._held[name] = self._stored.by_values(alias, rule.named)
        other = self._held[name].get(values, local)
        return (
            other if other != local and alias not in self._reloaded and (alias, other) not in self._uploaded else None
        )

    @cached_property
    def _uploaded(self) -> set[tuple[str, str]]:
        return {(item.values[ENTITY], item.values[LOCAL]) for item in self.items() if isinstance(item, Record)}

    def _orphan(self, entity: Entity, record: Record) -> Iterator[Finding]:
        alias, parent = entity.parent_entity, record.values[PARENT]
        key = document_key(alias, parent)
        if not parent or self._stage.place_of_key(key):
            return
        columns, is_stored = [self._configuration.parent_key(entity)], self._stored.has(alias, parent)
        if key not in self._rejected:
            if not is_stored or self._loses(entity, parent):
                yield _finding(record, "ERROR", "unknown-parent", columns, f"names no {alias} of this expedition")
        elif not is_stored:
            where = f"{shown_place(self._rejected[key], record)}, which was rejected"
            finding = _finding(record, "ERROR", "parent-rejected", columns, f"names the {alias} on {where}")
            if self._configuration.by_alias[alias].hashed:
                # The provider has never seen the key.
                finding = replace(finding, message=f"The row has the same {alias} as {where}.", field=None, value=None)
            yield finding

    def _loses(self, entity: Entity, parent: str) -> bool:
        """Whether the reload takes a stored parent away: itself, or with one of its ancestors."""
        for ancestor in self._configuration.lineage(entity)[1:]:
            key = document_key(ancestor.concept_alias, parent)
            if self._stage.place_of_key(key) or key in self._rejected:
                return False
            if ancestor.concept_alias in self._reloaded:
                return True
            parent = self._stored.parent_of(ancestor.concept_alias, parent)
        return False


def project_wide_columns(entity: Entity) -> list[str]:
    """Those whose values are unique across the project."""
    columns = [rule.named[0] for rule in entity.rules if rule.unique_across_project and rule.named]
    if entity.unique_across_project:
        columns.append(entity.unique_key)
    return list(dict.fromkeys(columns))


def _unique_values(entity: Entity, record: Record) -> Iterator[_UniqueValues]:
    for rule in entity.rules:
        if rule.name in ("UniqueValue", "CompositeUniqueValue") and rule.named != [entity.unique_key]:
            values = tuple(str(record.values.get(column, "")) for column in rule.named)
            if any(values):
                yield _UniqueValues(rule, values, ascii((entity.concept_alias, rule.named, values)))


def _finding(record: Record, level: str, code: str, columns: list[str], phrase: str) -> Finding:
    value = " + ".join(str(record.values.get(column, "")) for column in columns)[:_LONGEST_VALUE]
    return Finding(
        level=Level(level.lower()),
        code=code,
        message=f"{' + '.join(columns)} {quoted(value)} {phrase}.",
        file=record.file,
        line=record.line,
        record=document_key(record.values[ENTITY], record.values[LOCAL]),
        field=columns[-1],
        value=value,
        sheet=record.sheet,
    )
