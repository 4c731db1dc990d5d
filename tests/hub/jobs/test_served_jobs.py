import errno
import os
import socket
from urllib.parse import urlsplit

import pytest
import xlsxwriter
from fastapi.testclient import TestClient

from stook.accounts.database import accounts_database
from stook.hub.jobs import job_queue
from stook_api.app import create_app
from support.expeditions import PLACE, sheets
from support.jobs import RECORDS, found, has_opened_its_file, queued, stalling, unstall
from support.people import account, logged_in
from support.processes import eventually, run, serving

AT_ONCE = {"Prefer": "respond-async"}


@pytest.mark.slow
def test_a_job_is_cancelled_queued_or_running(data, folder, hub):
    token = account(data, "owner", "crb")
    first, second = stalling(folder), queued(folder)
    with serving(data) as server:
        eventually(lambda: folder.is_being_written, 90)
        for path in (f"/jobs/{second}", "/sources/crb/submissions"):
            page = logged_in(server, "owner").get(path, headers={"Accept": "text/html"})
            assert f'action="/jobs/{second}/cancel"' in page.text
        for job in (second, first):
            state = server.client.post(f"/jobs/{job}/cancel", headers=token).json()
            assert (state["state"], state["failure"]) == ("failed", "The job was cancelled. Nothing was changed.")
        assert server.client.post(f"/jobs/{first}/cancel", headers=token).status_code == 409
        assert (folder.is_being_written, hub.sources()) == (False, [])


@pytest.mark.slow
@pytest.mark.parametrize("door", ["rest", "command"])
def test_making_an_expedition_private_does_not_wait_behind_a_job(data, folder, hub, tmp_path, door):
    token = account(data, "head", admin=True)
    hub.geome.ingest(sheets(tmp_path, Events=[PLACE | {"eventID": "E1"}]), project="reef", expedition="trip")
    job = stalling(folder)
    with serving(data) as server, eventually(lambda: has_opened_its_file(folder, job), 90):
        unstall(folder, job)
        assert folder.is_being_written
        if door == "rest":
            assert server.client.put(
                "/rest/projects/1/expeditions/trip", json={"public": False}, headers=token
            ).is_success
        else:
            assert run("expedition", "add", "reef", "trip", "--private", "--data", data).returncode == 0
        assert server.get("/rest/projects/1/expeditions").json() == []
        eventually(lambda: found(folder, job).is_over, 90)
    assert (found(folder, job).state, found(folder, job).starts, len(hub.history("crb"))) == ("done", 1, 1)


@pytest.mark.slow
def test_a_workbook_that_takes_too_long_is_not_called_damaged(data, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "big.xlsx", {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["INSTCODE", "ACCENUMB", "GENUS", *(f"note{number}" for number in range(60))])
        for row in range(1, 8000):
            sheet.write_row(row, 0, ["NLD999", str(row), "Zea", *range(60)])
    with serving(data, STOOK_MAX_CHECK_SECONDS="1") as server:
        files = {"files": ("big.xlsx", (tmp_path / "big.xlsx").read_bytes())}
        detail = server.client.post("/validate?profile=mcpd", files=files).json()["detail"]
    assert detail == "The job was stopped: it took more seconds than the limit of 1 (STOOK_MAX_CHECK_SECONDS)."


def test_a_disk_that_fills_while_an_upload_is_saved_is_called_by_its_name(service, data, monkeypatch):
    def write_to_a_full_disk(*files):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    client = TestClient(create_app(service))
    monkeypatch.setattr(job_queue.shutil, "copyfileobj", write_to_a_full_disk)
    response = client.post("/validate?profile=rare", content=RECORDS)
    assert (response.status_code, response.json()["detail"]) == (507, "The server's disk is full.")
    assert list((data / "jobs").iterdir()) == []


@pytest.mark.slow
def test_anonymous_checks_keep_within_their_disk_and_old_ones_make_room(data, folder):
    token, body = account(data, "member"), RECORDS.ljust(100_000)
    with serving(data, STOOK_MAX_ANONYMOUS_BYTES="250000") as server:
        first = server.client.post("/validate?profile=rare", content=body)
        for path in ("/validate?profile=rare", "/rest/data/validate"):
            refused = server.client.post(path, files={"files": ("records.json", body)})
            assert (refused.status_code, "STOOK_MAX_ANONYMOUS_BYTES" in refused.text) == (429, True)
        assert server.client.post("/validate?profile=rare", content=body, headers=token | AT_ONCE).status_code == 202
        with accounts_database(folder, write=True) as database:
            database.execute("UPDATE jobs SET created = created - 2 * 3600")
        assert server.client.post("/validate?profile=rare", content=body, headers=AT_ONCE).status_code == 202
        assert server.get(first.headers["content-location"]).status_code == 404


def test_uploads_that_are_still_arriving_take_room_but_no_threads(data):
    def is_full():
        return server.client.post("/validate?profile=none", content=bytes(20_000)).status_code == 429

    head = b"POST /validate?profile=rare HTTP/1.1\r\nHost: hub\r\nContent-Length: 9000\r\n\r\n"
    with serving(data, STOOK_MAX_ANONYMOUS_BYTES="130000", STOOK_MAX_ANONYMOUS_CHECKS="1000") as server:
        senders = [socket.create_connection(("127.0.0.1", urlsplit(server.url).port)) for _ in range(50)]
        for sender in senders:
            sender.sendall(head + bytes(1000))
        # A byte counts twice. The probe takes room too, so if it came sooner, some senders would be refused.
        eventually(lambda: server.app.state.anonymous.arriving_bytes == 2 * 1000 * len(senders))
        eventually(is_full)
        assert server.get("/validate").status_code == 200
        for sender in senders:
            sender.close()
        eventually(lambda: not is_full())
