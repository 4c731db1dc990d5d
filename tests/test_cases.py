"""Each folder in cases/ holds an input, the triples that it should give, and its findings."""

import csv
import re
from pathlib import Path

import pyoxigraph as ox
import pytest

from stook.model.terms import named
from support.samples import exported, triples, validate

CASES = sorted(path.parent for path in Path(__file__).parent.glob("cases/*/*/findings.tsv"))
ADDED = set(
    map(
        named,
        [
            "hydra:collection",
            "stook:crop",
            "rdfs:label",
            "stook:date",
            "stook:within",
            "geo:hasGeometry",
            "geo:asWKT",
            "dcterms:creator",
            "dcterms:language",
        ],
    )
)
COLUMNS = ("level", "code", "line", "field", "value")

each_case = pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.parent.name}/{case.name}")


def is_added_by_hub(triple):
    """What the hub adds to any profile's triples has tests of its own."""
    subject, predicate, value = triple.split(" ", 2)
    if predicate in ADDED or re.search("/(languages|people|institutes|crops)/", subject):
        return True
    is_outside_link = predicate == named("schema:sameAs") and re.search("europa|obolibrary|cropontology", value)
    return bool(is_outside_link or "/institutes/" in value)


def inputs(case):
    return sorted(case.glob("input*"))


@pytest.mark.slow
@each_case
def test_a_case_gives_its_triples_and_findings(case, hub):
    report = hub.ingest(inputs(case), profile=case.parent.name, source="case")

    with (case / "findings.tsv").open(newline="") as file:
        expected = list(csv.DictReader(file, delimiter="\t"))
    assert [{name: str(getattr(f, name) or "") for name in COLUMNS} for f in report.findings] == expected
    mapped, published = triples((case / "expected.ttl").read_text(), ox.RdfFormat.TURTLE), exported(hub, "case")
    assert {triple for triple in published if triple in mapped or not is_added_by_hub(triple)} == mapped
    assert report.counts.read == report.counts.accepted + report.counts.rejected


@each_case
def test_both_engines_find_the_same(case):
    fast, reference = (
        validate(inputs(case), profile=case.parent.name, engine=engine) for engine in ("shacl", "pyshacl")
    )
    assert fast.as_dict() == reference.as_dict()
