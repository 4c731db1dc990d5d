"""An expedition's records are judged again under its project's present configuration."""

import tarfile

import pytest

import stook
from support.expeditions import HASHED, PLACE, locals_of, sheets, written
from support.samples import ROOT, brief

POINT = {"decimalLatitude": "-8.4", "decimalLongitude": "115.2"}
ROWS = [PLACE | POINT | {"materialSampleID": name, "genus": "Linckia", "tissueType": "arm"} for name in ("s1", "s2")]


def configured(hub, folder, **event):
    entities = [HASHED["entities"][0] | event, *HASHED["entities"][1:]]
    hub.geome.set_project("reef", config=written(folder, {"entities": entities}))


def everything(hub):
    return hub.geome.records("Sample", "_select_:[Event,Tissue,fastaSequence]")


def upload(hub, folder, **options):
    (folder / "CO1.fasta").write_text(">s1.1\nACGT\n")
    configured(hub, folder)
    hub.geome.ingest(
        [*sheets(folder, Samples=ROWS), folder / "CO1.fasta"], project="reef", expedition="trip", **options
    )


@pytest.mark.slow
def test_a_column_goes_and_comes_back_while_keys_and_parents_stay(hub, tmp_path):
    def points():
        return len(hub.select("SELECT ?point { ?site schema:geo ?point }"))

    upload(hub, tmp_path)
    before, events = everything(hub), locals_of(hub, "Event")
    report = hub.reprocess("reef.trip")
    assert (report.counts.unchanged, brief(report), points()) == (6, [], 1)

    configured(hub, tmp_path, attributes=[{"column": column} for column in PLACE])
    assert hub.reprocess("reef.trip").counts.changed == 1
    assert (points(), "decimalLatitude" in everything(hub)["Event"][0]) == (0, False)
    assert (locals_of(hub, "Event"), locals_of(hub, "Sample", "sequence = ACGT")) == (events, ["s1"])
    assert hub.geome.datasets("reef", "trip")[0].ignored == list(POINT)

    configured(hub, tmp_path)
    hub.reprocess("reef.trip")
    assert (points(), everything(hub), hub.check()) == (1, before, [])
    assert hub.geome.datasets("reef", "trip")[0].ignored == []


def test_a_record_that_is_now_rejected_stays_and_no_dataset_is_withheld(hub, tmp_path):
    upload(hub, tmp_path, private=True)
    before = everything(hub)
    configured(hub, tmp_path, rules=[{"name": "RequiredValue", "level": "ERROR", "columns": ["habitat"]}])
    report = hub.reprocess("reef.trip")
    assert brief(report) == [("error", "missing-value", 2, "habitat"), ("message", "last-good-kept", None, None)]
    assert everything(hub) == before
    hub.geome.set_expedition("reef", "trip", visibility="anyone")
    assert ([each.public for each in hub.geome.datasets("reef", "trip")], hub.check()) == ([True], [])


def test_an_expedition_of_version_1_keeps_its_records_and_datasets(tmp_path):
    with tarfile.open(ROOT / "tests/stored/version-1-with-secrets.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    with stook.Hub(tmp_path / "hub") as hub:
        before = hub.geome.records("Event"), hub.geome.datasets("pond", "open")
        counts = hub.reprocess("pond.open").counts
        assert (counts.accepted > 0, counts.rejected, counts.removed, counts.added) == (True, 0, 0, 0)
        assert (hub.geome.records("Event"), hub.geome.datasets("pond", "open"), hub.check()) == (*before, [])
