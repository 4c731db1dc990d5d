"""A submission from its files to its report: read, judge, compare, publish."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict, replace

from stook.addresses import DEFAULT_BASE_URL
from stook.folder import Folder
from stook.ledger import connection, sources, submissions
from stook.ledger.connection import Ledger, now, setting, transaction
from stook.ledger.sources import Source
from stook.ledger.stage import Difference, staging
from stook.publish import publishing
from stook.report import Report, Status
from stook.submit.intake import Intake
from stook.submit.scope import scoped
from stook.submit.submission import UNNAMED, Submission

__all__ = ["Submission", "ingest", "validate"]


def ingest(folder: Folder, submission: Submission) -> Report:
    """The submission replaces its source, or changes nothing."""
    with folder.writing(submission.progress) as ledger:
        submission = scoped(submission, ledger)
        with staging(ledger, submission.source, folder.work / "stage.sqlite") as stage:
            with transaction(ledger):
                intake = Intake(submission, stage, compare=True)
            if intake.aborted:
                with transaction(ledger, write=True):
                    return _recorded(ledger, intake, "aborted")
            with publishing(folder, ledger, submission.progress):
                report = _recorded(ledger, intake, "published")
                _save_source(ledger, submission, intake.difference)
                stage.accept(report.submission or 0)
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
    return Report(status, intake.counts, intake.findings, submission.profile.name, source, None, base_url, origin)


def _recorded(ledger: Ledger, intake: Intake, status: Status) -> Report:
    profile = intake.submission.profile
    number = submissions.add(
        ledger,
        intake.submission.source,
        status,
        (profile.name, profile.files.version),
        asdict(intake.counts),
        intake.findings.chunks(),
    )
    return replace(_report(ledger, intake, status), submission=number)


def _save_source(ledger: Ledger, submission: Submission, difference: Difference) -> None:
    name, version = submission.profile.name, submission.profile.files.version
    sources.keep_profile(ledger, version, submission.profile.files.to_json())
    scope = submission.scope.value if submission.scope else None
    held = sources.find(ledger, submission.source) or Source(submission.source, name, version, now(), now())
    source = replace(held, profile=name, profile_version=version, scope=scope, **submission.about)  # type: ignore[arg-type]
    changed = difference.added or difference.changed or difference.removed or source != held
    sources.save(ledger, replace(source, modified=now()) if changed else source)
