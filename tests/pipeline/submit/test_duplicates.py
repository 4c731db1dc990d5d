import itertools
import tempfile

import pytest

import stook
from support.oai import record, xml_file

ALIKE = {"title": "On Wheat!", "date": "2020", "creator": "Family, Given"}
RESPELLED = {"title": "on wheat", "date": "2020-05-01", "creator": "G. Family"}


def submit(hub, folder, source, **elements):
    hub.ingest(xml_file(folder, record("k", **elements)), profile="gotriple", source=source)


def links(hub):
    rows = hub.select("SELECT * { ?a triple:isDuplicateOf ?b }")
    return sorted(f"{row['a'].split('/')[-2]}>{row['b'].split('/')[-2]}" for row in rows)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("works", "expected"),
    [
        (
            [
                {"identifier": "10.0000/X"} | ALIKE | {"date": []},
                {"identifier": "https://doi.org/10.0000/x"} | ALIKE,
                RESPELLED,
            ],
            ["b>a", "c>a"],
        ),
        ([ALIKE | {"identifier": "10.0000/x"}, ALIKE | {"identifier": "10.0000/y"}, ALIKE], []),
        ([ALIKE, ALIKE | {"date": "2021"}, RESPELLED], ["c>a"]),
    ],
    ids=["doi and likeness", "conflicting dois", "another year"],
)
def test_the_links_do_not_depend_on_the_order_of_arrival(works, expected, tmp_path):
    for order in itertools.permutations(zip("abc", works, strict=True)):
        with tempfile.TemporaryDirectory() as folder, stook.Hub(folder) as hub:
            for source, work in order:
                submit(hub, tmp_path, source, **work)
            assert links(hub) == expected


@pytest.mark.slow
def test_the_links_follow_changes_and_removals(hub, tmp_path):
    submit(hub, tmp_path, "a", **ALIKE, identifier="10.0000/x")
    submit(hub, tmp_path, "b", **ALIKE)
    submit(hub, tmp_path, "c", **ALIKE)
    assert hub.document("b", "k")["isDuplicateOf"].endswith("/a/k")

    submit(hub, tmp_path, "d", **ALIKE, identifier="10.0000/y")
    assert links(hub) == ["c>b"]
    hub.remove_source("a")
    assert links(hub) == ["c>b", "d>b"]
    submit(hub, tmp_path, "b", title="Something else")
    assert links(hub) == ["d>c"]
    hub.remove_source("c")
    assert (links(hub), hub.check()) == ([], [])


def test_completeness_follows_the_records_that_a_source_holds(hub, tmp_path):
    def shares(*records):
        report = hub.ingest(xml_file(tmp_path, *records), profile="gotriple", source="s")
        assert report.completeness == hub.sources()[0].completeness
        return report.completeness["inLanguage"], report.completeness["abstract"]

    assert shares(record("a", language="en"), record("b"), record("c", title=[], language="en")) == (0.5, 0)
    assert shares(record("a", language="en", description="About.")) == (1, 1)
