"""The one rule for every kind of harvest: absence is evidence only in a whole answer.

A kind of harvest only reports its gaps. What they mean for the source's records, and for its next harvest, is
decided here.
"""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

from stook.harvest.errors import HarvestError
from stook.harvest.run import Fetched, HarvestRun
from stook.model.documents import Document
from stook.model.findings import Finding, Level
from stook.model.values import FieldValue, JsonObject, RecordValues
from stook.pipeline.judge import Verdict
from stook.pipeline.submit import Submission
from stook.pipeline.submit.rules import SpanningRules
from stook.read import Record
from stook.storage.ledger import records
from stook.storage.ledger.feeds import Feed
from stook.storage.ledger.stage import Stage

Position = JsonObject

_EMPTY: tuple[FieldValue, ...] = (None, "", [], {})


def needs_everything(feed: Feed, profile_version: str) -> bool:
    """Whether the next harvest must be a full one: the profile has changed, or the last full one had gaps."""
    return feed.position.get("profile") != profile_version or bool(feed.position.get("unsettled"))


def weigh(submission: Submission, run: HarvestRun, fetched: Fetched, accept_loss: bool) -> tuple[Submission, Position]:
    """The submission of what was fetched, and the source's position once that is published."""
    is_whole = accept_loss or not run.gaps
    if is_whole:
        outcome = "The loss was accepted."
    else:
        command = f"stook harvest {run.feed.source} --accept-loss"
        outcome = f"Nothing was removed for being absent. If the loss is real, run `{command}`."
    run.remarks.extend(Finding(Level.WARNING, gap.code, f"{gap.cause} {outcome}") for gap in run.gaps)
    if fetched.indivisible and not is_whole:
        raise HarvestError(f"{run.gaps[0].cause} {outcome}")

    is_partial = fetched.changes_only or not is_whole
    submission = replace(submission, files=fetched.files, partial=is_partial, harvested=fetched.latest_counts)
    answered = {"answered": sorted({*fetched.answered, *run.answered_before} if is_partial else fetched.answered)}
    if is_whole:
        settled = {"profile": submission.profile.files.version, "unsettled": False}
        return submission, fetched.position | answered | settled
    if fetched.told_in_parts:
        incomplete = {gap.record for gap in run.gaps if gap.record}
        submission = replace(submission, rules=partial(_RulesAfterGaps, incomplete=incomplete))
    return submission, run.feed.position | answered | {"unsettled": not fetched.changes_only}


class _RulesAfterGaps(SpanningRules):
    """Leaves a held record as it is, where its new version may lack a part that did not come."""

    def __init__(self, submission: Submission, stage: Stage, incomplete: Collection[str]) -> None:
        super().__init__(submission, stage)
        self._ledger, self._source, self._incomplete = stage.ledger, submission.source, incomplete

    def admit(self, record: Record, verdict: Verdict) -> tuple[bool, list[Finding]]:
        held = records.find(self._ledger, self._source, verdict.key) if verdict.key and verdict.packed else None
        if not (held and held.document and verdict.packed):
            return super().admit(record, verdict)
        old, new = held.document, Document.unpack(verdict.packed)
        if old == new or not (verdict.key in self._incomplete or _loses_values(old.values, new.values)):
            return super().admit(record, verdict)
        digest, packed = old.pack()
        accepted, findings = super().admit(record, verdict._replace(hash=digest, packed=packed, memo=None))
        message = "The record stays as it was, since the harvest may have missed some of its values or links."
        kept = Finding(Level.MESSAGE, "record-kept", message, file=record.file, line=record.line, record=verdict.key)
        return accepted, [*findings, kept]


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
