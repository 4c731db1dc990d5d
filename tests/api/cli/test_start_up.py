import subprocess
import sys

from support.samples import json_file, resources

NEEDED_ELSEWHERE = {"httpx", "tenacity", "xlsxwriter", "openpyxl", "pyshacl", "rdflib", "jinja2", "lark", "fastapi"}


def test_an_ingest_runs_without_the_libraries_that_only_other_commands_need(tmp_path):
    options = ["--profile=rare", "--source=oats", f"--data={tmp_path / 'hub'}"]
    command = [sys.executable, "-X", "importtime", "-m", "stook_api", "ingest", json_file(tmp_path, resources(2))]
    done = subprocess.run([*command, *options], capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}

    assert "pyoxigraph" in loaded
    assert not loaded & NEEDED_ELSEWHERE
