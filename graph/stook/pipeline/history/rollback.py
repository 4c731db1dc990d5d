"""Going back to an earlier state of a source. That is itself a submission, so it can be undone too."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice, pairwise
from typing import NamedTuple

from stook.model.documents import LINKING, NO_DOCUMENT
from stook.model.errors import NotFoundError, UsageError
from stook.model.findings import Finding, Level, quoted
from stook.model.limits import Limits
from stook.pipeline.history.differences import published
from stook.pipeline.history.removal import bring_back
from stook.pipeline.publish import publishing
from stook.pipeline.publish.hooks import fixed_profile, ledger_hooks
from stook.pipeline.report import Counts, Report
from stook.pipeline.submit import AbortedError
from stook.pipeline.submit.recording import recorded
from stook.pipeline.submit.sources import describe_source
from stook.pipeline.submit.submission import Submission
from stook.profile import Profile
from stook.storage.data_folder import DataFolder
from stook.storage.kept_profiles import kept_profile
from stook.storage.ledger import feeds, readings, records, removals, sources, submissions
from stook.storage.ledger.connection import Ledger, transaction
from stook.storage.ledger.records import Swap
from stook.storage.ledger.stage import Stage, empty_stage, staging
from stook.storage.ledger.submissions import PastSubmission

_MOST_REFUSALS = 100


class _EarlierState(NamedTuple):
    submission: int
    """The state to go back to is the one after this."""
    profile: Profile
    completeness: dict[str, float]
    undoes_removal: bool


def rollback(folder: DataFolder, source: str, to: int | None, who: str, limits: Limits) -> Report:
    """Without `to`, undoes the latest change, which may be the source's removal."""
    with folder.writing() as ledger, staging(ledger, folder.work / "stage.sqlite"):
        with suppress(AbortedError), publishing(folder, ledger):
            target = _target(ledger, source, to)
            submission = Submission((), target.profile, source, limits, action="rollback", who=who)
            stage = empty_stage(ledger, source)
            refusals = list(islice(_stage_state(stage, source, target), _MOST_REFUSALS))
            if refusals:
                raise AbortedError
            return _accept(stage, submission, target)
        with transaction(ledger, write=True):
            report = recorded(ledger, submission, Report("aborted", Counts(), refusals, target.profile.name, source))
            if removals.find(ledger, source):
                submissions.set_aside(ledger, source, True)
            return report


def before_latest_change(ledger: Ledger, source: str) -> PastSubmission:
    """The state that a rollback goes to unless it is told another."""
    state = _state_before_latest_change(ledger, source)
    if _exposes_private_state(ledger, source, state.number):
        raise UsageError(
            f"{source} is public, and its latest change was made while it was private. "
            f"To publish what that change replaced, name submission {state.number} as the state to go back to"
        )
    return state


def _state_before_latest_change(ledger: Ledger, source: str) -> PastSubmission:
    states = [each for each in submissions.history(ledger, source) if each.status == "published"]
    for later, earlier in pairwise(states):
        if submissions.changes_records(later):
            return earlier
    if len(states) < 2:
        raise NotFoundError(f"the kept history of {source} has no earlier published submission")
    return states[1]


def _target(ledger: Ledger, source: str, to: int | None) -> _EarlierState:
    """Finds the state to go back to. A removed source is brought back first."""
    removal = removals.find(ledger, source)
    if removal:
        bring_back(ledger, removal)
    elif not sources.find(ledger, source) and submissions.those_set_aside(ledger, source):
        raise NotFoundError(f"the source {source} was removed and has been erased, which cannot be undone")
    fixed = fixed_profile(ledger, source)
    if removal and to is None:
        profile = fixed or kept_profile(ledger, removal.source.profile_version)
        return _EarlierState(removal.submission - 1, profile, removal.source.completeness, True)
    state = before_latest_change(ledger, source) if to is None else published(ledger, source, to)
    profile = fixed or kept_profile(ledger, state.profile_version)
    return _EarlierState(state.number, profile, state.completeness, False)


def _exposes_private_state(ledger: Ledger, source: str, state: int) -> bool:
    """Whether going back would publish records that were changed or removed while the source was private."""
    later = submissions.made_in_private(ledger, source, after=state)
    replaces = any(each.counts.get("changed") or each.counts.get("removed") for each in later)
    return replaces and not sources.is_private(ledger, source)


def _stage_state(stage: Stage, source: str, target: _EarlierState) -> Iterator[Finding]:
    """Stages the records as they were after a submission, and yields why they cannot be so today."""
    ledger = stage.ledger

    def swaps() -> Iterator[Swap]:
        return records.between(ledger, source, target.submission, submissions.latest(ledger))

    for swap in swaps():
        if swap.old is NO_DOCUMENT:
            stage.withdraw(swap.key)
            continue
        digest, packed = swap.old.pack()
        stage.put(swap.key, "", [], digest, packed)
        for mark in swap.old.marks:
            if not mark.startswith(LINKING) and (other := stage.other_source_with(mark)):
                value = mark.rpartition("\t")[2]
                message = f"{quoted(value)} must be unique, and the source {other} has it now."
                yield Finding(Level.FATAL, "duplicate-value", message, record=swap.key)
    readings.stage_earlier(ledger, source, target.submission)
    for hooks in ledger_hooks():
        yield from hooks.rollback_refusals(ledger, source, swaps(), target.undoes_removal)


def _accept(stage: Stage, submission: Submission, target: _EarlierState) -> Report:
    ledger, source, profile = stage.ledger, submission.source, submission.profile
    added, changed, _, removed = stage.difference(partial=True)
    total = sources.get(ledger, source).records + added - removed
    counts = Counts(
        read=total, accepted=total, added=added, changed=changed, unchanged=total - added - changed, removed=removed
    )
    state = "before its removal" if target.undoes_removal else f"after submission {target.submission}"
    findings = [Finding(Level.MESSAGE, "rolled-back", f"The source was put back as it was {state}.")]
    if _exposes_private_state(ledger, source, target.submission):
        message = "Records that were replaced while the source was private are public now."
        findings.append(Finding(Level.WARNING, "rolled-back", message))
    report = Report("published", counts, findings, profile.name, source, completeness=target.completeness)
    report = recorded(ledger, submission, report)
    describe_source(ledger, source, profile, {}, changed=True)
    stage.accept(report.submission or 0, partial=True)
    # The next harvest must not take for held what has just been undone.
    if feed := feeds.all_feeds(ledger).get(source):
        feeds.save(ledger, replace(feed, position=feed.position | {"unsettled": True}))
    return report
