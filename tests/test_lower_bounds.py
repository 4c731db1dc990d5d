"""Stook with the oldest release of each dependency that pyproject.toml allows."""

import re
import subprocess
import sys
import tomllib

import pytest

from support.people import PASSWORD, logged_in
from support.processes import serving_process
from support.samples import ROOT
from support.tour import Installation, change_and_undo, submit

PAGES = ["/", "/search?q=causses", "/sparql", "/sources/example-crb", "/profiles", "/profiles/rare", "/docs", "/login"]
OTHER_ROUTES = [
    "/openapi.json",
    "/metrics",
    "/oai?verb=ListRecords&metadataPrefix=oai_dc",
    "/rest/projects/1/config",
    "/rest/records/Sample/json?q=poaceae",
    "/search?format=csv",
]


def test_every_dependency_has_a_lower_bound():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    needed = project["dependencies"] + project["optional-dependencies"]["dask"]
    assert [each for each in needed if not re.match(r"[\w\[\]-]+>=\d", each)] == []


@pytest.fixture
def oldest(tmp_path):
    tools, python = tmp_path / "tools", tmp_path / "venv/bin/python"
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", "--target", tools, "uv"], check=True)
    uv = [tools / "bin/uv", "--quiet"]
    subprocess.run([*uv, "venv", "--python", sys.executable, tmp_path / "venv"], check=True)
    install = [*uv, "pip", "install", "--python", python]
    subprocess.run([*install, "--resolution=lowest-direct", "--requirements", ROOT / "pyproject.toml"], check=True)
    subprocess.run([*install, "--no-deps", ROOT], check=True)
    return Installation(str(python), tmp_path, {"PYTHONPATH": "", "PYTHONDONTWRITEBYTECODE": ""})


@pytest.mark.slow
def test_the_commands_and_the_server_work_with_the_oldest_dependencies(oldest):
    assert "ingest" in oldest.stook("--help")
    assert "--profile" in oldest.stook("ingest", "--help")
    oldest.stook("ingest", "--no-such-option", statuses=(2,))
    with serving_process(
        oldest.data, command=[*oldest.command, "demo"], cwd=oldest.folder, **oldest.environment
    ) as server:
        assert submit(oldest, server) == "published"
        (row,) = server.select('SELECT ?r { GRAPH ?g { ?r schema:identifier "EX 101" } } LIMIT 1')
        person = logged_in(server, "steward")
        for path in [*PAGES, row["r"], "/account", "/admin", "/sources/example-crb/submissions"]:
            page = person.get(path, headers={"Accept": "text/html"})
            assert (path, page.status_code, "</html>" in page.text) == (path, 200, True)
        assert [path for path in OTHER_ROUTES if server.get(path).status_code != 200] == []
        client = dict(line.split("=") for line in oldest.stook("client", "add", "Tool", "--redirect-uri=app:/").split())
        form = client | {"grant_type": "password", "username": "steward", "password": PASSWORD}
        assert server.client.post("/oauth/token", data=form).json()["scope"] == "account"
        assert "Traceback" not in server.log.read_text()
    oldest.stook("template", "rare", "--output=empty.xlsx")
    assert "0 records" in oldest.stook("validate", "empty.xlsx", "--profile=rare", statuses=(0, 3))
    check = ["validate", ROOT / "examples/rare/resources.tsv", "--profile=rare"]
    assert oldest.stook(*check, "--engine=pyshacl", statuses=(1,)) == oldest.stook(*check, statuses=(1,))
    oldest.stook(*check, "--format=xlsx", "--output=report.xlsx", statuses=(1,))
    change_and_undo(oldest)
