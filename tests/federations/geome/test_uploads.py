import io
import json

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import stook
from stook.federations.geome.sequences import fasta_records
from stook.read import Input
from stook.read.encoding import decoded
from support.expeditions import HASHED, PLACE, check, locals_of, sheets, written
from support.processes import run
from support.samples import ROOT, brief, json_file, resources


@pytest.fixture
def upload(hub, tmp_path):
    def go(*rows, expedition="trip", config=HASHED, **options):
        files = sheets(tmp_path, Samples=[PLACE | {"materialSampleID": name} | more for name, more in rows])
        return hub.geome.ingest(
            files, project="reef", expedition=expedition, config=written(tmp_path, config), **options
        )

    return go


def test_one_sheet_gives_a_record_for_each_entity(hub, upload):
    report = upload(
        ("s1", {"tissueType": "fin"}),
        ("s1", {"tissueType": "liver"}),
        ("s3", {}),
        ("s3", {}),
        ("s3", {"genus": "Other"}),
    )
    assert brief(report) == [("message", "line-skipped", 5, None), ("error", "duplicate-key", 6, "materialSampleID")]
    assert (len(locals_of(hub, "Event")), locals_of(hub, "Sample"), locals_of(hub, "Tissue")) == (
        1,
        ["s1", "s3"],
        ["s1.1", "s1.2"],
    )


def test_generated_keys_go_on_after_the_stored_ones_and_repeat_none(hub, upload):
    upload(("s1", {"tissueType": "fin"}))
    counts = upload(("s1", {"tissueType": "liver"}), ("s1", {"tissueType": "fin"})).counts
    assert (counts.added, counts.changed, locals_of(hub, "Tissue", "tissueType = liver")) == (1, 0, ["s1.2"])


@pytest.mark.slow
def test_an_update_replaces_whole_records_and_a_reload_cascades(hub, upload, tmp_path):
    upload(("s1", {"genus": "Old"}), ("s3", {"tissueType": "fin"}))
    (tmp_path / "CO1.fasta").write_text(">s3.1 a remark\nAC\nGT")
    hub.geome.ingest(tmp_path / "CO1.fasta", project="reef", expedition="trip")
    upload(("s1", {}))
    assert (locals_of(hub, "Sample", "_exists_:genus"), locals_of(hub, "Sample", "sequence = ACGT")) == ([], ["s3"])
    assert upload(("s1", {}), reload=True).counts.removed == 3
    assert (locals_of(hub, "Sample"), locals_of(hub, "fastaSequence"), hub.check()) == (["s1"], [], [])
    hub.rollback("reef.trip")
    assert locals_of(hub, "fastaSequence") == ["s3.1_CO1"]


def test_a_reload_keeps_the_stored_version_of_a_rejected_row(hub, upload):
    upload(("s1", {}), ("s3", {"locality": "Lagoon"}))
    report = upload(("s1", {}), ("s3", {"locality": "Lagoon", "monthCollected": "13"}), reload=True)
    assert [finding.code for finding in report.findings] == ["out-of-range"]
    assert locals_of(hub, "Sample", "locality = Lagoon") == ["s3"]


@pytest.mark.slow
def test_unique_values_are_held_against_what_is_stored(upload):
    def tissue(sample, well):
        return sample, {"tissueID": sample, "tissuePlate": "P", "tissueWell": well}

    upload(tissue("s1", "A01"), tissue("s3", "A02"))
    assert [finding.code for finding in upload(tissue("s4", "A01")).findings] == ["duplicate-value"]
    assert list(upload(tissue("s1", "A02"), tissue("s3", "A01")).findings) == []
    assert list(upload(tissue("s4", "A01"), expedition="other").findings) == []


@pytest.mark.slow
def test_a_key_can_be_unique_across_the_project(upload):
    config = {"entities": [HASHED["entities"][0], {"conceptAlias": "Sample", "uniqueAcrossProject": True}]}
    upload(("s1", {}), config=config)
    assert upload(("s1", {}), config=config).counts.rejected == 0
    assert brief(upload(("s1", {}), config=config, expedition="other")) == [
        ("error", "duplicate-key", 2, "materialSampleID")
    ]


@pytest.mark.slow
def test_a_column_sends_rows_to_existing_expeditions(hub, upload):
    upload(("s1", {})), upload(("s1", {}), expedition="other")
    rows = ("s3", {"expeditionCode": "trip"}), ("s4", {"expeditionCode": "other"})
    assert upload(*rows, ("s5", {"expeditionCode": "none"}), expedition=None).status == "aborted"
    assert upload(*rows, expedition=None).counts.added == 2
    assert locals_of(hub, "Sample", "_expeditions_:other") == ["s1", "s4"]
    assert "mixed-source" in {finding.code for finding in upload(*rows).findings}


def test_an_aborted_upload_makes_nothing(hub, upload):
    assert upload(("s 1", {"country": ""})).status == "aborted"
    assert (hub.geome.projects(), hub.sources()) == ([], [])


def test_an_expedition_takes_no_other_profile(hub, upload, tmp_path):
    upload(("s1", {}))
    with pytest.raises(stook.UsageError, match="is an expedition"):
        hub.ingest(json_file(tmp_path, resources(1)), profile="rare", source="reef.trip")


def test_required_metadata(hub, tmp_path):
    wanted = [{"name": "Funded?", "required": True, "type": "BOOLEAN"}]
    hub.geome.set_project("reef", config=written(tmp_path, HASHED | {"expeditionMetadataProperties": wanted}))
    for metadata in ({}, {"Funded?": "maybe"}):
        with pytest.raises(stook.UsageError, match="Funded"):
            hub.geome.set_expedition("reef", "trip", metadata=metadata)
    assert hub.geome.set_expedition("reef", "trip", metadata={"Funded?": "true"}).source == "reef.trip"


def test_a_filled_in_template_is_read_and_its_report_marks_the_cells(hub, tmp_path):
    book = openpyxl.load_workbook(io.BytesIO(hub.template("geome")))
    for name, row in {
        "Events": PLACE | {"eventID": "e1"},
        "Samples": {"materialSampleID": "s-1", "eventID": "e1"},
    }.items():
        book[name].append([row.get(cell.value) for cell in book[name][1]])
    book.save(tmp_path / "filled.xlsx")
    assert brief(check(tmp_path / "filled.xlsx")) == [("error", "bad-identifier", 2, "materialSampleID")]
    for files in ([tmp_path / "filled.xlsx"], sorted((ROOT / "examples/geome").iterdir())):
        assert (
            run("validate", *files, "--profile=geome", "--format=xlsx", "-o", tmp_path / "report.xlsx").returncode == 1
        )
        rows = [str(row) for sheet in openpyxl.load_workbook(tmp_path / "report.xlsx") for row in sheet.values]
        assert any("may hold only letters" in row and "'e1'" in row.replace("causse1", "e1") for row in rows)


@pytest.mark.slow
def test_the_commands(data, tmp_path):
    def stook_(*arguments):
        return run(*arguments, "--data", data)

    files = sheets(tmp_path, Samples=[PLACE | {"materialSampleID": "s1"}])
    assert stook_("project", "add", "reef", "--config", written(tmp_path, HASHED)).returncode == 0
    assert stook_("ingest", *files, "--profile=geome", "--source=reef").returncode == 2
    assert (
        stook_("ingest", *files, "--profile=geome", "--project=reef", "--expedition=trip", "--doi=10.5555/x").returncode
        == 0
    )
    assert "10.5555/x" in stook_("ark", "list", "reef", "trip").stdout
    assert "project members" in stook_("expedition", "add", "reef", "trip", "--private").stdout
    assert json.loads(stook_("records", "Sample", "reef").stdout)["Sample"][0]["materialSampleID"] == "s1"
    assert stook_("project", "remove", "reef").returncode == 2
    assert stook_("expedition", "remove", "reef", "trip").stdout == "Removed trip with 2 records.\n"
    assert "reef" in stook_("project", "list").stdout


@pytest.mark.slow
@given(
    st.lists(st.tuples(st.text("ab.1", min_size=1), st.lists(st.text("ACGT-", min_size=1))), min_size=1),
    st.sampled_from(["\n", "\r\n", "\r", " \n\n"]),
)
def test_fasta_is_read_as_written(tmp_path_factory, entries, ending):
    path = tmp_path_factory.getbasetemp() / "CO1.fa"
    path.write_bytes(ending.join(line for name, lines in entries for line in (f">{name} remark", *lines)).encode())
    read = fasta_records(decoded(Input(path, path.name)), "parent", ["CO1"])
    assert [(each.values["parent"], each.values["sequence"]) for each in read] == [
        (name, "".join(lines)) for name, lines in entries
    ]
