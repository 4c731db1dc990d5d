import re

import pytest

from benchmarks.normalisation import shares
from support.samples import tally, validate, values


@pytest.fixture
def samples(corpus, tmp_path):
    handbook = corpus.parent / "specs/gotriple.md"
    if not handbook.exists():
        pytest.skip("GoTriple's handbook does not lie beside the corpus")
    xml, json = re.findall(r"```\n(.*?)```", handbook.read_text(), re.DOTALL)
    (tmp_path / "sample.xml").write_text(xml)
    (tmp_path / "sample.json").write_text(json)
    return tmp_path / "sample.xml", tmp_path / "sample.json"


def test_the_handbooks_xml_sample_gives_every_mapped_field(samples, hub):
    assert tally(hub.ingest(samples[0], profile="gotriple", source="s")) == ("published", 1, 1, 0)

    def text(element):
        return sorted(re.findall(f"<{element}>(.*?)<", samples[0].read_text()))

    copied = {
        "schema:author/schema:name": "dc:creator",
        "schema:identifier": "dc:identifier",
        "schema:headline": "dc:title",
        "schema:abstract": "dc:description",
        "schema:publisher/schema:name": "dc:publisher",
        "schema:additionalType": "dc:type",
        "schema:contributor/schema:name": "dcterms:contributor",
        "schema:encodingFormat": "dcterms:format",
        "schema:mentions": "dc:source",
        "schema:temporalCoverage": "dcterms:temporal",
        "schema:spatialCoverage": "dcterms:spatial",
    }
    assert {path: values(hub, path) for path in copied} == {path: text(element) for path, element in copied.items()}
    normalised = (
        "schema:conditionsOfAccess|schema:datePublished|schema:inLanguage|schema:license/skos:prefLabel|schema:issn"
    )
    assert values(hub, normalised) == ["1918-3666", "2016-03-01", "Creative Commons", "en", "open access"]
    assert values(hub, "schema:mainEntityOfPage|schema:url|schema:isBasedOn") == text("dc:identifier")[-1:]
    assert len(values(hub, "schema:keywords")) == 11


def test_the_json_sample_lacks_a_comma_and_with_it_is_the_duplicate(samples, hub):
    xml, json = samples
    lines = json.read_text().split("\n")
    line = next(number for number, text in enumerate(lines) if '"publicationdate"' in text)
    assert f"comma may be missing at the end of line {line}." in validate(json, profile="openaire").findings[0].message

    lines[line - 1] += ","
    json.write_text("\n".join(lines))
    hub.ingest(json, profile="openaire", source="a")
    hub.ingest(xml, profile="gotriple", source="z")
    (row,) = hub.select("SELECT * { ?copy triple:isDuplicateOf ?work }")
    assert ("/documents/a/" in row["copy"], "/documents/z/" in row["work"]) == (True, True)


def test_every_recorded_oai_record_is_accounted_for(corpus):
    accepted = {}
    for file in sorted((corpus / "oai").glob("*.xml")):
        report, text = validate(file, profile="gotriple"), file.read_text()
        entries = re.split(r"<(?:\w+:)?record[ >]", text)[1:]
        live = 1 if "edm" in file.name else sum('status="deleted"' not in entry for entry in entries)
        assert report.counts.read == live, file.name
        assert {f.code for f in report.findings if f.level == "fatal"} <= {"no-records", "oai-error"}
        assert len({(f.line, f.record) for f in report.findings if f.level == "error"}) == report.counts.rejected
        accepted[file.stem] = report.counts.accepted, live
    assert accepted["doab-listrecords"] == (94, 95)
    assert tuple(map(sum, zip(*accepted.values(), strict=True))) == (2526, 3374)


def test_every_openaire_record_is_accounted_for(corpus, hub):
    reports = [hub.ingest(file, profile="openaire", source=file.stem) for file in (corpus / "openaire").glob("*.json*")]

    assert (sum(r.counts.read for r in reports), sum(r.counts.accepted for r in reports)) == (144, 133)
    assert {(f.code, f.field) for r in reports for f in r.findings if f.level == "error"} == {
        ("missing-value", "author")
    }
    assert hub.check() == []


def test_most_real_values_normalise(corpus):
    assert {kind: good / real >= 0.95 for kind, (_, real, good) in shares(corpus).items()} == dict.fromkeys(
        ("type", "language", "date", "rights"), True
    )
