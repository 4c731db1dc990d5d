"""A verdict that is recalled gives the findings that judging the record again would."""

import json
import sqlite3
from contextlib import closing

import pytest

from benchmarks.generate import write_dublin_core
from stook.pipeline.report.log import as_dicts
from stook.pipeline.submit import batches
from support.samples import resource, tsv_file

FAR_OFF = {"countryOfCollect": "France", "collectLatitude": "-20.5", "collectLongitude": "130.5"}


@pytest.fixture
def again(hub, monkeypatch):
    """Submits a file, holds its findings against those of a check that knows nothing, and counts what was judged."""
    judged, judge = [], batches.judge

    def counting(records, context):
        judged.extend(records)
        return judge(records, context)

    monkeypatch.setattr(batches, "judge", counting)

    def submit(file, profile="rare"):
        judged.clear()
        report = hub.ingest(file, profile=profile, source="s")
        count = len(judged)
        with monkeypatch.context() as forgetful:
            forgetful.setattr("stook.storage.ledger.stage.Stage.recall_source", lambda stage: False)
            fresh = hub.validate(file, profile=profile, source="s")
        assert list(report.findings) == list(fresh.findings) != []
        assert report.completeness == fresh.completeness
        assert list(as_dicts(report.findings)) == report.as_dict()["findings"]
        return count

    return submit


def test_findings_follow_their_record_and_its_columns(again, tmp_path):
    rows = [resource(1, **FAR_OFF, biotopeType="Wod"), resource(2, **FAR_OFF, biotopeType="Soil")]
    assert again(tsv_file(tmp_path, rows)) == 2
    moved = tsv_file(tmp_path, rows[::-1]).rename(tmp_path / "other.tsv")
    assert again(moved) == 0
    moved.write_text(moved.read_text().replace("collectLatitude", "Collect Latitude"))
    assert [again(moved), again(moved)] == [2, 0]


def test_a_record_whose_lines_have_changed_is_judged_again(again, tmp_path):
    file = tmp_path / "rare.json"
    counts = []
    for above, indent in (("", 1), ("\n\n", 1), ("", None)):
        file.write_text(above + json.dumps([resource(1, **FAR_OFF)], indent=indent))
        counts.append(again(file))
    assert counts == [1, 0, 1]


def test_a_date_in_the_future_is_not_remembered(again, hub, data, tmp_path):
    page = write_dublin_core(tmp_path / "works.xml", 3)
    page.write_text(page.read_text().replace("<dc:date>", "<dc:date>2090</dc:date><dc:other>", 1))
    page.write_text(page.read_text().replace("</dc:date><dc:language>", "</dc:other><dc:language>", 1))
    assert [again(page, "gotriple"), again(page, "gotriple")] == [3, 1]
    page.write_text(page.read_text().replace("<dc:identifier>", "\n<dc:identifier>"))
    assert again(page, "gotriple") == 3

    hub.remove_source("s")
    with closing(sqlite3.connect(data / "ledger.sqlite")) as ledger:
        assert ledger.execute("SELECT count(*), count(memo) FROM records").fetchone() == (3, 0)
