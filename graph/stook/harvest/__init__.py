"""Fetches a source's files from where it publishes them, and submits them like any others."""

import logging
import shutil
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import dataclass, replace

from stook import submit
from stook.errors import FatalError, NotFoundError
from stook.findings import Level
from stook.folder import Folder
from stook.harvest.job import Job, Spool
from stook.harvest.kinds import KINDS
from stook.harvest.locks import harvesting, is_running
from stook.harvest.schedule import is_due
from stook.harvest.web import HarvestError, Web
from stook.kept_profiles import current_profile
from stook.ledger import feeds, sources
from stook.ledger.connection import Ledger, now, transaction
from stook.ledger.feeds import Feed
from stook.limits import Limits
from stook.progress import Progress, silent
from stook.report import Report
from stook.settings import Settings
from stook.submit import Submission

_AT_A_TIME = 4


@dataclass(frozen=True)
class Harvester:
    folder: Folder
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
        """One that fails publishes nothing, leaves the source's position where it was, and is recorded as failed."""
        with self.folder.reading() as ledger:
            _feed(ledger, source)
        with harvesting(self.folder, source) as place:
            return self._run(source, Spool(place), full, allow_shrink, progress)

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

    def _if_due(self, source: str) -> Report | None:
        with harvesting(self.folder, source) as place, suppress(NotFoundError):
            # Another process may have made this harvest, or removed the source, while this one waited.
            with self.folder.reading() as ledger:
                due = is_due(_feed(ledger, source))
            return self._run(source, Spool(place), False, False, silent) if due else None
        return None

    def _run(self, source: str, spool: Spool, full: bool, allow_shrink: bool, progress: Progress) -> Report:
        with self.folder.reading() as ledger:
            feed, profile = _feed(ledger, source), current_profile(ledger, source)
        # Records that have not changed at the source must still pass through a profile that has.
        full = full or feed.position.get("profile") != profile.files.version
        submission = Submission(
            (),
            profile,
            source,
            self.limits,
            allow_shrink=allow_shrink,
            progress=progress,
            action="harvest",
            who=self.who,
            scheduler=self.settings.scheduler,
        )
        with closing(Web(self.limits, self.settings.admin_email)) as web:
            job = Job(feed, profile.spec.usual_files, full, web, spool, progress)
            try:
                fetched = KINDS[feed.kind].fetch(job)
            except Exception as error:
                # Whatever a server's reply runs the harvester into is that source's failure, not the hub's.
                if not isinstance(error, FatalError):
                    logging.getLogger("stook").exception("The harvest of %s failed", source)
                    error = HarvestError(f"The harvest failed unexpectedly: {error!r}")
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
