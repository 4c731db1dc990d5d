"""Going back to an earlier state of a source. That is itself a submission, so it can be undone too."""

from dataclasses import replace

from stook.documents import NO_DOCUMENT, SAME_IDENTIFIER, SAME_WORK
from stook.findings import Finding, Level, quoted
from stook.folder import Folder
from stook.history.differences import published
from stook.kept_profiles import kept_profile
from stook.ledger import feeds, records, sources, submissions
from stook.ledger.connection import transaction
from stook.ledger.stage import Stage, staging
from stook.limits import Limits
from stook.publish import publishing
from stook.report import Counts, Report
from stook.submit.recording import recorded
from stook.submit.sources import describe_source
from stook.submit.submission import Submission


def rollback(folder: Folder, source: str, to: int | None, who: str, limits: Limits) -> Report:
    """Without `to`, undoes the latest submission."""
    with folder.writing() as ledger, staging(ledger, source, folder.work / "stage.sqlite") as stage:
        state, held = published(ledger, source, to, back=1), sources.get(ledger, source)
        profile = kept_profile(ledger, state.profile_version)
        submission = Submission((), profile, source, limits, action="rollback", who=who)
        with transaction(ledger):
            conflicts = _stage_state(stage, source, state.number)
        if conflicts:
            with transaction(ledger, write=True):
                return recorded(ledger, submission, Report("aborted", Counts(), conflicts, profile.name, source))
        added, changed, _, removed = stage.difference(partial=True)
        total = held.records + added - removed
        counts = Counts(total, total, 0, added, changed, total - added - changed, removed)
        note = Finding(
            Level.MESSAGE, "rolled-back", f"The source was put back as it was after submission {state.number}."
        )
        with publishing(folder, ledger):
            report = Report("published", counts, [note], profile.name, source, completeness=state.completeness)
            report = recorded(ledger, submission, report)
            describe_source(ledger, source, profile, {}, changed=True)
            stage.accept(report.submission or 0, partial=True)
            # The next harvest must not take for held what has just been undone.
            if feed := feeds.all_feeds(ledger).get(source):
                feeds.save(ledger, replace(feed, position={}))
        return report


def _stage_state(stage: Stage, source: str, number: int) -> list[Finding]:
    conflicts: list[Finding] = []
    for swap in records.between(stage.ledger, source, number, submissions.latest(stage.ledger)):
        if swap.old is NO_DOCUMENT:
            stage.withdraw(swap.key)
            continue
        stage.put(swap.key, "", [], *swap.old.pack())
        for mark in (mark for mark in swap.old.marks if not mark.startswith((SAME_IDENTIFIER, SAME_WORK))):
            if len(conflicts) < 100 and (other := stage.other_source_with(mark)):
                message = f"{quoted(mark.rpartition(chr(9))[2])} must be unique, and the source {other} has it now."
                conflicts.append(Finding(Level.FATAL, "duplicate-value", message, record=swap.key))
    return conflicts
