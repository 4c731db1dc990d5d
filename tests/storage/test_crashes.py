"""After each fault the hub holds the whole old state or the whole new one, and takes the next submission."""

import os
import random
import resource
import subprocess
import sys
import threading
import time

import psutil
import pytest

import stook
from support.processes import STOOK, eventually, run, serving, serving_process
from support.samples import json_file, resources

KILLS = int(os.environ.get("STOOK_TEST_KILLS", 12))
NAMES = "SELECT ?name (COUNT(*) AS ?n) { ?s a stook:GeneticResource ; schema:description ?name } GROUP BY ?name"
# It says when it is ready, so that every moment falls within the submission and none within Python's start.
SUBMIT = """
import sys, stook
hub = stook.Hub(sys.argv[1])
hub.validate(sys.argv[2], profile="rare")
print(flush=True)
hub.ingest(sys.argv[2], profile="rare", source="crb")
"""


def version(folder, name, count=300):
    return json_file(folder, resources(count, description=name))


def whole_state(hub):
    (row,) = hub.select(NAMES)
    assert hub.check() == []
    assert hub.search(row["name"]).total == hub.sources()[0].records == int(row["n"])
    assert hub.document("crb", "EX 0")["description"] == row["name"]
    return row["name"]


@pytest.mark.slow
def test_a_submission_killed_at_any_moment(hub, data, tmp_path):
    def submit(name, count, seconds):
        with subprocess.Popen(
            [sys.executable, "-c", SUBMIT, data, version(tmp_path, name, count)], stdout=subprocess.PIPE
        ) as process:
            process.stdout.readline()
            start = time.monotonic()
            try:
                assert process.wait(seconds) == 0
            except subprocess.TimeoutExpired:
                process.kill()
            return time.monotonic() - start

    chance, usual, held, outcomes = random.Random(7), submit("first", 300, 60), "first", set()
    for number in range(KILLS):
        # A change of size makes a generation from nothing; the others change a copy.
        submit(f"v{number}", chance.choice([300, 300, 160]), usual * (number + chance.random()) / KILLS)
        state = whole_state(hub)
        assert state in (held, f"v{number}")
        outcomes.add(state == held)
        held = state
    hub.ingest(version(tmp_path, "last"), profile="rare", source="crb")
    assert (whole_state(hub), True in outcomes) == ("last", True)
    assert len(list((data / "generations").iterdir())) == 1


@pytest.mark.slow
@pytest.mark.parametrize("kibibytes", [1, 40, 200, 500])
def test_no_file_may_grow_past_a_size(hub, data, tmp_path, monkeypatch, kibibytes):
    # The limit would also cut short Python's bytecode, for all later runs, and coverage's file.
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    monkeypatch.delenv("COVERAGE_PROCESS_CONFIG", raising=False)
    hub.ingest(version(tmp_path, "old", 100), profile="rare", source="crb")
    command = [*STOOK, "ingest", version(tmp_path, "new", 1500), "--profile=rare", "--source=crb", f"--data={data}"]
    done = subprocess.run(
        command,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (kibibytes * 1024,) * 2),
    )
    assert (done.returncode, "Traceback" in done.stderr, whole_state(hub)) == (3, False, "old")
    hub.ingest(version(tmp_path, "next"), profile="rare", source="crb")
    assert whole_state(hub) == "next"


@pytest.mark.slow
def test_a_disk_that_fills_up(tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=40m", "tmpfs", disk], capture_output=True).returncode:
        pytest.skip("a small file system cannot be mounted here")
    try:
        with stook.Hub(disk / "hub") as hub:
            hub.ingest(version(tmp_path, "old", 100), profile="rare", source="crb")
            for free in (0, 500, 1500, 2500):
                (disk / "ballast").write_bytes(bytes(psutil.disk_usage(str(disk)).free - free * 1024))
                done = run(
                    "ingest", version(tmp_path, "new", 1500), "--profile=rare", "--source=crb", "--data", disk / "hub"
                )
                (disk / "ballast").unlink()
                assert (done.returncode, "Traceback" in done.stderr, whole_state(hub)) == (3, False, "old")
            hub.ingest(version(tmp_path, "next"), profile="rare", source="crb")
            assert whole_state(hub) == "next"
    finally:
        subprocess.run(["umount", "--lazy", disk], check=True)


@pytest.mark.slow
def test_a_query_worker_that_is_killed_is_replaced(hub, data, tmp_path):
    hub.ingest(version(tmp_path, "old"), profile="rare", source="crb")
    with serving_process(data) as server:
        server.select("SELECT * { ?s a schema:Taxon }")
        (worker,) = psutil.Process(server.process.pid).children()
        threading.Timer(0.5, worker.kill).start()
        endless = server.get("/sparql", query="SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }")
        assert endless.json()["code"] == "worker-died"
        assert server.select(NAMES) == [{"name": "old", "n": "300"}]


@pytest.mark.slow
@pytest.mark.parametrize("pattern", ["graph/*.sst", "index/*.idx", "manifest.json"])
def test_a_damaged_generation_is_detected_and_rebuilt(hub, data, tmp_path, pattern):
    hub.ingest(version(tmp_path, "old"), profile="rare", source="crb")
    next(data.glob(f"generations/*/{pattern}")).write_bytes(b"torn")
    assert run("check", "--data", data).returncode == 1
    with serving(data):
        eventually(lambda: not hub.check())
    assert whole_state(hub) == "old"


@pytest.mark.slow
def test_a_store_that_rots_in_place_is_rebuilt_once_a_query_fails(hub, data, tmp_path):
    hub.ingest(version(tmp_path, "old"), profile="rare", source="crb")
    for path in data.glob("generations/*/graph/*.sst"):
        path.write_bytes(bytes(200) + path.read_bytes()[200:])
    assert hub.check() != []
    with serving(data) as server:
        eventually(lambda: server.get("/sparql", query="SELECT * { ?s ?p ?o }").status_code == 200)
    assert whole_state(hub) == "old"
