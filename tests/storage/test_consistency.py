import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

import stook
from support.people import account
from support.processes import run, serving
from support.samples import json_file, resource, resources, tsv_file

SOURCES = st.sampled_from(["a", "b"])


class HubAndModel(RuleBasedStateMachine):
    """The model is a list of states for each source. A state has a word for each record: its description and taxon."""

    def __init__(self):
        super().__init__()
        self.scratch = tempfile.TemporaryDirectory()
        self.hub, self.states = stook.Hub(Path(self.scratch.name, "hub")), {}

    @rule(source=SOURCES, names=st.dictionaries(st.integers(0, 5), st.sampled_from(["Avena", "Zea", ""]), min_size=1))
    def submit(self, source, names):
        records = [
            resource(number, identifier=f"{source}{number}", name=f"{source}{number}", description=name, taxon=name)
            for number, name in names.items()
        ]
        report = self.hub.ingest(json_file(Path(self.scratch.name), records), profile="rare", source=source)
        accepted = {number: name for number, name in names.items() if name}
        assert (report.status, report.counts.accepted) == ("published" if accepted else "aborted", len(accepted))
        if accepted:
            self.states.setdefault(source, []).append(accepted)

    @precondition(lambda self: self.states)
    @rule(data=st.data())
    def remove(self, data):
        source = data.draw(st.sampled_from(sorted(self.states)))
        assert self.hub.remove_source(source) == len(self.states.pop(source)[-1])

    @precondition(lambda self: any(states[1:] for states in self.states.values()))
    @rule(data=st.data())
    def roll_back(self, data):
        source = data.draw(st.sampled_from(sorted(name for name, states in self.states.items() if states[1:])))
        back = data.draw(st.integers(1, len(self.states[source]) - 1))
        published = [each.number for each in self.hub.history(source) if each.status == "published"]
        self.hub.rollback(source, to=published[back])
        self.states[source].append(self.states[source][-1 - back])

    @rule()
    def rebuild(self):
        self.hub.rebuild()

    @invariant()
    def ledger_graph_and_index_are_the_model(self):
        expected = {
            (f"{source}{number}", name) for source, states in self.states.items() for number, name in states[-1].items()
        }
        rows = self.hub.select(
            "SELECT * { ?s a stook:GeneticResource ; schema:identifier ?id ; schema:description ?name }"
        )
        assert (
            {(row["id"], row["name"]) for row in rows}
            == {(hit.key, hit.description) for hit in self.hub.search().hits}
            == expected
        )
        assert {row["name"] for row in self.hub.select("SELECT * { ?s a schema:Taxon ; schema:name ?name }")} == {
            name for _, name in expected
        }
        assert self.hub.check() == []

    def teardown(self):
        self.hub.close()
        self.scratch.cleanup()


TestAgainstAModel = pytest.mark.slow(HubAndModel.TestCase)
TestAgainstAModel.settings = settings(max_examples=6, stateful_step_count=10, phases=[Phase.generate])


@pytest.mark.slow
def test_a_backup_made_while_serving_restores_the_same_hub(hub, data, tmp_path):
    for name in ("Old", "New"):
        hub.ingest(json_file(tmp_path, resources(5, description=name)), profile="rare", source="crb")
    token, copy = account(data, "owner", "crb"), tmp_path / "copy"
    with serving(data):
        assert run("backup", tmp_path / "hub.tar", "--data", data).returncode == 0
    (tmp_path / "cut.tar").write_bytes((tmp_path / "hub.tar").read_bytes()[:20_000])
    assert [
        run("restore", tmp_path / name, "--data", copy).returncode for name in ("cut.tar", "hub.tar", "hub.tar")
    ] == [2, 0, 2]
    assert run("export", "--data", copy).stdout == run("export", "--data", data).stdout != ""
    with serving(copy) as server:
        assert server.client.post("/sources/crb/rollback", headers=token).json()["counts"]["changed"] == 5


def test_a_newer_format_is_refused(hub, data):
    hub.sources()
    with closing(sqlite3.connect(data / "ledger.sqlite")) as ledger:
        ledger.execute("PRAGMA user_version = 999")
    done = run("export", "--data", data)
    assert (done.returncode, "format version 999" in done.stderr, "upgrade Stook" in done.stderr) == (3, True, True)


def test_help_loads_no_engine():
    command = [sys.executable, "-X", "importtime", "-m", "stook_api", "--help"]
    loaded = {
        line.rpartition("|")[2].strip()
        for line in subprocess.run(command, capture_output=True, text=True).stderr.splitlines()
    }
    assert "typer" in loaded
    assert loaded.isdisjoint({"pyoxigraph", "tantivy", "shacl", "rdflib", "fastapi", "pydantic", "lark"})


@pytest.mark.slow
@pytest.mark.parametrize("write", [json_file, tsv_file])
def test_a_resubmission_reports_what_a_first_one_would(hub, tmp_path, write):
    """Faultless records are not judged twice; all else about them is."""
    hub.ingest(write(tmp_path, [*resources(4), resource(5, biotopeType="Wod")]), profile="rare", source="crb")
    file = write(tmp_path, [resource(5, biotopeType="Wod"), *resources(3), resource(1), resource(3, name="New")])
    with stook.Hub(tmp_path / "fresh") as fresh:
        again, first = (each.ingest(file, profile="rare", source="crb") for each in (hub, fresh))
        assert (list(again.findings), list(hub.export("crb"))) == (list(first.findings), list(fresh.export("crb")))
        hub.rollback("crb")
        assert hub.ingest(file, profile="rare", source="crb").counts.changed == 1
