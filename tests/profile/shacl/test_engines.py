import subprocess
import sys

import pytest

from benchmarks.generate import rare_rows, write_tsv
from stook.profile.shacl import engines
from support.processes import run
from support.samples import ROOT, tally, validate


@pytest.mark.slow
def test_both_engines_agree_on_generated_records(tmp_path):
    table = write_tsv(tmp_path / "rare.tsv", rare_rows(150, faulty=0.5))
    fast, reference = (validate(table, profile="rare", engine=engine) for engine in ("shacl", "pyshacl"))

    assert fast.as_dict() == reference.as_dict()
    assert len({(finding.code, finding.field) for finding in fast.findings}) == 8


def test_pyshacl_takes_over_where_shacl_is_absent(monkeypatch):
    monkeypatch.setattr(engines.importlib.util, "find_spec", lambda name: None)
    assert engines.available(None) == "pyshacl"


@pytest.mark.slow
@pytest.mark.parametrize("shapes", sorted(ROOT.glob("shapes/*.ttl")), ids=lambda path: path.name)
def test_pyshacl_alone_finds_no_violation_in_an_export(shapes, demo_hub, tmp_path):
    graph = tmp_path / "hub.ttl"
    graph.write_bytes(b"".join(demo_hub.export(format="turtle")))
    command = [sys.executable, "-m", "pyshacl", "--allow-warnings", "-s", shapes, graph]
    assert subprocess.run(command, capture_output=True).returncode == 0

    graph.write_text(graph.read_text().replace("schema:isPartOf", "schema:about"))
    assert subprocess.run(command, capture_output=True).returncode == 1


@pytest.mark.parametrize("schema", ["http://schema.org/", "https://schema.org/"])
def test_an_rdf_file_is_checked_against_the_shapes(schema, demo_data, tmp_path):
    graph = tmp_path / "crb.ttl"
    turtle = run("export", "--source=example-crb", "--format=turtle", "--data", demo_data).stdout
    graph.write_text(turtle.replace("http://schema.org/", schema))
    assert tally(validate(graph, profile="rare")) == ("validated", 6, 6, 0)

    graph.write_text(graph.read_text().replace('"Plantae"', '"Plants"', 1))
    report = validate(graph, profile="rare")
    assert tally(report) == ("validated", 6, 5, 1)
    assert [(f.code, f.value, f.suggestion) for f in report.findings] == [("not-in-vocabulary", "Plants", "Plantae")]


@pytest.mark.parametrize(("text", "code"), [("<a> <b> .", "broken-rdf"), ("<a> <b> <c> .", "no-records")])
def test_rdf_that_cannot_be_checked_does_not_pass(text, code, tmp_path):
    (tmp_path / "g.ttl").write_text(text)
    report = validate(tmp_path / "g.ttl", profile="rare")
    assert (report.status, report.findings[0].code) == ("aborted", code)
