import csv
import io
import json

import pytest
import rdflib
from rdflib import SH

import stook
from stook.output.reports.formats import REPORT_FORMATS
from stook.pipeline.report import FindingLog
from support.samples import BASE, resource, resources, tsv_file, validate


@pytest.fixture
def written(tmp_path):
    records = [*resources(8, biotopeType="Wod"), resource(8, domain='=1+1 "x"'), resource(0)]
    report = validate(tsv_file(tmp_path, records), profile="rare")
    return lambda format: "".join(REPORT_FORMATS[format].write(report))


def test_text_is_grouped_by_cause_with_counts_and_first_lines(written):
    text = written("text")
    assert "not-in-vocabulary in biotopeType: 8 findings\n" in text
    assert 'records.tsv:2  warning  biotopeType "Wod" is not a RARe biotope; left out. Did you mean Wood?' in text
    assert "and 3 more, on lines 7, 8, 9\n" in text
    assert text.endswith("10 records read: 8 accepted, 2 rejected. Nothing was stored.\n")


def test_json_has_the_keys_of_the_contract(written):
    report = json.loads(written("json"))
    assert list(report["counts"]) == ["read", "accepted", "rejected", "added", "changed", "unchanged", "removed"]
    expected = {"level": "warning", "file": "records.tsv", "line": 2, "record": "EX 0", "field": "biotopeType"}
    assert report["findings"][0].items() >= (expected | {"code": "not-in-vocabulary", "value": "Wod"}).items()


def test_a_formula_stays_text_in_csv(written):
    assert list(csv.DictReader(io.StringIO(written("csv"))))[8]["value"] == '\'=1+1 "x"'


def test_turtle_is_a_shacl_validation_report(written):
    graph = rdflib.Graph().parse(data=written("turtle"), format="turtle")
    report = graph.value(predicate=rdflib.RDF.type, object=SH.ValidationReport)
    results = list(graph.objects(report, SH.result))
    assert (graph.value(report, SH.conforms).value, len(results)) == (False, 10)
    for required in (SH.focusNode, SH.resultSeverity, SH.sourceConstraintComponent):
        assert all(graph.value(result, required) for result in results)

    result = graph.value(predicate=SH.value, object=rdflib.Literal('=1+1 "x"'))
    assert graph.value(result, SH.sourceConstraintComponent) == SH.InConstraintComponent
    assert str(graph.value(result, SH.focusNode)) == f"{BASE}documents/_/EX%208"


def test_a_long_log_gives_its_findings_back():
    findings = [stook.Finding(stook.Level.MESSAGE, "repaired", "m", line=line) for line in range(2500)]
    log = FindingLog(findings)
    assert (list(log), len(log), log[1234], log[-1]) == (findings, 2500, findings[1234], findings[-1])
