"""Fetches a source's files from where it publishes them, and submits them like any others."""

import logging
import shutil
import traceback
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from functools import partial

from stook.harvest import evidence, failures
from stook.harvest.bearer import bearer_of, without_token
from stook.harvest.errors import HarvestError, as_fatal
from stook.harvest.kinds import kind_named
from stook.harvest.locks import harvesting, is_running
from stook.harvest.run import HarvestRun, Spool
from stook.harvest.schedule import is_due
from stook.harvest.web import Web
from stook.model.errors import NotFoundError, StookError
from stook.model.findings import Finding, Level
from stook.model.full_disk import is_full_disk
from stook.model.limits import Limits
from stook.model.progress import Progress, silent
from stook.model.settings import Settings
from stook.pipeline import submit
from stook.pipeline.report import Report
from stook.pipeline.submit import Submission
from stook.pipeline.submit.submission import UNNAMED
from stook.read import Input
from stook.storage.data_folder import DataFolder
from stook.storage.kept_profiles import current_profile
from stook.storage.ledger import feeds, sources, submissions
from stook.storage.ledger.connection import Ledger, now
from stook.storage.ledger.feeds import Feed

_AT_A_TIME = 4

_log = logging.getLogger("stook")


@dataclass(frozen=True)
class _Options:
    full: bool = False
    allow_shrink: bool = False
    accept_loss: bool = False
    progress: Progress = silent


@dataclass(frozen=True)
class Harvester:
    folder: DataFolder
    limits: Limits
    settings: Settings
    who: str

    def harvest(
        self,
        source: str,
        *,
        full: bool = False,
        allow_shrink: bool = False,
        accept_loss: bool = False,
        progress: Progress = silent,
    ) -> Report:
        """A harvest that fails publishes nothing, leaves the source's position alone, and is recorded as failed."""
        with self.folder.reading() as ledger:
            _feed(ledger, source)
        options = _Options(full=full, allow_shrink=allow_shrink, accept_loss=accept_loss, progress=progress)
        with harvesting(self.folder, source) as spool_path:
            return self._run(source, Spool(spool_path), options)

    def due(self) -> list[str]:
        with self.folder.reading() as ledger:
            return [
                name
                for name, feed in feeds.all_feeds(ledger).items()
                if is_due(feed) and not is_running(self.folder, name)
            ]

    def harvest_due(self, only: str | None = None) -> list[Report]:
        """Several at a time, so that a source that is slow or failing does not hold up the others."""
        with ThreadPoolExecutor(_AT_A_TIME) as threads:
            reports = threads.map(self._if_due, [source for source in self.due() if only in (None, source)])
            return [report for report in reports if report]

    def record_death(self, source: str, cause: str) -> None:
        """Records as failed a harvest whose process could not do that itself, unless the source is gone."""
        with suppress(NotFoundError):
            self._failed(source, [HarvestError(cause).finding])

    def _if_due(self, source: str) -> Report | None:
        with harvesting(self.folder, source) as spool_path, suppress(NotFoundError):
            # Another process may have made this harvest, or removed the source, while this one waited.
            with self.folder.reading() as ledger:
                due = is_due(_feed(ledger, source))
            return self._run(source, Spool(spool_path), _Options()) if due else None
        return None

    def _run(self, source: str, spool: Spool, options: _Options) -> Report:
        with self.folder.reading() as ledger:
            feed = _feed(ledger, source)
        remarks: list[Finding] = []
        try:
            report = self._attempt(feed, spool, options, remarks)
        except (KeyboardInterrupt, SystemExit):
            raise
        # A panic in a library that is written in Rust is no Exception.
        except BaseException as error:
            if is_full_disk(error):
                shutil.rmtree(spool.path, ignore_errors=True)
            elif not isinstance(error, StookError):
                _log.error("The harvest of %s failed.\n%s", source, without_token(traceback.format_exc(), feed))
            return self._failed(source, _without_token([*remarks, as_fatal(error).finding], feed))
        if report.status == "aborted":
            failures.record_abort(self.folder, report)
        return replace(report, origin=())

    def _attempt(self, feed: Feed, spool: Spool, options: _Options, remarks: list[Finding]) -> Report:
        """Adds to `remarks` as it goes, so that they outlive a failure."""
        submission = replace(
            self._submission(feed.source), allow_shrink=options.allow_shrink, progress=options.progress
        )
        profile = submission.profile
        with self.folder.reading() as ledger:
            holds_records = bool(sources.get(ledger, feed.source).records)
            earlier_files = _earlier_files(ledger, feed)
        if options.accept_loss:
            # A loss is accepted on today's answer, and not on what an interrupted harvest has left.
            spool.clear()
        with closing(Web(self.limits, self.settings.admin_email, bearer_of(feed))) as web:
            run = HarvestRun(
                feed=feed,
                usual_files=profile.spec.usual_files,
                full=options.full or options.accept_loss or evidence.needs_everything(feed, profile.files.version),
                web=web,
                spool=spool,
                progress=options.progress,
                holds_records=holds_records,
                earlier_files=earlier_files,
                share_lacking=partial(_share_lacking, submission),
                remarks=remarks,
            )
            fetched = kind_named(feed.kind).fetch(run)
        submission, next_position = evidence.weigh(submission, run, fetched, options.accept_loss)

        def advance(ledger: Ledger) -> None:
            held, moment, position = _feed(ledger, feed.source), now(), next_position()
            if (held.url, held.options) == (feed.url, feed.options):
                feeds.save(
                    ledger, replace(held, position=position, last_attempt=moment, last_success=moment, failure=None)
                )

        try:
            return submit.ingest(self.folder, replace(submission, remarks=_without_token(remarks, feed)), advance)
        finally:
            shutil.rmtree(spool.path, ignore_errors=True)

    def _submission(self, source: str) -> Submission:
        with self.folder.reading() as ledger:
            profile = current_profile(ledger, source)
        return Submission(
            (), profile, source, self.limits, action="harvest", who=self.who, scheduler=self.settings.scheduler
        )

    def _failed(self, source: str, findings: list[Finding]) -> Report:
        submission = None
        # The cause of the failure may be that the profile can no longer be loaded.
        with suppress(Exception):
            submission = self._submission(source)
        return failures.record_failure(self.folder, source, findings, submission)


def _share_lacking(submission: Submission, file: Input) -> float | None:
    report = submit.validate(None, replace(submission, files=[file], source=UNNAMED, harvested=True, progress=silent))
    lacking = {each.record for each in report.findings if (each.level, each.code) == (Level.ERROR, "missing-value")}
    return len(lacking) / report.counts.read if report.counts.read else None


def _without_token(findings: list[Finding], feed: Feed) -> list[Finding]:
    return [replace(finding, message=without_token(finding.message, feed)) for finding in findings]


def _earlier_files(ledger: Ledger, feed: Feed) -> dict[str, str]:
    """The hash of each file of the last published harvest, unless the source has a new address since."""
    history = submissions.history(ledger, feed.source) if feed.last_success else []
    harvests = (each for each in history if (each.action, each.status) == ("harvest", "published") and each.files)
    return next((dict(each.files) for each in harvests), {})


def _feed(ledger: Ledger, source: str) -> Feed:
    feed = feeds.all_feeds(ledger).get(sources.get(ledger, source).name)
    if feed is None:
        raise NotFoundError(
            f"the source {source} has no URL to harvest", on_command_line="`stook source add` gives it one"
        )
    return feed
