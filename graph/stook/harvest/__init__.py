"""Fetches a source's files from where it publishes them, and submits them like any others."""

import shutil
from contextlib import closing
from dataclasses import dataclass, replace

from stook import submit
from stook.errors import FatalError, NotFoundError
from stook.findings import Level
from stook.folder import Folder
from stook.harvest.job import Job, Spool
from stook.harvest.kinds import KINDS
from stook.harvest.locks import harvesting
from stook.harvest.web import Web
from stook.kept_profiles import current_profile
from stook.ledger import feeds, sources
from stook.ledger.connection import Ledger, now, transaction
from stook.ledger.feeds import Feed
from stook.limits import Limits
from stook.progress import Progress, silent
from stook.report import Report
from stook.settings import Settings
from stook.submit import Submission
from stook.validate.engines import available


@dataclass(frozen=True)
class Harvester:
    folder: Folder
    limits: Limits
    settings: Settings

    def harvest(
        self, source: str, full: bool = False, allow_shrink: bool = False, progress: Progress = silent
    ) -> Report:
        """One that fails publishes nothing, leaves the source's position where it was, and is recorded as failed."""
        with self.folder.reading() as ledger:
            _feed(ledger, source)
        with harvesting(self.folder, source) as place:
            return self._run(source, Spool(place), full, allow_shrink, progress)

    def _run(self, source: str, spool: Spool, full: bool, allow_shrink: bool, progress: Progress) -> Report:
        with self.folder.reading() as ledger:
            feed, profile = _feed(ledger, source), current_profile(ledger, source)
        # Records that have not changed at the source must still pass through a profile that has.
        full = full or feed.position.get("profile") != profile.files.version
        submission = Submission((), profile, source, self.limits, available(None), allow_shrink, progress=progress)
        with closing(Web(self.limits, self.settings.admin_email)) as web:
            job = Job(feed, profile.layout, full, web, spool, progress)
            try:
                fetched = KINDS[feed.kind].fetch(job)
            except FatalError as error:
                return self._failed(
                    submit.ingest(self.folder, replace(submission, remarks=job.remarks, refusal=error.finding))
                )

        def advance(ledger: Ledger) -> None:
            held, moment = _feed(ledger, source), now()
            if (held.url, held.options) == (feed.url, feed.options):
                position = fetched.position | {"profile": profile.files.version}
                feeds.save(
                    ledger, replace(held, position=position, last_attempt=moment, last_success=moment, failure=None)
                )

        submission = replace(submission, files=fetched.files, partial=fetched.partial, remarks=job.remarks)
        report = submit.ingest(self.folder, replace(submission, harvested=fetched.latest_counts), advance)
        shutil.rmtree(spool.path, ignore_errors=True)
        return self._failed(report) if report.status == "aborted" else replace(report, origin=())

    def _failed(self, report: Report) -> Report:
        cause = next(finding.message for finding in report.findings if finding.level is Level.FATAL)
        with self.folder.writing() as ledger, transaction(ledger, write=True):
            feeds.save(ledger, replace(_feed(ledger, str(report.source)), last_attempt=now(), failure=cause))
        return replace(report, origin=())


def _feed(ledger: Ledger, source: str) -> Feed:
    feed = feeds.all_feeds(ledger).get(sources.get(ledger, source).name)
    if feed is None:
        raise NotFoundError(f"the source {source} has no URL to harvest; `stook source add` gives it one")
    return feed
