"""The manual is run, and must mention all that there is."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from contextlib import ExitStack
from dataclasses import fields
from pathlib import Path

import pytest

import stook
from stook.model.limits import Limits, variable
from stook.model.settings import Settings
from stook.profile.normalise import registry
from stook.profile.spec import FieldSpec, Spec
from support import oai
from support.face import commands
from support.hosts import hosting
from support.processes import serving
from support.samples import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(sh|console|python)\n(.*?)^```", re.S | re.M)
DESCRIPTOR = '{"schema:identifier": "VIB", "schema:name": "Invented", "brapi:endpointUrl": "%s/brapi/v1/", "@context": {"schema": "http://schema.org/", "brapi": "https://brapi.org/"}, "@type": "schema:DataCatalog"}'  # noqa: E501


def text(*names):
    return "".join((ROOT / "docs" / f"{name}.md").read_text() for name in names)


def unmentioned(names, page):
    return sorted(name for name in names if not re.search(rf"`{re.escape(name)}[` ]", page))


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if BLOCK.search(page.read_text())], ids=lambda page: page.stem)
def test_the_examples_run(page, demo_data, demo_server, tmp_path):
    """In a folder with the examples and a hub that holds them. Hosts in the text are replaced by stand-ins."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    if page.stem not in ("python", "README"):
        shutil.copytree(demo_data, tmp_path / "stook-data")
    with zipfile.ZipFile(tmp_path / "export_c.zip", "w") as archive:
        archive.writestr("export.csv", "INSTCODE,FULL_NAME\nNLD999,Example Genebank\n")
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    with ExitStack() as stack:
        host = stack.enter_context(
            hosting(
                oai.repository(
                    {"": oai.page(oai.record("one"))},
                    ListSets=oai.reply("<ListSets><set><setSpec>books</setSpec></set></ListSets>"),
                )
            )
        )
        (tmp_path / "VIB.json").write_text(DESCRIPTOR % host.url)
        for kind, block in BLOCK.findall(page.read_text()):
            block = re.sub(r"https://(press|breeding)\.example\.org", host.url, block)
            if kind == "python":
                subprocess.run([sys.executable, "-c", block], cwd=tmp_path, check=True, capture_output=True)
                continue
            for command, shown in steps(kind, block):
                if command.startswith("stook serve"):
                    data = tmp_path / (command.partition("--data ")[2] or "stook-data")
                    assert stack.enter_context(serving(data)).get("/health").status_code == 200
                    continue
                command = command.replace("http://127.0.0.1:8000", demo_server.url)
                done = subprocess.run(
                    ["bash", "-c", command], cwd=tmp_path, env=environment, capture_output=True, text=True
                )
                may_reject = command.startswith(("stook validate", "stook ingest"))
                assert done.returncode in (0, may_reject), (command, done.stderr)
                assert "Traceback" not in done.stderr
                assert shown is None or done.stdout.strip() == shown.strip()


def steps(kind, block):
    """Each command with the output shown for it. `make` and `pip` are what runs these tests, and are left out."""
    if kind == "console":
        return [step.split("\n", 1) for step in re.split(r"^\$ ", block, flags=re.M)[1:]]
    return [(line, None) for line in re.split(r"\n(?! )", block.strip()) if not line.startswith(("make", "pip"))]


def test_links_lead_somewhere():
    for page in [*PAGES, ROOT / "CONTRIBUTING.md"]:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), (page.name, target)
    assert [page.name for page in PAGES[1:] if str(page.relative_to(ROOT)) not in PAGES[0].read_text()] == []


def test_every_command_is_documented():
    manual = "".join(page.read_text() for page in PAGES)
    assert [name for name in commands() if not re.search(rf"{name}\b", manual)] == []
    assert [name for name in commands() if " ".join(name.split()[:2]) not in text("commands")] == []


def test_every_setting_is_documented_with_its_default():
    page = text("settings")
    assert unmentioned([variable(each.name) for kind in (Limits, Settings) for each in fields(kind)], page) == []
    for each in fields(Limits):
        number, unit = re.search(rf"`{variable(each.name)}` \| ([\d,]+) ?([MG]?)", page).groups()
        assert int(number.replace(",", "")) << {"": 0, "M": 20, "G": 30}[unit] == each.default, each.name


def test_every_refusal_of_a_query_is_documented():
    paths = [*(ROOT / "graph/stook").rglob("*.py"), *(ROOT / "api").rglob("*.py")]
    found = {code for path in paths for code in re.findall(r'QueryError\(\s*"([a-z-]+)"', path.read_text())}
    assert {"bad-query", "timeout"} <= found
    assert unmentioned(found, text("sparql")) == []


def test_all_that_a_profile_may_say_is_documented():
    names = [*Spec.model_fields, *FieldSpec.model_fields, *registry.NORMALISERS, *registry.DERIVERS]
    assert unmentioned(names, text("profiles")) == []


def test_the_python_face_is_documented():
    methods = [name for kind in (stook.Hub, stook.Geome) for name in vars(kind) if name[0] != "_"]
    assert unmentioned(set(methods) - {"close"}, text("python")) == []
    assert unmentioned(stook.__all__, text("compatibility")) == []
