"""A walk through the product by its command and its server, for an installation other than the tests' own."""

import json
import os
import shutil
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

from support.people import PASSWORD
from support.processes import eventually
from support.samples import ROOT, resources

GEOME = ["--profile=geome", "--project=crops", "--expedition=causses"]


@dataclass
class Installation:
    python: str
    folder: Path
    environment: dict = field(default_factory=dict)

    @property
    def command(self):
        return [self.python, "-m", "stook_api"]

    @property
    def data(self):
        return self.folder / "stook-data"

    def stook(self, *arguments, statuses=(0,), stdin=""):
        done = subprocess.run(
            [*self.command, *map(str, arguments)],
            cwd=self.folder,
            env=os.environ | self.environment,
            input=stdin,
            capture_output=True,
            text=True,
        )
        assert done.returncode in statuses and "Traceback" not in done.stderr, (arguments, done.stdout, done.stderr)
        return done.stdout


def submit(installation, server):
    """Makes the administrator `steward`, who hands in a file over HTTP. Returns the status of its report."""
    installation.stook("account", "add", "steward", "--admin", stdin=PASSWORD)
    headers = {"Authorization": f"Bearer {installation.stook('token', 'add', 'steward').strip()}"}
    job = server.client.post(
        "/sources/new/submissions",
        data={"profile": "rare"},
        files={"files": ("resources.json", json.dumps(resources(3)))},
        headers=headers | {"Prefer": "respond-async"},
    )
    address = job.headers["location"]
    report = eventually(lambda: server.client.get(address, headers=headers).json().get("report"), 120)
    return server.client.get(report, headers=headers).json()["status"]


def change_and_undo(installation):
    """Changes, rolls back and removes sources of a hub that holds the examples."""
    stook, folder = installation.stook, installation.folder
    lines = (ROOT / "examples/rare/resources.tsv").read_text().splitlines(keepends=True)
    (folder / "fewer.tsv").write_text("".join(lines[:2]))
    before = sorted(stook("export", "--source=example-crb").splitlines())
    stook("ingest", "fewer.tsv", "--profile=rare", "--source=example-crb")
    assert "removed" in stook("diff", "example-crb")
    stook("rollback", "example-crb")
    assert _records(stook("export", "--source=example-crb").splitlines()) == _records(before)

    geome = shutil.copytree(ROOT / "examples/geome", folder / "geome")
    stook("ingest", *sorted(geome.iterdir()), *GEOME, statuses=(0, 1))
    tissues = (geome / "Tissues.csv").read_text().splitlines(keepends=True)
    (geome / "Tissues.csv").write_text("".join(tissues[:2]))
    stook("ingest", geome / "Tissues.csv", "--reload", *GEOME)
    found = json.loads(stook("records", "Tissue", "_expeditions_:causses and poaceae _select_:[Sample,Event]"))
    assert [len(found[entity]) for entity in ("Tissue", "Sample", "Event")] == [1, 1, 1]
    stook("expedition", "add", "crops", "causses", "--private")
    stook("expedition", "remove", "crops", "causses")

    stook("source", "remove", "NLD")
    assert "Blauwe Muur" not in stook("query", "SELECT ?name { ?record schema:name ?name }")
    stook("backup", "backup.tar")
    stook("check")


def _records(quads):
    return {quad for quad in quads if "/documents/" in quad.partition(" ")[0]}
