"""The rules across records in a harvest: what did not arrive intact leaves the held record as it is."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from stook.harvest.oai_repository import PLAIN_FORMAT
from stook.model.documents import Document
from stook.model.findings import Finding, Level, counted, quoted
from stook.model.values import FieldValue, RecordValues
from stook.pipeline.judge import Verdict
from stook.pipeline.submit import Submission
from stook.pipeline.submit.rules import SpanningRules
from stook.profile.normalise.text import tidied
from stook.read import Item, Record
from stook.read.xml_records import has_header_identifier, has_metadata
from stook.storage.ledger import records
from stook.storage.ledger.stage import Stage

_EMPTY: tuple[FieldValue, ...] = (None, "", [], {})


@dataclass(frozen=True)
class Caution:
    """How far a harvest's answer may be trusted."""

    accept_loss: bool
    may_lack_values: bool = False
    """Records are put together from several files, and some of those did not come."""
    incomplete: Collection[str] = ()
    """The keys of the records that are known to lack a part."""
    advice_on_missing_values: str | None = None
    has_headers: bool = False
    has_gaps: bool = False
    usual_oddities: Counter[str] = field(default_factory=Counter)
    """Those of the last full harvest that had no gap."""


@dataclass
class SeenInRecords:
    """What shows only when the records are compared with those held, and bears on the next harvest."""

    oddities: Counter[str]
    gap: str | None = None
    needs_everything: bool = False


_IF_REAL = "If the loss is real, harvest again and accept the loss."
HOW_TO_ACCEPT = f"Nothing was removed for being absent. {_IF_REAL}"


class HarvestRules:
    def __init__(self, submission: Submission, stage: Stage, caution: Caution, seen: SeenInRecords) -> None:
        self._submission, self._stage, self._caution, self._seen = submission, stage, caution, seen
        self._usual = SpanningRules(submission, stage)
        self._damaged: set[str | None] = set()
        """The keys of the records that were beyond repair. None stands for damage that may have hit any record."""
        self._spared: set[str] = set()
        self._without_metadata: set[str] = set()
        self._lacks_values = False

    def items(self) -> Iterator[Item]:
        for item in self._usual.items():
            if isinstance(item, Finding) and (item.level, item.code) == (Level.ERROR, "damaged-record"):
                self._damaged.add(tidied(item.record) if item.record else None)
            yield item

    def admit(self, record: Record, verdict: Verdict) -> tuple[bool, list[Finding]]:
        key = verdict.key
        if key and not verdict.accepted and self._is_damaged(key, record):
            self._spared.add(key)
            return False, []
        if self._caution.has_headers:
            layout = self._submission.profile.layout
            is_empty = not has_metadata(record, layout)
            if not has_header_identifier(record, layout) or (is_empty and not key):
                return False, self._reject_unnamed(record, key)
            if key and is_empty and not (verdict.accepted or self._caution.accept_loss):
                self._without_metadata.add(key)
                return False, []
        if not verdict.accepted:
            self._lacks_values |= any(finding.code == "missing-value" for finding in verdict.findings)
        old = self._fuller_version(verdict) if self._caution.may_lack_values else None
        if old is None:
            return self._usual.admit(record, verdict)
        digest, packed = old.pack()
        accepted, findings = self._usual.admit(record, verdict._replace(hash=digest, packed=packed, memo=None))
        message = "The record stays as it was, since the harvest may have missed some of its values or links."
        kept = Finding(Level.MESSAGE, "record-kept", message, file=record.file, line=record.line, record=key)
        return accepted, [*findings, kept]

    def finish(self) -> list[Finding]:
        findings = [*self._usual.finish(), *self._spare_damaged(), *self._spare_empty()]
        if not (self._caution.accept_loss or self._caution.has_gaps):
            findings += self._doubt_the_list()
        if self._lacks_values and self._caution.advice_on_missing_values:
            advice = self._caution.advice_on_missing_values
            findings.append(Finding(Level.MESSAGE, "harvest-adjusted", advice, suggestion=PLAIN_FORMAT))
        return findings

    def _is_damaged(self, key: str, record: Record) -> bool:
        """Of a record that broke off, the reader still gives the header."""
        is_empty = any(finding.code == "no-metadata" for finding in record.findings)
        return key in self._damaged or (None in self._damaged and is_empty)

    def _spare_damaged(self) -> Iterator[Finding]:
        for key in self._spared:
            self._stage.spare(key)
        message = "The record arrived damaged, so its published version stays."
        for key in sorted(self._spared.intersection(self._stage.spared())):
            yield Finding(Level.MESSAGE, "record-kept", message, record=key)

    def _reject_unnamed(self, record: Record, key: str | None) -> list[Finding]:
        """A key from its metadata would give the record another address than it has when its header is sound."""
        if None in self._damaged and not record.values:
            return []
        oddity = "a record with no identifier in its header"
        self._seen.oddities[f"{oddity} ({quoted(key)})" if key else oddity] += 1
        message = "The record has no identifier in its header, so it is not known which record it is."
        return [Finding(Level.ERROR, "damaged-record", message, file=record.file, line=record.line, record=key)]

    def _spare_empty(self) -> Iterator[Finding]:
        """One that was never published is no gap, since some repositories always have a few."""
        for key in self._without_metadata:
            self._stage.spare(key)
        kept = sorted(self._without_metadata.intersection(self._stage.spared()))
        if kept:
            cause = f"No metadata came for {counted(len(kept), 'published record')}, and what was published stays."
            yield self._gap(f"{cause} {_IF_REAL}")
        message = "The record arrived with no metadata, so its published version stays."
        for key in kept:
            yield Finding(Level.MESSAGE, "record-kept", message, record=key)

    def _doubt_the_list(self) -> Iterator[Finding]:
        """An oddity is a gap only if the source does not usually have it, and a record may be missing for it."""
        unusual = next(iter(self._seen.oddities - self._caution.usual_oddities), None)
        if self._submission.partial:
            if unusual:
                # Only a full harvest shows whether anything is missing.
                self._seen.needs_everything = True
                yield self._gap(f"The list has {unusual}, so a change may be missing. The next harvest is a full one.")
        elif (unusual or None in self._damaged) and self._spare_absent():
            if unusual:
                yield self._gap(
                    f"The list has {unusual}, which may stand in for records that are missing. {HOW_TO_ACCEPT}"
                )
            else:
                message = f"It is not known which records the damage has hit. {HOW_TO_ACCEPT}"
                yield Finding(Level.WARNING, "list-incomplete", message)

    def _gap(self, message: str) -> Finding:
        self._seen.gap = self._seen.gap or message
        return Finding(Level.WARNING, "list-incomplete", message)

    def _spare_absent(self) -> bool:
        """Returns whether any held record is absent."""
        before = len(self._stage.spared())
        for _, key, _ in records.live(self._stage.ledger, self._submission.source):
            self._stage.spare(key)
        return len(self._stage.spared()) > before

    def _fuller_version(self, verdict: Verdict) -> Document | None:
        """The held version of a record, if the new one may lack a part that did not come."""
        if not (verdict.key and verdict.packed):
            return None
        held = records.find(self._stage.ledger, self._submission.source, verdict.key)
        if not (held and held.document):
            return None
        old, new = held.document, Document.unpack(verdict.packed)
        is_poorer = verdict.key in self._caution.incomplete or _loses_values(old.values, new.values)
        return old if old != new and is_poorer else None


def _loses_values(old: RecordValues, new: RecordValues) -> bool:
    for name, value in old.items():
        fresh = new.get(name)
        if fresh == value or value in _EMPTY:
            continue
        if isinstance(value, list):
            if not _comparable(value) <= _comparable(fresh if isinstance(fresh, list) else [fresh]):
                return True
        # A field may fall back on another, as a missing name does on the identifier.
        elif fresh in _EMPTY or fresh in old.values():
            return True
    return False


def _comparable(members: list[FieldValue]) -> set[str]:
    return set(map(repr, members))
