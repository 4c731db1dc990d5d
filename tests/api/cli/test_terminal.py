"""What commands do for a person at a terminal, and not for a script."""

import io

import openpyxl
import pytest

from support import processes
from support.processes import run
from support.samples import ROOT

EVENTS = ROOT / "examples/geome/Events.csv"


class Terminal(io.TextIOWrapper):
    def isatty(self):
        return True


@pytest.fixture
def at_a_terminal(monkeypatch, tmp_path):
    monkeypatch.setattr(processes, "_stream", lambda text="", **options: Terminal(io.BytesIO(text.encode()), **options))
    (tmp_path / "here").mkdir()
    return lambda *arguments, answer="": run(*arguments, stdin=f"{answer}\n", cwd=tmp_path / "here")


@pytest.mark.slow
def test_a_workbook_goes_to_a_new_file(at_a_terminal, demo_data, tmp_path):
    arguments = "export", "--source", "example-crb", "--format", "xlsx", "--data", demo_data
    first, second = at_a_terminal(*arguments), at_a_terminal(*arguments)

    assert (first.returncode, first.stdout, first.stderr) == (0, "", "Wrote example-crb.xlsx\n")
    assert openpyxl.load_workbook(tmp_path / "here/example-crb.xlsx").worksheets[0].max_row == 7
    assert (second.returncode, second.stdout) == (2, "")
    assert "File exists; end the command with >" in second.stderr


@pytest.mark.slow
def test_an_upload_asks_before_it_makes_a_public_expedition(at_a_terminal, tmp_path):
    def upload(project, expedition, *flags):
        arguments = "--profile", "geome", "--project", project, "--expedition", expedition, *flags
        return at_a_terminal("ingest", EVENTS, *arguments, answer="n")

    assert "There is no project reef." in upload("reef", "trip").stderr
    assert not (tmp_path / "here/stook-data").exists()
    assert "Published as reef.trip" in upload("reef", "trip", "--private").stdout
    assert "Published as reef.trip" in upload("reef", "trip").stdout
    assert "There is no project raef." in upload("raef", "trip").stderr
    slip = upload("reef", "tirp")
    assert (slip.returncode, "reef has no expedition tirp." in slip.stderr) == (3, True)
