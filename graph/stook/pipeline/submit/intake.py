"""Takes a submission's records onto the stage, and decides whether it can be published."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain

from stook.model.findings import Finding, Level
from stook.pipeline.judge import JudgeContext
from stook.pipeline.judge.lookups import Lookups
from stook.pipeline.report import Counts, FindingLog
from stook.pipeline.submit.batches import judged
from stook.pipeline.submit.country_hints import with_country_hint
from stook.pipeline.submit.known_verdicts import known_verdicts
from stook.pipeline.submit.recognition import with_hint
from stook.pipeline.submit.rules import SpanningRules
from stook.pipeline.submit.submission import RecordRules, Submission
from stook.pipeline.submit.unlisted_names import unlisted_names
from stook.profile.normalise.text import tidied
from stook.read import Deletion
from stook.storage.ledger import lookups, sources
from stook.storage.ledger.sources import SourceEntry
from stook.storage.ledger.stage import Difference, Stage

_SMALLEST_GUARDED_SOURCE = 100
_RECORDS_BETWEEN_UPDATES = 1000


@dataclass
class Intake:
    """What came of taking a submission in."""

    submission: Submission
    findings: FindingLog = field(default_factory=FindingLog)
    aborted: bool = False
    accepted: int = 0
    rejected: int = 0
    lacking: Counter[str] = field(default_factory=Counter)
    """For each recommended property, how many accepted records do not have it."""
    difference: Difference = field(default_factory=Difference)

    @property
    def counts(self) -> Counts:
        difference = Difference() if self.aborted else self.difference
        return Counts(self.accepted + self.rejected, self.accepted, self.rejected, **difference._asdict())

    @property
    def completeness(self) -> dict[str, float]:
        recommended = self.submission.profile.recommended.values()
        return sources.completeness({name: self.lacking[name] for name in recommended}, self.accepted)

    def note(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            if finding.file == "":
                # A stored record whose place was not kept is named by its key alone.
                finding = replace(finding, file=None, line=None)
            if finding.level is Level.FATAL:
                self.aborted = True
                finding = with_hint(finding, self.submission.files, self.submission.profile)
            self.findings.append(with_country_hint(finding, self.submission.profile))


def take_in(submission: Submission, stage: Stage, compare: bool) -> Intake:
    """Reads, judges and stages every record. `compare` says whether to work out what would change in the source."""
    intake = Intake(submission)
    wanted = sorted({lookup.list for lookup in submission.profile.lookups.values()})
    loaded = {name: codes for name in wanted if (codes := lookups.codes(stage.ledger, name))}
    _stage_records(intake, stage, loaded, keep_documents=compare)
    if intake.accepted or intake.rejected:
        intake.note(_not_loaded(name) for name in wanted if name not in loaded)
    intake.note(_too_few_accepted(intake))
    if compare and not intake.aborted:
        intake.difference = stage.difference(submission.partial)
        if held := sources.find(stage.ledger, submission.source):
            intake.note(_losses(intake, held))
    return intake


def _stage_records(intake: Intake, stage: Stage, loaded: Lookups, keep_documents: bool) -> None:
    submission = intake.submission
    context = JudgeContext(
        profile=submission.profile,
        source=submission.source,
        engine=submission.engine,
        limits=submission.limits,
        keep_documents=keep_documents,
        lookups=loaded,
    )
    rules: RecordRules = (submission.rules or SpanningRules)(submission, stage)
    items = chain(submission.remarks, [submission.refusal] if submission.refusal else rules.items())
    unlisted = unlisted_names(stage.ledger, submission.profile, submission.limits)
    with known_verdicts(stage, context, submission.verdicts_file) as known:
        for item in judged(items, context, known, submission.scheduler):
            if isinstance(item, Finding):
                intake.note([item])
                continue
            if isinstance(item, Deletion):
                stage.withdraw(tidied(item.key))
                continue
            record, verdict = item
            is_accepted, findings = rules.admit(record, verdict)
            intake.note(verdict.findings + findings)
            if is_accepted:
                intake.accepted += 1
                if unlisted:
                    intake.note(unlisted.findings(record, verdict.key))
                intake.lacking.update(verdict.lacking.split())
            else:
                intake.rejected += 1
            if (read := intake.accepted + intake.rejected) % _RECORDS_BETWEEN_UPDATES == 0:
                submission.progress("Checking", read, None)
    intake.note(rules.finish())


def _not_loaded(name: str) -> Finding:
    message = f"No {name} list is loaded, so only the form of its codes was checked. The hub's steward can load one."
    return Finding(Level.MESSAGE, "lookup-not-loaded", message)


def _too_few_accepted(intake: Intake) -> Iterator[Finding]:
    submission, files = intake.submission, intake.submission.files
    may_be_empty = (
        submission.is_incremental_harvest or (submission.partial and not files) or submission.action == "reprocess"
    )
    if not (intake.accepted or intake.aborted or may_be_empty):
        message = "No record is acceptable." if intake.rejected else "There are no records."
        yield Finding(Level.FATAL, "no-records", message, files[0].name if len(files) == 1 else None)
    if intake.rejected and submission.all_or_nothing:
        yield Finding(Level.FATAL, "no-records", "Records were rejected, so none is uploaded.")


def _losses(intake: Intake, held: SourceEntry) -> Iterator[Finding]:
    """What the submission takes from the source, where that may not be meant."""
    submission, removed = intake.submission, intake.difference.removed
    if held.profile != submission.profile.name:
        message = (
            f"{held.name} was a source of the profile {held.profile}, and these files make it one of "
            f"{submission.profile.name}. A rollback undoes that."
        )
        yield Finding(Level.WARNING, "profile-changed", message)
    if held.records >= _SMALLEST_GUARDED_SOURCE and removed > held.records / 2 and not submission.allow_shrink:
        message = (
            f"This would remove {removed:,} of the {held.records:,} records of {held.name}. "
            "If that is meant, submit it again and allow the source to shrink."
        )
        yield Finding(Level.FATAL, "source-would-shrink", message)
