"""Removing a source, which can be undone for a time, and undoing that."""

import shutil
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from stook.model.limits import Limits
from stook.pipeline.publish import publishing
from stook.pipeline.publish.erasing import erase
from stook.pipeline.publish.hooks import ledger_hooks
from stook.pipeline.publish.provenance import forget_provenance, record_provenance
from stook.pipeline.report import Counts, Report
from stook.pipeline.submit.recording import recorded
from stook.pipeline.submit.submission import Submission
from stook.storage.data_folder import DataFolder
from stook.storage.kept_profiles import profile_of
from stook.storage.ledger import feeds, records, removals, sources, submissions
from stook.storage.ledger.connection import Ledger, timestamp
from stook.storage.ledger.removals import Removal
from stook.storage.ledger.stage import empty_stage, staging

# No hub is kept longer, and a later date could not be written.
_MOST_DAYS = 100_000


def remove_source(folder: DataFolder, name: str, *, who: str, providers: list[int], purge: bool, limits: Limits) -> int:
    """Its records are gone from then on, and harvesters of this hub are told so. Returns how many there were.

    With `purge` it cannot be undone, and a source that was removed before is erased too.
    """
    with folder.writing() as ledger:
        earlier = removals.find(ledger, name) if purge else None
        source = earlier.source if earlier else sources.get(ledger, name)
        days = 0 if purge else min(limits.kept_removal_days, _MOST_DAYS)
        if earlier is None:
            with staging(ledger, None), publishing(folder, ledger):
                submission = Submission((), profile_of(ledger, name), name, limits, action="remove", who=who)
                _set_aside(ledger, submission, providers, days)
        # Apart, since publishing the removal needs the records that go.
        if not days:
            with publishing(folder, ledger):
                erase(ledger, name)
            ledger.execute("PRAGMA wal_checkpoint(PASSIVE)")
    for leftover in ("spool", "kept"):
        shutil.rmtree(folder.path / "harvests" / f"{name}.{leftover}", ignore_errors=True)
    return source.records


def bring_back(ledger: Ledger, removal: Removal) -> None:
    """Puts back the source with its history and its feed, and with no records yet. Call this while publishing."""
    source = removal.source
    sources.save(ledger, replace(source, records=0, triples=0, lacking=dict.fromkeys(source.lacking, 0)))
    if removal.feed:
        feeds.save(ledger, removal.feed)
    removals.delete(ledger, source.name)
    submissions.set_aside(ledger, source.name, False)
    for hooks in ledger_hooks():
        hooks.bring_back(ledger, source.name)
    for submission in submissions.history(ledger, source.name):
        if submission.status == "published":
            record_provenance(ledger, submission)


def _set_aside(ledger: Ledger, submission: Submission, providers: list[int], days: int) -> None:
    name = submission.source
    source = sources.get(ledger, name)
    report = Report("published", Counts(removed=source.records), (), source.profile, name)
    number = recorded(ledger, submission, report).submission or 0
    empty_stage(ledger, name).accept(number, partial=False)
    for earlier in submissions.history(ledger, name)[1:]:
        forget_provenance(ledger, earlier.number)
    submissions.set_aside(ledger, name, True)
    for hooks in ledger_hooks():
        hooks.set_aside(ledger, name)
    if source.private:
        records.forget_were_public(ledger, name)
    expires = timestamp(datetime.now(UTC) + timedelta(days=days))
    removals.save(ledger, Removal(source, number, expires, feeds.all_feeds(ledger).get(name), providers))
    sources.remove(ledger, name)
    feeds.remove(ledger, name)
