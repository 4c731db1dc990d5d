"""The one rule for every kind of harvest: absence is evidence only in a whole answer.

A kind of harvest only reports its gaps. What they mean for the source's records, and for its next harvest, is
decided here.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from stook.harvest.errors import HarvestError
from stook.harvest.rules import HOW_TO_ACCEPT, Caution, HarvestRules, SeenInRecords
from stook.harvest.run import Fetched, HarvestRun
from stook.model.findings import Finding, Level, printable
from stook.model.values import JsonObject
from stook.pipeline.submit import Submission
from stook.storage.ledger.feeds import Feed

Position = JsonObject


def needs_everything(feed: Feed, profile_version: str) -> bool:
    """Whether the next harvest must be a full one: the profile has changed, or the last full one had gaps."""
    return feed.position.get("profile") != profile_version or bool(feed.position.get("unsettled"))


def weigh(
    submission: Submission, run: HarvestRun, fetched: Fetched, accept_loss: bool
) -> tuple[Submission, Callable[[], Position]]:
    """The submission of what was fetched, and what gives the source's next position once its records are judged."""
    is_whole = accept_loss or not run.gaps
    outcome = "The loss was accepted." if is_whole else HOW_TO_ACCEPT
    run.remarks.extend(Finding(Level.WARNING, gap.code, f"{gap.cause} {outcome}") for gap in run.gaps)
    cause = None if is_whole else f"{run.gaps[0].cause} {outcome}"
    if cause and fetched.indivisible:
        raise HarvestError(cause)

    caution = Caution(
        accept_loss=accept_loss,
        may_lack_values=fetched.told_in_parts and not is_whole,
        incomplete={gap.record for gap in run.gaps if gap.record},
        advice_on_missing_values=fetched.advice_on_missing_values,
        has_headers=fetched.has_headers,
        has_gaps=not is_whole,
        usual_oddities=Counter(run.feed.position.get("oddities", {})),
    )
    seen = SeenInRecords(Counter(fetched.oddities))
    is_partial = fetched.changes_only or not is_whole
    submission = replace(
        submission,
        files=fetched.files,
        partial=is_partial,
        harvested=fetched.latest_counts,
        rules=partial(HarvestRules, caution=caution, seen=seen),
    )
    return submission, partial(_next_position, submission, run, fetched, cause=cause, seen=seen)


def _next_position(
    submission: Submission, run: HarvestRun, fetched: Fetched, *, cause: str | None, seen: SeenInRecords
) -> Position:
    parts = {*fetched.answered, *run.answered_before} if submission.partial else fetched.answered
    answered = {"answered": sorted(parts)}
    if cause := cause or seen.gap:
        unsettled = seen.needs_everything or not fetched.changes_only
        return run.feed.position | answered | {"unsettled": unsettled, "gap": printable(run.without_token(cause))}
    settled = {"profile": submission.profile.files.version, "unsettled": False, "gap": None}
    habits = {} if fetched.changes_only else {"oddities": dict(seen.oddities)}
    return fetched.position | answered | settled | habits
