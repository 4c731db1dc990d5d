import hashlib
import json
import os
import threading

import pytest
from pyftpdlib.authorizers import DummyAuthorizer
from pyftpdlib.handlers import FTPHandler
from pyftpdlib.ioloop import IOLoop
from pyftpdlib.servers import FTPServer

from support.processes import eventually, run, serving
from support.samples import ROOT, json_file, resource, values


def content(*numbers):
    return json.dumps([resource(number) for number in numbers])


def web_folder(files, validator="ETag", conditional=True):
    def answer(asked):
        name = asked.path.removeprefix("/data/")
        if asked.path.rstrip("/") == "/data":
            links = ["../", "?C=M", "README.txt", "old/", "/other/x.json", *files]
            return 200, "".join(f'<a href="{link}">x</a>' for link in links), {"Content-Type": "text/html"}
        if not isinstance(files.get(name), str):
            return files.get(name, (404, ""))
        digest = hashlib.sha256(files[name].encode()).hexdigest()
        stamp = {"ETag": f'"{digest}"', "Last-Modified": f"Mon, 01 Jan {int(digest[:3], 16) + 2000} 00:00:00 GMT"}
        if conditional and stamp.get(validator) in asked.headers.values():
            return 304, ""
        answer.sent.append(name)
        return 200, files[name], {validator: stamp[validator]} if validator else {}

    answer.sent = []
    return answer


def identifiers(hub):
    return "".join(value[-1] for value in values(hub, "schema:identifier"))


@pytest.mark.slow
@pytest.mark.parametrize("validator", ["ETag", "Last-Modified", None])
def test_a_web_folder_is_fetched_only_where_it_has_changed(validator, hub, host):
    files = {"a.json": content(1), "b.json": content(2)}
    host.answer = web_folder(files, validator)
    hub.add_source("s", profile="rare", url=f"{host.url}/data")
    assert (hub.harvest("s").counts.added, host.answer.sent) == (2, ["a.json", "b.json"])

    assert [finding.code for finding in hub.harvest("s").findings] == ["file-skipped", "nothing-new"]
    files["b.json"] = content(3)
    assert (hub.harvest("s").counts.unchanged, identifiers(hub)) == (1, "13")
    assert host.answer.sent[2:] == (["b.json"] if validator else ["a.json", "b.json"] * 2)
    del files["a.json"]
    assert (hub.harvest("s").counts.removed, identifiers(hub)) == (1, "3")


def test_one_file_is_not_submitted_again_by_a_server_that_ignores_conditions(hub, host):
    host.answer = web_folder({"a.json": content(1)}, conditional=False)
    hub.add_source("s", profile="rare", url=f"{host.url}/data/a.json")
    assert [hub.harvest("s").counts.read for _ in range(2)] == [1, 0]


@pytest.mark.slow
@pytest.mark.parametrize("failure", [(404, ""), (200, content(4)[:-5], {"Content-Length": 9999})])
def test_a_file_that_cannot_be_fetched_changes_nothing(failure, hub, host):
    files = {"a.json": content(1), "b.json": content(2)}
    host.answer = web_folder(files)
    hub.add_source("s", profile="rare", url=f"{host.url}/data/")
    hub.harvest("s")
    files |= {"a.json": content(3), "b.json": failure}
    assert (hub.harvest("s").status, identifiers(hub)) == ("aborted", "12")

    files["b.json"] = content(2)
    assert (hub.harvest("s").status, identifiers(hub)) == ("published", "23")


def test_static_brapi_files_are_found_without_an_index(hub, host):
    files = {f"/files/{path.name}": path.read_text() for path in (ROOT / "examples/brapi").iterdir()}
    host.answer = lambda asked: files.get(asked.path, (404, ""))
    hub.add_source("s", profile="brapi", url=f"{host.url}/files/", kind="folder")
    assert (hub.harvest("s").counts.added, len(values(hub, "schema:about"))) == (7, 2)


@pytest.fixture
def ftp(tmp_path):
    class Handler(FTPHandler):
        authorizer, sent, dies, listed = DummyAuthorizer(), [], False, None

        def ftp_NLST(self, path):  # noqa: N802
            return self.push_dtp_data(self.listed) if self.listed else super().ftp_NLST(path)

        def ftp_RETR(self, file):  # noqa: N802
            self.sent.append(file.rpartition("/")[2])
            if self.dies and file.endswith("b.json"):
                return self.push_dtp_data(b"[]")
            return super().ftp_RETR(file)

    (tmp_path / "pub").mkdir()
    Handler.authorizer.add_anonymous(str(tmp_path))
    server, stop = FTPServer(("127.0.0.1", 0), Handler, IOLoop()), threading.Event()

    def serve():
        while not stop.is_set():
            server.ioloop.loop(0.01, blocking=False)

    thread = threading.Thread(target=serve)
    thread.start()
    Handler.url = f"ftp://127.0.0.1:{server.address[1]}/pub/"
    yield Handler
    stop.set()
    thread.join()
    server.close_all()


@pytest.mark.slow
def test_an_ftp_folder_is_fetched_only_where_it_has_changed_and_never_in_part(ftp, hub, tmp_path):
    def put(name, number):
        os.utime(json_file(tmp_path / "pub", [resource(number)], name), (0, number * 1000))

    put("a.json", 1)
    put("b.json", 2)
    hub.add_source("s", profile="rare", url=ftp.url)
    assert ([hub.harvest("s").counts.read for _ in range(2)], ftp.sent) == ([2, 0], ["a.json", "b.json"])
    put("b.json", 3)
    assert (hub.harvest("s").status, identifiers(hub), ftp.sent[2:]) == ("published", "13", ["b.json"])

    put("a.json", 4)
    put("b.json", 5)
    ftp.dies = True
    assert (hub.harvest("s").status, identifiers(hub)) == ("aborted", "13")


@pytest.mark.slow
@pytest.mark.parametrize("listed", [b"a.json\r\n", b"a.json\r\nb.js"])
def test_a_file_missing_from_an_ftp_listing_is_removed_only_once_it_is_gone(listed, ftp, hub, tmp_path):
    json_file(tmp_path / "pub", [resource(1)], "a.json")
    json_file(tmp_path / "pub", [resource(2)], "b.json")
    hub.add_source("s", profile="rare", url=ftp.url)
    hub.harvest("s")
    ftp.listed = listed
    assert (hub.harvest("s").status, identifiers(hub)) == ("aborted", "12")

    (tmp_path / "pub/b.json").unlink()
    assert (hub.harvest("s").status, identifiers(hub)) == ("published", "1")


def test_due_harvests_run_from_cron_and_one_failure_holds_up_no_other(hub, host, data):
    host.answer = web_folder({"a.json": content(1)})
    for name, file, every in (("bad", "none.json", "7d"), ("good", "a.json", "7d"), ("manual", "a.json", None)):
        hub.add_source(name, profile="rare", url=f"{host.url}/data/{file}", every=every)
    result = run("harvest", "--due", "--data", data)

    assert (result.returncode, [source.harvest.state for source in hub.sources()]) == (3, ["failed", "ok", "new"])
    assert "HTTP 404" in result.stdout
    assert hub.harvest_due() == []


@pytest.mark.slow
def test_the_server_runs_due_harvests_and_takes_them_up_after_a_restart(hub, host, data):
    release, files = threading.Event(), {"/slow.json": content(1), "/quick.json": content(2)}
    host.answer = lambda asked: (asked.path == "/quick.json" or release.wait(60)) and files[asked.path]
    hub.add_source("slow", profile="rare", url=f"{host.url}/slow.json", every="1d")
    hub.add_source("quick", profile="rare", url=f"{host.url}/quick.json", every="1s")

    with serving(data) as server:
        eventually(lambda: server.get("/documents/quick/EX%202").is_success)
        files["/quick.json"] = content(3)
        eventually(lambda: server.get("/documents/quick/EX%203").is_success)
        assert hub.sources()[1].harvest.state == "running"
    assert hub.sources()[1].harvest.state == "new"
    release.set()
    with serving(data) as server:
        eventually(lambda: server.get("/documents/slow/EX%201").is_success)
