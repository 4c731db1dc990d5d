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
