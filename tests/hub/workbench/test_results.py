import json
import tarfile
from pathlib import Path

import pytest

import stook
from stook.output.reports import REPORT_FORMATS
from support.processes import run
from support.reference import PREFIXES, exported, ours, shapes_file, theirs
from support.samples import ROOT, json_file, resource, resources

EVERY_KIND = Path(__file__).with_name("every_kind.ttl").read_text()
SHORT_NAMES = ":s sh:targetClass stook:GeneticResource ; sh:property [ sh:path schema:name ; sh:maxLength 1 ] ."


@pytest.fixture(scope="module")
def export(demo_hub):
    return exported(demo_hub)


@pytest.mark.slow
def test_every_kind_of_shape_gives_the_results_of_pyshacl_whatever_the_batches(demo_hub, export, tmp_path, monkeypatch):
    expected = theirs(export, PREFIXES + EVERY_KIND, advanced=True)
    shapes = shapes_file(tmp_path, EVERY_KIND)
    assert ours(demo_hub.shacl(shapes, engine="pyshacl")) == expected
    monkeypatch.setattr("stook.hub.workbench.batches._BATCH_CHARACTERS", 1)
    report = demo_hub.shacl(shapes)
    assert ours(report) == expected
    ways = {run.shape.rpartition("/")[2]: run.way for run in report.shapes}
    in_store = {"anyLength", "recursive", "objects", "dates", "lookahead", "query", "queried", "component"}
    assert {name for name, way in ways.items() if way == "store"} == in_store
    assert {name for name, way in ways.items() if way == "both"} == {"mixed"}
    assert any(finding.message.endswith(" times.") and "{" not in finding.message for finding in report.findings)


def test_outside_shapes_give_the_results_of_pyshacl(demo_hub, export, corpus):
    files = sorted(corpus.glob("outside-shapes/*.ttl"))
    assert len(files) == 5
    found = {file.name: ours(demo_hub.shacl(file)) for file in files}
    assert found == {file.name: theirs(export, file.read_text()) for file in files}
    assert found["soso_common_v1.2.3.ttl"]
    triple = sorted(corpus.glob("triple-ontology/*shapes.ttl"))
    text = "\n".join(file.read_text() for file in triple).replace("https://schema.org/", "http://schema.org/")
    report = demo_hub.shacl(triple)
    assert ours(report) == theirs(export, text) != {}
    assert "it uses SPARQL" in {run.reason for run in report.shapes}


def test_a_result_is_traced_to_its_cell_and_a_shared_thing_is_reported_once(demo_hub, tmp_path):
    shapes = shapes_file(
        tmp_path,
        ":s sh:targetSubjectsOf <https://schema.org/latitude> ; sh:property [ sh:path <https://schema.org/latitude> ;"
        ' sh:maxInclusive 50 ; sh:message "Too far north." ] .'
        ' :t sh:targetClass <https://schema.org/Taxon> ; sh:severity sh:Warning ; sh:not [ sh:pattern "Zea_mays$" ] .',
    )
    report = demo_hub.shacl(shapes, sources="NLD")
    point, taxon = report.findings
    assert (point.file, point.line, point.field, point.value) == ("inventory.tsv", 2, "LATITUDE", "523012N")
    assert point.message == 'LATITUDE "523012N" is out of range: it must be at most 50. Too far north.'
    assert (taxon.level, taxon.record, taxon.file) == ("warning", f"{demo_hub.base_url}taxa/Zea_mays", None)
    assert (report.counts.read, report.counts.rejected) == (5, 1)
    assert all(list(each.write(report)) for each in REPORT_FORMATS.values())
    assert not demo_hub.shacl(shapes, sources="example-press").findings


@pytest.mark.slow
def test_a_subclass_that_a_record_states_holds_in_every_batch(hub, tmp_path, monkeypatch):
    profile = tmp_path / "profile"
    profile.mkdir()
    (profile / "profile.yml").write_text(
        "name: kinds\ntitle: Kinds\nformats: [json]\nkey: [id]\nfields: {id: {}, kind: {}, above: {}}"
    )
    pairs = [["a", "$(kind)~iri"], ["rdfs:subClassOf", "$(above)~iri"], ["schema:name", "$(id)"]]
    (profile / "kinds.yarrrml.yml").write_text(
        json.dumps({"mappings": {"kind": {"sources": [["records~jsonpath", "$"]], "s": "$(_record)", "po": pairs}}})
    )
    shapes_file(profile, ":any sh:targetSubjectsOf schema:name ; sh:nodeKind sh:IRI .")
    given = [{"id": "narrow", "above": "urn:broad"}, {"id": "member", "kind": f"{hub.base_url}documents/k/narrow"}]
    assert hub.ingest(json_file(tmp_path, given), profile=profile, source="k").counts.accepted == 2
    monkeypatch.setattr("stook.hub.workbench.batches._BATCH_CHARACTERS", 1)
    text = ":s sh:targetClass <urn:broad> ; sh:not [ sh:class <urn:broad> ] ."
    report = hub.shacl(shapes_file(tmp_path, text))
    assert [finding.record for finding in report.findings] == ["member"]
    assert ours(report) == theirs(exported(hub), PREFIXES + text)


def test_a_record_with_no_place_is_named(hub, tmp_path):
    for name in ("First", "Second"):
        hub.ingest(json_file(tmp_path, [resource(identifier="A 1", name=name)]), profile="rare", source="crb")
    hub.rollback("crb")
    (finding,) = hub.shacl(shapes_file(tmp_path, SHORT_NAMES)).findings
    assert (finding.record, finding.value, finding.file, finding.line) == ("A 1", "First", None, None)


def test_a_record_of_the_first_release_is_named(tmp_path):
    with tarfile.open(ROOT / "tests/stored/version-1.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    with stook.Hub(tmp_path / "hub") as hub:
        report = hub.shacl(shapes_file(tmp_path, SHORT_NAMES), sources="crb")
        assert report.counts.rejected == len(report.findings) > 0
        assert all(finding.file is None and hub.document("crb", finding.record) for finding in report.findings)
        assert hub.select("SELECT * { ?measurement dqv:isMeasurementOf stook:recordsReadMetric }")


@pytest.mark.slow
def test_a_pattern_that_only_pyshacl_reads_goes_to_it(demo_hub, tmp_path):
    report = demo_hub.shacl(shapes_file(tmp_path, ':s sh:targetNode "a{", "b" ; sh:pattern "^a{" .'))
    assert ([finding.value for finding in report.findings], report.shapes[0].way) == (["b"], "store")


def test_the_command(demo_data, tmp_path):
    catalog = shapes_file(
        tmp_path,
        "<urn:x> <http://www.w3.org/2002/07/owl#imports> <urn:y> ."
        " :c sh:targetClass dcat:Catalog ; sh:nodeKind sh:Literal .",
    )
    failed = run("shacl", catalog, "--json", "--data", demo_data)
    report = json.loads(failed.stdout)
    assert (failed.returncode, len(report["findings"]), report["counts"]["rejected"]) == (1, 1, 0)
    assert "<urn:y> was not imported" in report["remarks"][0]
    passed = run("shacl", shapes_file(tmp_path, SHORT_NAMES), "--source", "example-press", "--data", demo_data)
    assert (passed.returncode, passed.stdout.splitlines()[0]) == (0, "Ran http://shapes.example/s in batches.")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (":s sh:targetClass", "shapes.ttl:11: this is not valid RDF"),
        (":s a sh:NodeShape .", "no shape has a target"),
        (':s sh:targetNode :n ; sh:path :p ; sh:minCount "one" .', "sh:minCount takes a whole number"),
        (":s sh:targetNode :n ; sh:in _:l . _:l rdf:first 1 ; rdf:rest _:l .", "takes a list"),
        (":s sh:targetNode :n ; sh:path _:p . _:p sh:zeroOrOnePath _:p .", "contains itself"),
        (':s sh:targetNode :n ; sh:pattern "(" .', "cannot be used"),
        (':s sh:targetNode :n ; sh:sparql [ sh:select "SELECT $this { SERVICE <urn:x> {} }" ] .', "SERVICE"),
    ],
)
def test_shapes_that_cannot_be_used_are_refused(demo_hub, tmp_path, text, cause):
    with pytest.raises(stook.StookError, match=cause):
        demo_hub.shacl(shapes_file(tmp_path, text))


@pytest.mark.slow
def test_a_query_that_runs_too_long_is_stopped(demo_data, tmp_path, monkeypatch):
    monkeypatch.setenv("STOOK_MAX_QUERY_SECONDS", "1")
    query = "SELECT $this { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i FILTER (STRLEN(CONCAT(STR(?c), STR(?f), STR(?i))) < 0) }"
    shapes = shapes_file(tmp_path, f':slow sh:targetNode :n ; sh:sparql [ sh:select "{query}" ] .')
    with stook.Hub(demo_data) as hub, pytest.raises(stook.QueryError, match=r"/slow> was stopped.*QUERY_SECONDS"):
        hub.shacl(shapes)


def test_a_recheck_names_the_cell_too(hub, tmp_path):
    hub.ingest(json_file(tmp_path, resources(1, databaseSource="Ours")), profile="rare", source="crb")
    (finding,) = hub.recheck("crb").findings
    assert (finding.field, finding.value, finding.file is None) == ("databaseSource", "Ours", False)
