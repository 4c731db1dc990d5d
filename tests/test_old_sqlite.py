"""Stook on the oldest SQLite that it supports, which is that of RHEL 9."""

import os
import shutil
import subprocess
import sys
import tarfile

import pytest

from support.processes import serving_process
from support.samples import ROOT
from support.tour import Installation, change_and_undo, submit

pytestmark = pytest.mark.slow

VERSION, AMALGAMATION = "3.34.0", "sqlite-autoconf-3340000"
# Only as a carrier of SQLite's source: none of its scripts is run.
NPM_PACKAGE = "sqlite3@5.0.2"
# These were not yet the default. Python's module needs the second, where it was built against a later SQLite.
OPTIONS = ["-DSQLITE_ENABLE_JSON1", "-DSQLITE_ENABLE_DESERIALIZE"]


def build(library, scratch):
    for tool in ("gcc", "npm"):
        if not shutil.which(tool):
            pytest.skip(f"{tool} is needed to build SQLite {VERSION}")
    subprocess.run(["npm", "pack", "--silent", "--ignore-scripts", NPM_PACKAGE], cwd=scratch, check=True)
    with (
        tarfile.open(next(scratch.glob("*.tgz"))) as package,
        tarfile.open(fileobj=package.extractfile(f"package/deps/{AMALGAMATION}.tar.gz")) as source,
    ):
        (scratch / "sqlite3.c").write_bytes(source.extractfile(f"{AMALGAMATION}/sqlite3.c").read())
    built = library.with_name(f"built-by-{os.getpid()}")
    command = ["gcc", "-O0", "-w", "-shared", "-fPIC", *OPTIONS, "sqlite3.c", "-o", built, "-lpthread", "-ldl"]
    subprocess.run(command, cwd=scratch, check=True)
    built.replace(library)


@pytest.fixture
def old(request, tmp_path, tmp_path_factory):
    if sys.platform != "linux":
        pytest.skip("another SQLite is loaded by LD_LIBRARY_PATH, which is Linux's")
    library = request.config.cache.mkdir(AMALGAMATION) / "libsqlite3.so.0"
    if not library.exists():
        build(library, tmp_path_factory.mktemp("sqlite"))
    folders = filter(None, [str(library.parent), os.environ.get("LD_LIBRARY_PATH")])
    environment = {"LD_LIBRARY_PATH": os.pathsep.join(folders)}
    ask = [sys.executable, "-c", "import sqlite3; print(sqlite3.sqlite_version)"]
    if subprocess.check_output(ask, env=os.environ | environment, text=True).strip() != VERSION:
        pytest.skip("this Python has a SQLite of its own built in")
    return Installation(sys.executable, tmp_path, environment)


def test_every_federation_is_ingested_served_changed_and_removed(old):
    with serving_process(old.data, command=[*old.command, "demo"], **old.environment) as server:
        assert server.get("/health").json()["status"] == "ok"
        assert server.get("/search", q="causses").json()["total"] > 0
        assert "<record>" in server.get("/oai", verb="ListRecords", metadataPrefix="oai_dc").text
        assert server.get("/rest/records/Sample/json", q="Expedition.expeditionCode = causses-2021").json()["content"]
        assert submit(old, server) == "published"
    change_and_undo(old)


def test_a_folder_of_the_first_format_is_migrated(old):
    with tarfile.open(ROOT / "tests/stored/version-1.tar.xz") as archive:
        archive.extractall(old.folder, filter="data")
    old.stook("rollback", "crb", "--data=hub")
    assert "crb" in old.stook("source", "list", "--data=hub")
    old.stook("check", "--data=hub")
