import shutil
from collections import Counter

import pytest
import rdflib
from rdflib import SH

from support.hosts import hosting
from support.oai import page, record, repository
from support.reference import as_graph
from support.samples import BASE, ROOT, json_file, resource, validate

RARE = "https://w3id.org/stook/shapes/rare#"
CHECKS = "https://w3id.org/stook/shapes/hub#"


def findings(hub):
    rows = hub.select(
        f"SELECT * {{ GRAPH <{BASE}graphs/quality> {{ ?m dqv:isMeasurementOf stook:findingsMetric ; dqv:value ?count ;"
        " stook:shape ?shape ; stook:findingCode ?code ; stook:level ?level } }"
    )
    return {(row["shape"], row["code"], row["level"]): int(row["count"]) for row in rows}


def measured(hub, metric):
    return [row["v"] for row in hub.select(f"SELECT ?v {{ ?m dqv:isMeasurementOf stook:{metric} ; dqv:value ?v }}")]


@pytest.mark.slow
def test_findings_are_counted_without_their_values_through_a_sources_history(hub, tmp_path):
    def ingest(*records):
        return hub.ingest(json_file(tmp_path, records), profile="rare", source="crb")

    ingest(resource(1), resource(1), *(resource(number, pillarName="Zanzibar") for number in (2, 3)))
    first = {
        (f"{RARE}pillarName", "not-in-vocabulary", "error"): 2,
        (f"{CHECKS}duplicate-key", "duplicate-key", "error"): 1,
    }
    assert first.items() <= (counted := findings(hub)).items()
    assert (measured(hub, "recordsReadMetric"), measured(hub, "recordsRejectedMetric")) == (["4"], ["3"])
    assert b"Zanzibar" not in b"".join(hub.export())
    assert ingest(resource(pillarName="Zanzibar")).status == "aborted"
    assert findings(hub) == counted
    ingest(resource(5))
    assert findings(hub) == {}
    hub.rollback("crb")
    assert findings(hub) == counted
    hub.rollback("crb")
    assert findings(hub) == {}
    hub.rollback("crb", to=1)
    hub.reprocess("crb")
    assert (findings(hub), measured(hub, "recordsReadMetric"), hub.check()) == ({}, ["1"], [])
    hub.remove_source("crb")
    assert not hub.select(
        f"SELECT * {{ VALUES ?g {{ <{BASE}graphs/quality> <{BASE}graphs/shapes> }} GRAPH ?g {{ ?s ?p ?o }} }}"
    )


@pytest.mark.slow
def test_after_a_partial_harvest_the_counts_say_how_many_records_they_cover(hub, monkeypatch):
    monkeypatch.setenv("STOOK_HARVEST_PAUSE_MILLISECONDS", "1")
    with hosting() as host:
        hub.add_source("s", profile="gotriple", url=f"{host.url}/oai")
        for records in ([record("a"), record("b"), record("c")], [record("a", description="An invented abstract.")]):
            host.answer = repository({"": page(*records)})
            report = hub.harvest("s")
    assert (measured(hub, "recordsReadMetric"), sum(findings(hub).values())) == (["1"], len(report.findings))
    assert "0.3333" in measured(hub, "completenessMetric")


def test_the_counts_are_those_of_the_reports_and_each_shape_resolves(demo_hub, demo_server):
    reports = [demo_hub.report(each.name, demo_hub.history(each.name)[0].number) for each in demo_hub.sources()]
    expected = Counter((finding.code, finding.level) for report in reports for finding in report.findings)
    query = "SELECT ?code ?level (SUM(?n) AS ?sum) { ?m stook:findingCode ?code ; stook:level ?level ; dqv:value ?n }"
    rows = demo_hub.select(f"{query} GROUP BY ?code ?level")
    assert {(row["code"], row["level"]): int(row["sum"]) for row in rows} == expected
    shares = [share for source in demo_hub.sources() for share in source.completeness.values()]
    assert sorted(map(float, measured(demo_hub, "completenessMetric"))) == sorted(shares) != []

    shapes = {
        row["s"] for row in demo_hub.select(f"SELECT DISTINCT ?s {{ GRAPH <{BASE}graphs/shapes> {{ ?s ?p ?o }} }}")
    }
    assert {shape for shape, _, _ in findings(demo_hub)} <= shapes
    served = rdflib.Graph()
    for document in {shape.partition("#")[0].rpartition("/")[2] for shape in shapes}:
        served.parse(data=demo_server.client.get(f"/shapes/{document}", headers={"Accept": "text/turtle"}).text)
    assert set(map(str, served.subjects())) == shapes
    assert not any(isinstance(node, rdflib.BNode) for node in served.all_nodes())
    assert not demo_hub.select("SELECT ?s { ?s sh:in ?one, ?other FILTER (?one != ?other) }")
    for path in ("/quality/NLD", "/shapes/rare"):
        assert demo_server.client.get(path, headers={"Accept": "text/html"}).status_code == 200


def test_two_versions_of_a_profile_do_not_share_their_shapes(hub, tmp_path):
    profile = shutil.copytree(ROOT / "examples/herbarium-profile", tmp_path / "profile")
    (shapes,) = profile.glob("*.ttl")
    for source, longest in (("one", 500), ("two", 600)):
        text = (ROOT / "examples/herbarium-profile" / shapes.name).read_text()
        shapes.write_text(
            f"{text}\n<https://own.example/short> sh:targetSubjectsOf schema:name ; sh:maxLength {longest} ."
        )
        hub.ingest(next(ROOT.glob("examples/herbarium*.[ct]sv")), profile=profile, source=source)
    rows = hub.select("SELECT ?s ?n { ?s dcterms:isVersionOf <https://own.example/short> ; sh:maxLength ?n }")
    assert sorted(row["n"] for row in rows) == ["500", "600"]
    assert all(row["s"].startswith(f"{BASE}shapes/") for row in rows)


def test_our_own_checks_have_a_shape_and_a_path(tmp_path):
    report = as_graph(validate(json_file(tmp_path, [resource(colour="red"), resource()]), profile="rare"))
    paths = {
        str(shape): str(report.value(each, SH.resultPath)) for each, shape in report.subject_objects(SH.sourceShape)
    }
    assert paths[f"{CHECKS}duplicate-key"] == "http://schema.org/identifier"
    assert paths[f"{CHECKS}unknown-field"] == "urn:stook:column:colour"
