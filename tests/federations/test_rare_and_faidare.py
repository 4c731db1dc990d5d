from collections import Counter

import pytest

from support.samples import brief, tally, values

EXPECTED = {
    "rare/howto_example.json": (2, 2, {}),
    "rare/howto_example.tsv": (2, 2, {}),
    "rare/test1_flat-coords.json": (3, 0, {("not-in-vocabulary", "pillarName"): 3}),
    "rare/test1_geopoint.json": (3, 0, {("not-in-vocabulary", "pillarName"): 3}),
    "rare/test2_flat-coords.json": (1, 0, {("not-in-vocabulary", "pillarName"): 1}),
    "rare/test2_geopoint.json": (1, 0, {("not-in-vocabulary", "pillarName"): 1}),
    "faidare/INRAE-URGI_xref-phenotyping.json.gz": (14, 0, {("missing-value", "node"): 14}),
    "faidare/NIB_datadiscovery.json.gz": (8, 0, {("missing-value", "url"): 8}),
    "faidare/URGI_xref.json.gz": (100, 0, {("missing-value", "node"): 100}),
    "faidare/VIB_datadiscovery.json.gz": (692, 27, {("missing-value", "url"): 665}),
    "faidare/wheatis_test1.json": (3, 3, {}),
    "faidare/wheatis_test2.json": (1, 1, {}),
}


def test_no_file_is_left_out(corpus):
    files = {f"{path.parent.name}/{path.name}" for name in ("rare", "faidare") for path in (corpus / name).iterdir()}
    assert {name for name in files if not name.endswith("SOURCES.tsv")} == set(EXPECTED)


@pytest.mark.parametrize("name", EXPECTED)
def test_a_file_ingests_or_is_refused_for_its_real_fault(name, corpus, hub):
    read, accepted, errors = EXPECTED[name]
    report = hub.ingest(corpus / name, profile=name.partition("/")[0], source="s")

    assert tally(report) == ("published" if accepted else "aborted", read, accepted, read - accepted)
    assert Counter((f.code, f.field) for f in report.findings if f.level == "error") == errors
    assert len(values(hub, "schema:name")) == accepted


def test_the_short_line_of_the_rare_example_is_explained(corpus, hub):
    report = hub.ingest(corpus / "rare/howto_example.tsv", profile="rare", source="s")

    assert brief(report)[:2] == [("message", "short-line", 2, None), ("warning", "not-a-number", 2, "collectLongitude")]
    assert "a cell short" in report.findings[0].message
    assert "is not a number" in report.findings[1].message
    assert values(hub, "schema:locationCreated/schema:geo/schema:longitude") == ["-53"]
