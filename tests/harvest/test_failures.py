"""Whatever ends a harvest is recorded with its cause, and the source waits its turn."""

import errno
import json
import threading
from contextlib import closing

import psutil
import pytest

import stook
from stook.hub.due_harvests import DueHarvests
from stook.hub.service import Service
from stook.pipeline import submit
from support.processes import eventually
from support.samples import resource


@pytest.fixture
def source(hub, host):
    host.answer = lambda asked: json.dumps([resource()])
    hub.add_source("s", profile="rare", url=f"{host.url}/a.json", every="7d")


def assert_failed(hub, cause):
    harvest = hub.sources()[0].harvest
    assert (harvest.state, [each.status for each in hub.history("s")]) == ("failed", ["aborted"])
    assert cause in harvest.cause
    assert hub.harvest_due() == []


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        (RuntimeError("unclosed bracket"), "RuntimeError: unclosed bracket"),
        (OSError(errno.ENOSPC, "No space left on device"), "the disk is full"),
        (stook.StookError("a worker process died"), "a worker process died"),
    ],
)
def test_an_error_after_fetching_is_recorded(error, cause, source, hub, monkeypatch):
    def fail(*arguments):
        raise error

    monkeypatch.setattr(submit, "ingest", fail)
    assert [report.status for report in hub.harvest_due()] == ["aborted"]
    assert_failed(hub, cause)


def test_a_proxy_that_cannot_be_used_is_recorded(source, hub, monkeypatch):
    monkeypatch.setenv("all_proxy", "socks4://127.0.0.1:1")
    hub.harvest("s")
    assert_failed(hub, "all_proxy")


@pytest.fixture
def silent_host(host):
    release = threading.Event()
    host.answer = lambda asked: release.wait(120) and ""
    yield host
    release.set()


def test_a_timeout_names_its_setting(source, silent_host, data, monkeypatch):
    monkeypatch.setenv("STOOK_HARVEST_TIMEOUT_SECONDS", "1")
    monkeypatch.setenv("STOOK_HARVEST_RETRIES", "0")
    with stook.Hub(data) as hub:
        hub.harvest("s")
        assert_failed(hub, "timed out")
        assert "STOOK_HARVEST_TIMEOUT_SECONDS" in hub.sources()[0].harvest.cause


@pytest.fixture
def scheduler(source, data):
    with closing(Service(data)) as service:
        scheduler = DueHarvests(service)
        yield scheduler
        scheduler.stop()


def started_by(scheduler):
    before = set(psutil.Process().children())
    scheduler.tick()
    (process,) = set(psutil.Process().children()) - before
    return process


def test_a_harvest_whose_process_is_killed_is_recorded(scheduler, silent_host, hub):
    started_by(scheduler).kill()
    eventually(lambda: scheduler.tick() or hub.sources()[0].harvest.state == "failed")
    assert_failed(hub, "killed")


@pytest.mark.slow
def test_a_harvest_makes_way_for_an_urgent_writer_and_stays_due(scheduler, hub, host, data):
    host.answer = lambda asked: json.dumps([resource(number) for number in range(1900)])
    with closing(Service(data)) as service:
        process = started_by(scheduler)
        eventually(lambda: service.folder.writer.holder == process.pid)
        process.suspend()

        def write_urgently():
            with service.folder.locked(urgent=True):
                pass

        writer = threading.Thread(target=write_urgently)
        writer.start()
        eventually(lambda: service.folder.writer.is_urgently_wanted)
        scheduler.tick()
        writer.join()

    assert not process.is_running()
    assert hub.sources()[0].harvest.cause is None
    eventually(lambda: scheduler.tick() or hub.sources()[0].records == 1900)
