"""A submission from its files to its report: read, judge, compare, publish."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager

from stook.addresses import DEFAULT_BASE_URL
from stook.folder import Folder
from stook.ledger import connection
from stook.ledger.connection import Ledger, setting, transaction
from stook.ledger.stage import Difference, staging
from stook.publish import publishing
from stook.report import Report, Status
from stook.submit.intake import Intake
from stook.submit.recording import recorded
from stook.submit.scope import scoped
from stook.submit.sources import describe_source
from stook.submit.submission import UNNAMED, Submission

__all__ = ["Submission", "ingest", "validate"]


Step = Callable[[Ledger], None]


def ingest(folder: Folder, submission: Submission, alongside: Step | None = None, before: Step | None = None) -> Report:
    """The submission replaces its source, or changes nothing. Both steps run in the transaction that publishes."""
    with folder.writing(submission.progress) as ledger:
        submission = scoped(submission, ledger)
        with staging(ledger, submission.source, folder.work / "stage.sqlite") as stage:
            with transaction(ledger):
                intake = Intake(submission, stage, compare=True)
            if intake.aborted:
                with transaction(ledger, write=True):
                    return recorded(ledger, submission, _report(ledger, intake, "aborted"))
            with publishing(folder, ledger, submission.progress):
                if before:
                    before(ledger)
                report = _report(ledger, intake, "published")
                _save_source(ledger, submission, intake.difference)
                # A visit that found nothing new would push real changes out of the history.
                if not submission.is_visit or intake.difference.matters or intake.counts.rejected:
                    report = recorded(ledger, submission, report)
                    stage.accept(report.submission or 0, submission.partial)
                if alongside:
                    alongside(ledger)
            return report


def validate(folder: Folder | None, submission: Submission) -> Report:
    """What `ingest` would report. Only a submission that names its source is compared with what the hub holds."""
    compare = submission.source != UNNAMED
    with _ledger_of(folder) as ledger:
        submission = scoped(submission, ledger)
        with staging(ledger, submission.source if compare else None, None) as stage, transaction(ledger):
            intake = Intake(submission, stage, compare)
            return _report(ledger, intake, "aborted" if intake.aborted else "validated")


@contextmanager
def _ledger_of(folder: Folder | None) -> Iterator[Ledger]:
    with closing(connection.connect(folder.ledger_path if folder else None)) as ledger:
        if folder is None:
            connection.migrate(ledger)
        yield ledger


def _report(ledger: Ledger, intake: Intake, status: Status) -> Report:
    submission, base_url = intake.submission, setting(ledger, "base_url") or DEFAULT_BASE_URL
    source = None if submission.source == UNNAMED else submission.source
    origin = [(file, submission.profile.layout) for file in submission.files]
    return Report(
        status,
        intake.counts,
        intake.findings,
        submission.profile.name,
        source,
        None,
        intake.completeness,
        base_url,
        origin,
    )


def _save_source(ledger: Ledger, submission: Submission, difference: Difference) -> None:
    scope = submission.scope.value if submission.scope else None
    describe_source(
        ledger, submission.source, submission.profile, {**submission.about, "scope": scope}, difference.matters
    )
