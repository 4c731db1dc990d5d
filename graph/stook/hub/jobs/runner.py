"""Starts the jobs that are waiting, also those that a restart interrupted, and sees each to its end."""

import fcntl
import logging
import threading
from contextlib import ExitStack
from typing import IO

from stook.accounts.database import accounts_database
from stook.hub.jobs import job_queue
from stook.hub.jobs.ending import queue_again, record_failure, record_if_done
from stook.hub.jobs.job_queue import Job
from stook.hub.jobs.job_worker import UNEXPECTED, Failure
from stook.hub.jobs.process import JobProcess
from stook.hub.jobs.reports import report_path
from stook.hub.service import Service
from stook.storage.ledger import submissions

_SLOTS_IN_A_LANE = 2
_MOST_STARTS = 3
_CANCELLED = "The job was cancelled. Nothing was changed."

_log = logging.getLogger("stook")


class JobRunner:
    def __init__(self, service: Service) -> None:
        self._service = service
        self._running: dict[str, JobProcess] = {}
        self._lock = threading.Lock()
        self._is_stopped = False

    def watch(self) -> None:
        """Stops a job that is over a limit or in an urgent writer's way. This never waits for a database."""
        writer = self._service.folder.writer
        for running in self._running.copy().values():
            running.enforce_limits()
            if writer.is_urgently_wanted and writer.holder == running.process.pid:
                _log.info("A job (%s) makes way for an urgent change, and will be done again.", running.job.kind)
                running.stop()

    def tick(self) -> None:
        """Records the jobs that have ended, ends those that were cancelled, and starts those whose turn it is."""
        with self._lock:
            if self._is_stopped:
                return
            for running in list(self._running.values()):
                if not running.is_running:
                    self._record_end(running)
            with accounts_database(self._service.folder) as database:
                unfinished = job_queue.unfinished(database)
            sources_taken = set()
            for job in unfinished:
                # A source's jobs are done in the order in which they were asked for.
                is_next = job.source is None or job.source not in sources_taken
                sources_taken.add(job.source)
                if job.id in self._running:
                    if job.is_cancelled:
                        self._running[job.id].stop(Failure(_CANCELLED))
                elif job.is_cancelled or (is_next and self._has_free_slot(job)):
                    self._take_up(job.id)

    def stop(self) -> None:
        """What was under way is taken up again after the next start."""
        with self._lock:
            self._is_stopped = True
            for running in self._running.values():
                running.stop()
            for running in list(self._running.values()):
                try:
                    self._record_end(running)
                except Exception:
                    _log.exception("The end of a job could not be recorded. The next start takes it up.")
                    running.close()

    def _has_free_slot(self, job: Job) -> bool:
        return sum(_lane(running.job) == _lane(job) for running in self._running.values()) < _SLOTS_IN_A_LANE

    def _take_up(self, identifier: str) -> None:
        """Starts a job, unless it turns out to be done, cancelled, or too often interrupted."""
        folder = self._service.folder
        with ExitStack() as stack:
            job_queue.make_directory(folder, identifier)
            lock_file = stack.enter_context(job_queue.lock_of(folder, identifier).open("w"))
            if not _lock_at_once(lock_file):
                return
            job = self._job(identifier)
            if job.is_over or record_if_done(folder, job, self._service.limits):
                return
            if job.is_cancelled:
                record_failure(folder, job, _CANCELLED)
            elif job.starts >= _MOST_STARTS:
                record_failure(folder, job, f"The work was interrupted {job.starts} times, and has been given up.")
            else:
                self._running[job.id] = self._start(job, lock_file)
                stack.pop_all()

    def _start(self, job: Job, lock_file: IO[str]) -> JobProcess:
        folder = self._service.folder
        # A job that an earlier release began may have left half a report.
        report_path(folder, job).unlink(missing_ok=True)
        job_queue.scratch_of(folder, job.id).mkdir(job_queue.OWNER_ALONE, exist_ok=True)
        with folder.reading() as ledger:
            latest = submissions.latest(ledger)
        job_queue.update(folder, job.id, state="running", starts=job.starts + 1, began_after=latest)
        return JobProcess.start(folder, job, self._service.limits, lock_file)

    def _record_end(self, ended: JobProcess) -> None:
        folder = self._service.folder
        job = self._job(ended.job.id)
        failure = ended.cause_of_end()
        if not record_if_done(folder, job, self._service.limits):
            if ended.was_set_aside:
                queue_again(folder, job, is_counted=False)
            elif ended.was_killed:
                queue_again(folder, job, is_counted=True)
                _log.warning("The process of a job (%s) was killed from outside.", job.kind)
            else:
                record_failure(folder, job, failure.cause if failure else UNEXPECTED)
        if failure and failure.traceback:
            _log.error("A job (%s) met an error.", job.kind, extra={"facts": {"exception": failure.traceback}})
        del self._running[job.id]
        ended.close()

    def _job(self, identifier: str) -> Job:
        with accounts_database(self._service.folder) as database:
            return job_queue.get(database, identifier)


def _lane(job: Job) -> str:
    """Each lane has slots of its own, so that strangers never keep a member waiting, nor checks a submission."""
    if job.is_anonymous:
        return "anonymous checks"
    return {"check": "checks", "shacl": "shapes"}.get(job.kind, "changes")


def _lock_at_once(lock_file: IO[str]) -> bool:
    """Fails while another server on the same folder has the job, or a process that outlived its server."""
    try:
        fcntl.flock(lock_file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True
