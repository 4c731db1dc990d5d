"""Corrections reach what is stored."""

import json
import shutil
import tarfile
from dataclasses import astuple

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stook
from stook.model.terms import Unread
from stook.pipeline.submit.readings import pack_reading, unpack_reading
from stook.read import Record
from support.processes import run
from support.samples import ROOT, accession, brief, exported, json_file, resources, tsv_file, values

CONDITION = "<https://herbarium.example.org/terms/condition>"


@pytest.fixture
def profile(hub, tmp_path):
    """A profile of one's own, with one source. The second row's condition is "britle", and is dropped."""
    folder = shutil.copytree(ROOT / "examples/herbarium-profile", tmp_path / "profile")
    hub.ingest(ROOT / "examples/herbarium.csv", profile=folder, source="s")
    return folder


def edit(folder, old, new):
    (path,) = [path for path in folder.iterdir() if old in path.read_text()]
    path.write_text(path.read_text().replace(old, new))


@pytest.mark.slow
def test_a_dropped_value_comes_back_and_goes_again_with_a_rollback(hub, profile):
    before = exported(hub, "s")
    assert brief(hub.reprocess("s", preview=True), "warning") == [("warning", "not-in-vocabulary", 3, "condition")]
    edit(profile, '"brittle"', '"brittle" "britle"')

    preview = hub.reprocess("s", profile=profile, preview=True)
    assert (preview.status, preview.counts.changed, exported(hub, "s")) == ("validated", 1, before)
    assert hub.reprocess("s", profile=profile).counts == preview.counts
    assert "britle" in values(hub, CONDITION)
    assert [change.fields for change in hub.diff("s")] == [{"condition": (None, "britle")}]
    assert hub.history("s")[0].action == "reprocess"

    hub.rollback("s")
    assert (exported(hub, "s"), hub.sources()[0].awaiting_submission) == (before, 0)
    assert hub.reprocess("s", profile=profile).counts.changed == 1
    assert hub.check() == []


def test_a_record_that_is_now_rejected_goes_with_its_file_and_line(hub, profile):
    edit(profile, "^H[0-9]{4}$", "^H(0002|[1-9][0-9]{3})$")
    report = hub.reprocess("s", profile=profile)
    first = next(finding for finding in report.findings if finding.level == "error")
    assert (first.file, first.line, first.field, first.value) == ("herbarium.csv", 2, "barcode", "H0001")
    assert (values(hub, "schema:identifier"), report.counts.removed) == (["H0002"], report.counts.rejected)


def test_a_renamed_field_keeps_its_values(hub, profile):
    before = exported(hub, "s")
    edit(profile, 'collectors: {split: ";"}', 'team: {split: ";", aliases: [collectors]}')
    edit(profile, "$(collectors)", "$(team)")
    hub.reprocess("s", profile=profile)
    assert exported(hub, "s") == before


def test_another_profile_is_refused(hub, profile):
    with pytest.raises(stook.UsageError, match="was read as herbarium"):
        hub.reprocess("s", profile="rare")


def test_a_new_list_reaches_stored_records_and_the_latest_file_counts(hub, tmp_path):
    hub.ingest(tsv_file(tmp_path, [accession(1, DONORCODE="NLD001")]), profile="eurisco")
    hub.ingest(tsv_file(tmp_path, [accession(2), accession(1, DONORCODE="NLD001")], "later.tsv"), profile="eurisco")
    (tmp_path / "wiews.csv").write_text("INSTCODE,FULL_NAME\nNLD999,An invented genebank\n")
    hub.load_lookup("wiews", tmp_path / "wiews.csv")

    report = hub.reprocess("NLD")
    assert [(f.file, f.line, f.value) for f in report.findings if f.code == "not-in-lookup"] == [
        ("later.tsv", 3, "NLD001")
    ]
    assert hub.ingest(tmp_path / "later.tsv", profile="eurisco").counts.unchanged == 2


@pytest.mark.slow
def test_nothing_changes_in_the_examples(demo_data, tmp_path):
    data = shutil.copytree(demo_data, tmp_path / "copy")
    done = run("reprocess", "--json", "--data", data)
    reports = json.loads(done.stdout)
    assert (done.returncode, len(reports) > 5) == (0, True)
    assert [each["source"] for each in reports if each["counts"]["unchanged"] != each["counts"]["read"]] == []
    assert "crb awaits" not in run("source", "list", "--data", data).stdout


@pytest.mark.slow
def test_records_of_version_1_lose_nothing_and_await_a_submission(tmp_path):
    with tarfile.open(ROOT / "tests/stored/version-1.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    with stook.Hub(tmp_path / "hub") as hub:
        held = {source.name: source.records for source in hub.sources()}
        assert "crb awaits a new submission" in run("source", "list", "--data", tmp_path / "hub").stdout
        for name in held:
            report = hub.reprocess(name)
            assert (report.counts.accepted, report.counts.removed) == (held[name], 0)
            assert report.findings[0].code == "awaiting-submission"
            assert astuple(hub.reprocess(name).counts)[3:] == (0, 0, held[name], 0)
        assert {source.name: source.awaiting_submission for source in hub.sources()} == held

        hub.ingest(json_file(tmp_path, resources(3)), profile="rare", source="crb")
        assert hub.sources()[0].awaiting_submission == 0
        hub.rollback("crb")
        assert (hub.sources()[0].awaiting_submission, hub.check()) == (held["crb"], [])


texts = st.text(st.characters(codec=None, exclude_categories=()), max_size=5).filter(
    lambda text: text == json.loads(json.dumps(text))
)
cells = st.recursive(
    texts | st.none() | st.builds(Unread, texts, texts, texts),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from("ab"), inner),
)


def spelled_out(value):
    if isinstance(value, Unread):
        return str(value), value.code, value.reason
    if isinstance(value, dict):
        return {key: spelled_out(member) for key, member in value.items()}
    return [spelled_out(member) for member in value] if isinstance(value, list) else value


@given(st.dictionaries(st.sampled_from("xyz"), cells))
def test_a_reading_gives_back_what_was_read(fields):
    again = unpack_reading(pack_reading(Record("file", 7, fields, {"x": "Column X"})), "file", 7)
    assert spelled_out(again.values) == spelled_out(fields)
