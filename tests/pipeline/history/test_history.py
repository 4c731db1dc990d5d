import hashlib
import shutil

import pytest

import stook
from support.processes import run
from support.samples import ROOT, json_file, resource, resources


def submit(hub, folder, records):
    return hub.ingest(json_file(folder, records), profile="rare", source="crb")


def exported(hub):
    return sorted(b"".join(hub.export("crb")).splitlines())


@pytest.fixture
def twice(hub, tmp_path):
    submit(hub, tmp_path, resources(3))
    first = exported(hub)
    submit(hub, tmp_path, [resource(0), resource(1, name="Renamed"), resource(7)])
    return first


def test_a_submission_is_recorded_and_published_as_provenance(hub, tmp_path):
    submit(hub, tmp_path, resources(2))
    digest = hashlib.sha256((tmp_path / "records.json").read_bytes()).hexdigest()
    (entry,) = hub.history("crb")
    assert (entry.action, entry.files, entry.counts["added"]) == ("ingest", [("records.json", digest)], 2)
    assert entry.who
    found = hub.select("SELECT ?o { ?s prov:used|prov:qualifiedAssociation/prov:hadPlan ?used . ?used ?p ?o }")
    assert {digest, entry.profile_version} <= {row["o"] for row in found}


def test_a_diff_names_records_and_fields(hub, twice):
    changes = {change.key: change for change in hub.diff("crb")}
    assert {key: change.kind for key, change in changes.items()} == {
        "EX 1": "changed",
        "EX 2": "removed",
        "EX 7": "added",
    }
    assert changes["EX 1"].fields == {"name": ("Resource 1", "Renamed")}


def test_a_rollback_restores_the_state_and_can_itself_be_undone(hub, twice):
    second = exported(hub)
    counts = hub.rollback("crb").counts
    assert (counts.added, counts.changed, counts.removed) == (1, 1, 1)
    assert (exported(hub), hub.search("renamed").total, hub.check()) == (twice, 0, [])
    hub.rollback("crb")
    assert exported(hub) == second


def test_a_preview_counts_changes_and_makes_none(hub, tmp_path, twice):
    before = exported(hub)
    report = hub.validate(json_file(tmp_path, resources(2)), profile="rare", source="crb")
    assert (report.counts.unchanged, report.counts.changed, report.counts.removed) == (1, 1, 1)
    assert (exported(hub), len(hub.history("crb"))) == (before, 2)


@pytest.mark.slow
def test_history_is_bounded(data, tmp_path, monkeypatch):
    monkeypatch.setenv("STOOK_KEPT_SUBMISSIONS", "2")
    with stook.Hub(data) as hub:
        states = []
        for number in range(5):
            submit(hub, tmp_path, resources(2, description=f"Name {number}"))
            states.append(exported(hub))
        assert [entry.number for entry in hub.history("crb")] == [5, 4]
        with pytest.raises(stook.NotFoundError, match="no submission 3"):
            hub.rollback("crb", to=3)
        hub.rollback("crb", to=4)
        assert (exported(hub), hub.check()) == (states[3], [])


def test_edited_shapes_are_run_over_what_is_stored(hub, tmp_path):
    profile = shutil.copytree(ROOT / "examples/herbarium-profile", tmp_path / "profile")
    hub.ingest(next(ROOT.glob("examples/herbarium*.[ct]sv")), profile=profile, source="sheets")
    assert hub.recheck("sheets").counts.rejected == 0
    (shapes,) = profile.glob("*.ttl")
    shapes.write_text(
        shapes.read_text() + "\n[] a sh:NodeShape ; sh:targetSubjectsOf schema:isPartOf ;"
        " sh:property [ sh:path schema:name ; sh:maxLength 1 ] ."
    )
    counts = hub.recheck("sheets", profile=profile).counts
    assert counts.rejected == counts.read > 0


def test_the_commands(hub, data, twice):
    assert "ingest" in run("history", "crb", "--data", data).stdout
    assert "Renamed" in run("diff", "crb", "--data", data).stdout
    assert run("rollback", "crb", "--data", data).returncode == 0
    assert exported(hub) == twice


@pytest.mark.slow
def test_submissions_that_change_nothing_use_up_no_history(data, tmp_path, monkeypatch):
    monkeypatch.setenv("STOOK_KEPT_SUBMISSIONS", "2")
    with stook.Hub(data) as hub:
        submit(hub, tmp_path, resources(2))
        first = exported(hub)
        for _ in range(4):
            last = submit(hub, tmp_path, resources(1))
        assert [entry.number for entry in hub.history("crb")] == [5, 4, 2, 1]
        assert hub.report("crb", last.submission).counts.unchanged == 1
        assert hub.rollback("crb").counts.added == 1
        assert [line for line in exported(hub) if b"/documents/" in line] == [
            line for line in first if b"/documents/" in line
        ]


@pytest.mark.slow
def test_a_repeat_goes_when_its_state_can_no_longer_be_reached(data, tmp_path, monkeypatch):
    monkeypatch.setenv("STOOK_KEPT_SUBMISSIONS", "2")
    with stook.Hub(data) as hub:
        for name in ("a", "a", "b", "c", "d"):
            submit(hub, tmp_path, resources(1, description=name))
        assert [entry.number for entry in hub.history("crb")] == [5, 4]


def test_a_source_can_keep_the_last_good_version_of_a_rejected_record(hub, tmp_path):
    submit(hub, tmp_path, resources(4))
    faulty = [resource(0), resource(1, name="Spoilt", domain=""), resource(9, domain="")]
    report = hub.ingest(json_file(tmp_path, faulty), profile="rare", source="crb", keep_last_good=True)
    assert [finding.record for finding in report.findings if finding.code == "last-good-kept"] == ["EX 1"]
    assert (report.counts.rejected, report.counts.removed, hub.document("crb", "EX 1")["name"]) == (2, 2, "Resource 1")
    assert (submit(hub, tmp_path, faulty).counts.removed, hub.sources()[0].keep_last_good) == (0, True)
    report = hub.ingest(json_file(tmp_path, faulty), profile="rare", source="crb", keep_last_good=False)
    assert (report.counts.removed, hub.check()) == (1, [])


def test_a_last_good_version_gives_way_to_a_record_that_takes_its_unique_value(hub, tmp_path):
    hub.ingest(json_file(tmp_path, resources(2)), profile="rare", source="crb", keep_last_good=True)
    report = submit(hub, tmp_path, [resource(0, name="Resource 1"), resource(1, domain="")])
    assert (report.counts.changed, report.counts.removed) == (1, 1)
