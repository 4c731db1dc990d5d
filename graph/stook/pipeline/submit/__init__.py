"""A submission from its files to its report: read, judge, compare, publish."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field

from stook.model.addresses import DEFAULT_BASE_URL
from stook.model.findings import Level
from stook.model.garbage import collecting_seldom
from stook.model.progress import Progress
from stook.pipeline.publish import publishing
from stook.pipeline.report import Counts, Report, Status
from stook.pipeline.submit.intake import Intake, take_in
from stook.pipeline.submit.recording import recorded
from stook.pipeline.submit.scope import scoped
from stook.pipeline.submit.sources import describe_source
from stook.pipeline.submit.submission import UNNAMED, Submission
from stook.storage.data_folder import DataFolder
from stook.storage.ledger import connection
from stook.storage.ledger.connection import Ledger, setting, transaction
from stook.storage.ledger.stage import Difference, Stage, empty_stage, staging

__all__ = ["AbortedError", "Counts", "Submission", "ingest", "ledger_of", "validate", "writing"]


Step = Callable[[Ledger], None]


class AbortedError(Exception):
    """Rolls back the transaction that was to publish."""


@dataclass
class Writer:
    """One transaction, which publishes all the submissions that it takes, or none."""

    ledger: Ledger
    intakes: list[Intake] = field(default_factory=list)
    reports: list[Report] = field(default_factory=list)
    """One for each submission, once the transaction has ended."""

    @property
    def is_aborted(self) -> bool:
        return any(intake.aborted for intake in self.intakes)

    def take(self, submission: Submission) -> None:
        stage = empty_stage(self.ledger, submission.source)
        self.intakes.append(take_in(submission, stage, compare=True))
        if not self.is_aborted:
            self.reports.append(_accept(stage, self.intakes[-1]))


def ingest(folder: DataFolder, submission: Submission, alongside: Step | None = None) -> Report:
    """The submission replaces its source, or changes nothing. `alongside` runs in the transaction that publishes."""
    with writing(folder, submission.progress) as writer:
        writer.take(scoped(submission, writer.ledger))
        if alongside and not writer.is_aborted:
            alongside(writer.ledger)
    return writer.reports[0]


@contextmanager
def writing(folder: DataFolder, progress: Progress) -> Iterator[Writer]:
    """If a submission is aborted, all that the block did to the ledger is taken back, and the failure is recorded."""
    with folder.writing(progress) as ledger, staging(ledger, folder.work / "stage.sqlite"):
        writer = Writer(ledger)
        try:
            with publishing(folder, ledger, progress):
                yield writer
                if writer.is_aborted:
                    raise AbortedError
        except AbortedError:
            with transaction(ledger, write=True):
                writer.reports = [_aborted(ledger, intake) for intake in writer.intakes]


def _accept(stage: Stage, intake: Intake) -> Report:
    ledger, submission = stage.ledger, intake.submission
    report = _report(ledger, intake, "published")
    _save_source(ledger, submission, intake.difference)
    # A harvest that found nothing new is not worth a line in the history.
    has_warning = any(remark.level is Level.WARNING for remark in submission.remarks)
    if not submission.is_incremental_harvest or intake.difference.matters or intake.counts.rejected or has_warning:
        report = recorded(ledger, submission, report)
        stage.accept(report.submission or 0, submission.partial)
    return report


def _aborted(ledger: Ledger, intake: Intake) -> Report:
    """Only the submission that was the cause enters its source's history."""
    report = _report(ledger, intake, "aborted")
    return recorded(ledger, intake.submission, report) if intake.aborted else report


def validate(folder: DataFolder | None, submission: Submission) -> Report:
    """What `ingest` would report. Only a submission that names its source is compared with what the hub holds."""
    compare = submission.source != UNNAMED
    with ledger_of(folder) as ledger:
        submission = scoped(submission, ledger)
        with collecting_seldom(), staging(ledger, None), transaction(ledger):
            intake = take_in(submission, empty_stage(ledger, submission.source if compare else None), compare)
            return _report(ledger, intake, "aborted" if intake.aborted else "validated")


@contextmanager
def ledger_of(folder: DataFolder | None) -> Iterator[Ledger]:
    """A connection of its own to the hub's ledger, or to an empty one where there is no hub."""
    with closing(connection.connect(folder.ledger_path if folder else None)) as ledger:
        if folder is None:
            connection.migrate(ledger)
        yield ledger


def _report(ledger: Ledger, intake: Intake, status: Status) -> Report:
    submission = intake.submission
    return Report(
        status=status,
        counts=intake.counts,
        findings=intake.findings,
        profile=submission.profile.name,
        source=None if submission.source == UNNAMED else submission.source,
        completeness=intake.completeness,
        base_url=setting(ledger, "base_url") or DEFAULT_BASE_URL,
        origin=[(file, submission.profile.layout) for file in submission.files],
    )


def _save_source(ledger: Ledger, submission: Submission, difference: Difference) -> None:
    """A submission with no file to name its source leaves the source's scope as it is."""
    about: dict[str, str | bool | None] = dict(submission.about)
    if submission.scope:
        about["scope"] = submission.scope.value
    elif not submission.profile.spec.source:
        about["scope"] = None
    describe_source(ledger, submission.source, submission.profile, about, difference.matters)
