import io
import os
import sqlite3
import stat
import subprocess
import sys
from contextlib import closing, contextmanager
from dataclasses import replace
from multiprocessing import Pipe
from pathlib import Path

import psutil
import pytest

from stook.hub.chores import Chore, repeating
from stook.hub.jobs import job_queue, report_of
from stook.hub.jobs.process import JobProcess
from stook.hub.jobs.runner import JobRunner
from stook.hub.jobs.tasks import RollbackTask
from stook.model.errors import TooOftenError
from stook.model.limits import MIB, Limits
from support.jobs import RECORDS, draft_of_report, found, queued, stalling
from support.processes import eventually
from support.samples import ROOT

needs_a_full_device = pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no /dev/full")


@contextmanager
def running(service, **limits):
    service.limits = replace(service.limits, **limits)
    runner = JobRunner(service)
    try:
        with repeating([Chore("jobs", runner.tick, 0.05), Chore("job_limits", runner.watch, 0.05)]):
            yield runner
    finally:
        runner.stop()


def ended(folder, job):
    eventually(lambda: found(folder, job).is_over, 90)
    return found(folder, job)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "limit"),
    [
        ("ingest", "max_job_seconds"),
        ("check", "max_check_seconds"),
        ("preview", "max_job_memory_bytes"),
        ("check", "max_check_memory_bytes"),
    ],
)
def test_a_job_over_a_limit_fails_with_the_setting(service, folder, kind, limit):
    job = stalling(folder, kind)
    with running(service, **{limit: 1}):
        failed = ended(folder, job)
    assert (failed.state, failed.starts) == ("failed", 1)
    assert f"the limit of 1 (STOOK_{limit.upper()})" in failed.failure
    assert not folder.is_being_written


def test_the_memory_of_child_processes_counts_and_they_are_stopped_too(folder):
    child = f"import time; held = b'x' * {100 * MIB}; time.sleep(60)"
    parent = subprocess.Popen(
        [sys.executable, "-c", f"import subprocess; subprocess.run({[sys.executable, '-c', child]})"]
    )
    (worker,) = eventually(psutil.Process(parent.pid).children)
    limits = Limits(max_job_memory_bytes=80 * MIB)
    with closing(JobProcess(found(folder, queued(folder)), limits, io.StringIO(), parent, Pipe()[0])) as process:
        eventually(lambda: process.enforce_limits() or not process.is_running)
        assert "STOOK_MAX_JOB_MEMORY_BYTES" in process.cause_of_end().cause
    eventually(lambda: not worker.is_running() or worker.status() == psutil.STATUS_ZOMBIE)


def test_an_unexpected_error_is_logged_and_recorded_once(service, folder, caplog):
    job = job_queue.add(folder, RollbackTask(to="no number"), "crb", "owner")
    with running(service):
        failed = ended(folder, job)
    assert (failed.state, failed.starts, "unexpected error" in failed.failure) == ("failed", 1, True)
    (logged,) = (record for record in caplog.records if record.levelname == "ERROR")
    assert "TypeError" in logged.facts["exception"]


@needs_a_full_device
def test_a_full_disk_is_called_by_its_name(service, folder):
    job = queued(folder, "check", None)
    draft_of_report(folder, job).symlink_to("/dev/full")
    with running(service):
        assert ended(folder, job).failure == "The server's disk is full."


@pytest.mark.slow
@pytest.mark.parametrize("end", ["cancel", "timeout", "shutdown"])
def test_a_job_that_has_published_is_done_however_it_is_stopped(service, folder, hub, end):
    job = queued(folder)
    os.mkfifo(draft_of_report(folder, job))
    with running(service) as runner:
        eventually(hub.sources, 90)
        if end == "cancel":
            job_queue.cancel(folder, job)
        elif end == "timeout":
            runner._running[job].limits = Limits(max_job_seconds=0)
        else:
            runner.stop()
        done = ended(folder, job)
    report = report_of(service, done)
    assert (done.state, done.failure, report.status, report.counts.added) == ("done", None, "published", 3)
    assert len(hub.history("crb")) == 1


def test_a_shutdown_does_not_count_against_a_job(service, folder):
    job = stalling(folder)
    with running(service):
        eventually(lambda: found(folder, job).state == "running")
    assert (found(folder, job).state, found(folder, job).starts) == ("queued", 0)


def test_a_job_that_is_killed_from_outside_is_logged_and_given_up(service, folder, caplog):
    job, runner = stalling(folder), JobRunner(service)
    for _ in range(3):
        runner.tick()
        runner._running[job].process.kill()
        runner._running[job].process.wait()
    runner.tick()
    assert found(folder, job).failure == "The work was interrupted 3 times, and has been given up."
    assert caplog.text.count("killed from outside") == 3


def test_two_servers_do_a_job_once(service, folder, hub, caplog):
    job = queued(folder)
    with running(service), running(service):
        done = ended(folder, job)
    assert (done.state, done.starts, len(hub.history("crb"))) == ("done", 1, 1)
    assert caplog.records == []


def test_a_job_that_the_first_release_left_is_done(service, folder):
    with closing(sqlite3.connect(folder.accounts_path)) as desk:
        desk.executescript(
            (ROOT / "graph/stook/accounts/migrations/001_desk.sql").read_text() + "PRAGMA user_version = 1"
        )
        desk.execute(
            "INSERT INTO jobs (id, kind, source, who, arguments, created, state, starts)"
            " VALUES ('old', 'ingest', 'crb', 'owner', ?, 0, 'running', 1)",
            ['{"profile": "rare", "allow_shrink": false, "files": ["records.json"]}'],
        )
        desk.commit()
    place = job_queue.directory_of(folder, "old")
    place.mkdir(parents=True)
    (place / "1").write_bytes(RECORDS)
    (place / "report").write_text('{"status": "publ')
    with running(service):
        assert report_of(service, ended(folder, "old")).counts.added == 3
    assert {stat.S_IMODE(each.stat().st_mode) for each in (place, place.parent)} == {0o700}


@pytest.mark.slow
def test_anonymous_checks_have_a_queue_and_places_of_their_own(service, folder, monkeypatch):
    monkeypatch.setenv("STOOK_MAX_WAITING_JOBS", "3")
    strangers = [stalling(folder, "check", None, None) for _ in range(3)]
    with pytest.raises(TooOftenError, match="STOOK_MAX_WAITING_JOBS"):
        queued(folder, "check", None, None)
    members = queued(folder, "check", None, "member")
    with running(service):
        assert ended(folder, members).state == "done"
        assert [found(folder, job).state for job in strangers] == ["running", "running", "queued"]


@pytest.mark.slow
def test_a_report_counts_towards_the_bound_on_anonymous_checks(service, folder):
    job = queued(folder, "check", None, None)
    with running(service, max_anonymous_bytes=found(folder, job).bytes):
        assert "STOOK_MAX_ANONYMOUS_BYTES" in ended(folder, job).failure
    assert [path.name for path in job_queue.directory_of(folder, job).iterdir()] == ["lock"]
