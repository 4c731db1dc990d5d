import json
import os
import re
import shutil
import subprocess
import sys
import tarfile
import zipfile

import pytest

from scripts import assets
from support.processes import serving_process
from support.samples import ROOT

pytestmark = pytest.mark.slow

EDITOR_FILES = {f"stook_api/static/vendor/{name}" for name in ("yasgui.min.js", "yasgui.min.css", "LICENSES.txt")}
needs_editor = pytest.mark.skipif(not assets.has_editor(assets.VENDOR), reason="`make assets` has not fetched YASGUI")


def built(source, target, folder, **environment):
    """The file, and what the build said."""
    command = [sys.executable, "-m", "build", "--no-isolation", f"--{target}", "--outdir", folder]
    done = subprocess.run(command, cwd=source, env=os.environ | environment, check=True, capture_output=True, text=True)
    return next(folder.iterdir()), done.stdout + done.stderr


def editor_in(wheel):
    return {name for name in zipfile.ZipFile(wheel).namelist() if "/vendor/" in name}


@pytest.fixture(scope="module")
def unpacked_sdist(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sdist")
    with tarfile.open(built(ROOT, "sdist", folder / "dist")[0]) as archive:
        archive.extractall(folder, filter="data")
    return next(folder.glob("stook-*"))


@pytest.fixture(scope="module")
def wheel(unpacked_sdist, tmp_path_factory):
    """Built from the sdist, where there is no npm."""
    return built(unpacked_sdist, "wheel", tmp_path_factory.mktemp("wheel"), PATH="")[0]


@pytest.fixture(scope="module")
def fresh_clone(unpacked_sdist, tmp_path_factory):
    clone = tmp_path_factory.mktemp("clone") / "stook"
    return shutil.copytree(unpacked_sdist, clone, ignore=shutil.ignore_patterns("vendor", "tests"))


def test_the_demo_runs_from_a_wheel_outside_the_checkout(wheel, tmp_path):
    target = tmp_path / "installed"
    install = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", target]
    subprocess.run([*install, wheel], check=True, capture_output=True)

    start = "import stook.model.bundled as b, stook_api.cli as c; print(b.SHAPES, c.__file__, flush=True); c.main()"
    command = [sys.executable, "-c", start]
    with serving_process(tmp_path / "hub", command=[*command, "demo"], cwd=tmp_path, PYTHONPATH=str(target)) as server:
        assert server.log.read_text().startswith(f"{target}/stook/data/shapes {target}/stook_api")
        assert "Did you mean Wood?" in server.log.read_text()
        (row,) = server.select('SELECT ?r { ?r schema:identifier "EX 101" }')
        assert server.get(row["r"]).json()["name"] == "Barbu des Causses"
        assert ("yasgui.min.js" in server.get("/sparql", accept="text/html").text) == bool(editor_in(wheel))
    environment = os.environ | {"PYTHONPATH": str(target)}
    subprocess.run([*command, "examples", "mine"], cwd=tmp_path, env=environment, check=True, capture_output=True)
    assert subprocess.run(["diff", "--recursive", tmp_path / "mine", ROOT / "examples"]).returncode == 0


@needs_editor
def test_the_editor_travels_with_its_licences_from_the_sdist_to_the_wheel(wheel):
    assert editor_in(wheel) == EDITOR_FILES
    licences = zipfile.ZipFile(wheel).read("stook_api/static/vendor/LICENSES.txt").decode()
    source_map = json.loads((ROOT / "node_modules/@zazuko/yasgui/build/yasgui.min.js.map").read_text())
    bundled = set(re.findall(r"node_modules/((?:@[^/]+/)?[^/]+)/", " ".join(source_map["sources"])))
    assert {"codemirror", "dompurify"} <= bundled <= set(re.findall(r"^==== (\S+) ====$", licences, re.MULTILINE))
    assert "Marijn Haverbeke" in licences


def test_without_npm_the_build_goes_on_and_says_so(fresh_clone, tmp_path):
    wheel, said = built(fresh_clone, "wheel", tmp_path, PATH="")
    assert editor_in(wheel) == set()
    assert "without the SPARQL editor, as npm is not installed" in said


@pytest.mark.skipif(not shutil.which("npm"), reason="npm is not installed")
def test_without_a_network_the_build_goes_on_and_says_so(fresh_clone, tmp_path):
    offline = {"npm_config_offline": "true", "npm_config_cache": str(tmp_path / "empty-cache")}
    wheel, said = built(fresh_clone, "wheel", tmp_path / "dist", **offline)
    assert editor_in(wheel) == set()
    assert "without the SPARQL editor, as npm could not fetch it" in said


@needs_editor
def test_with_npm_the_editor_is_fetched_and_the_source_is_left_alone(fresh_clone, tmp_path):
    wheel, _ = built(fresh_clone, "wheel", tmp_path, npm_config_prefer_offline="true")
    assert editor_in(wheel) == EDITOR_FILES
    assert [*fresh_clone.rglob("vendor"), *fresh_clone.rglob("node_modules")] == []
