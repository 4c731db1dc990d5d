"""The rules across records in a harvest: what did not arrive intact leaves the held record as it is."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from stook.model.documents import Document
from stook.model.findings import Finding, Level
from stook.model.values import FieldValue, RecordValues
from stook.pipeline.judge import Verdict
from stook.pipeline.submit import Submission
from stook.pipeline.submit.rules import SpanningRules
from stook.profile.normalise.text import tidied
from stook.read import Item, Record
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


def how_to_accept(source: str) -> str:
    return f"Nothing was removed for being absent. If the loss is real, run `stook harvest {source} --accept-loss`."


class HarvestRules:
    def __init__(self, submission: Submission, stage: Stage, caution: Caution) -> None:
        self._submission, self._stage, self._caution = submission, stage, caution
        self._usual = SpanningRules(submission, stage)
        self._damaged: set[str | None] = set()
        """The keys of the records that were beyond repair. None stands for damage that may have hit any record."""
        self._spared: set[str] = set()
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
        findings = [*self._usual.finish(), *self._spare_damaged()]
        if None in self._damaged and not (self._caution.accept_loss or self._submission.partial):
            findings += self._spare_absent()
        if self._lacks_values and self._caution.advice_on_missing_values:
            findings.append(Finding(Level.MESSAGE, "harvest-adjusted", self._caution.advice_on_missing_values))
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

    def _spare_absent(self) -> Iterator[Finding]:
        source = self._submission.source
        before = len(self._stage.spared())
        for _, key, _ in records.live(self._stage.ledger, source):
            self._stage.spare(key)
        if len(self._stage.spared()) > before:
            message = f"It is not known which records the damage has hit. {how_to_accept(source)}"
            yield Finding(Level.WARNING, "list-incomplete", message)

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
    for field, value in old.items():
        fresh = new.get(field)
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
