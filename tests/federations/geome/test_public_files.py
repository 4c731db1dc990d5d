import json

import pytest
from python_calamine import CalamineWorkbook

from stook.federations.geome.configuration import ConfigurationText, resolved
from stook.federations.geome.hashed_keys import hashed_key
from support.expeditions import HASHED, check, locals_of, written


@pytest.fixture
def options(corpus, tmp_path):
    return {
        "network": corpus / "geome/configs/network.json",
        "config": written(tmp_path, {"entities": HASHED["entities"][:2]}),
    }


def test_the_revised_workbooks_ingest_with_every_row(hub, corpus, options):
    for path in sorted((corpus / "geome/workbooks").glob("*revised*")):
        rows = CalamineWorkbook.from_path(path).get_sheet_by_name("Samples").to_python()
        report = hub.geome.ingest(path, project="amphibians", expedition=path.stem, **options)
        assert (path.name, report.status, report.counts.rejected) == (path.name, "published", 0)
        filled = sum(any(str(cell).strip() for cell in row) for row in rows[1:])
        assert len(locals_of(hub, "Sample", f"_expeditions_:{path.stem}")) == filled


@pytest.mark.parametrize(
    ("number", "said"),
    [(46, "materialSampleID"), (52, "locality, yearCollected, country"), (89, "Two columns both give country")],
)
def test_the_original_workbooks_are_told_their_faults(corpus, options, number, said):
    report = check(corpus / f"geome/workbooks/amphibian_original_{number}.xlsx", **options)
    (fatal,) = (finding for finding in report.findings if finding.level == "fatal")
    assert (said in fatal.message, fatal.sheet, fatal.line) == (True, "Samples", 1)


@pytest.mark.parametrize(("is_legacy", "samples"), [(True, 23), (False, 54)])
def test_the_dipnet_sheet_and_its_sequences_link_up(hub, corpus, tmp_path, is_legacy, samples):
    """DIPnet's own list of countries rejects 31 rows; the bundled network has no such list."""
    entities = [*HASHED["entities"]]
    entities[2] = {"conceptAlias": "Tissue", "worksheet": "Samples", "uniqueKey": "materialSampleID"}
    report = hub.geome.ingest(
        sorted((corpus / "geome/dipnet").iterdir()),
        project="dipnet",
        expedition="acaach_CyB_JD",
        network=corpus / "geome/configs/legacy_dipnet.json" if is_legacy else None,
        config=None if is_legacy else written(tmp_path, {"entities": entities}),
        metadata={"marker": "CYB"},
    )
    assert {(f.code, f.field) for f in report.findings if f.level == "error" and f.code != "parent-rejected"} <= {
        ("not-in-vocabulary", "country")
    }
    linked = hub.select(
        "SELECT ?sample { ?s a <urn:geome:entity:fastaSequence> ; "
        "prov:wasDerivedFrom/prov:wasDerivedFrom ?sample . ?sample dwc:genus ?g }"
    )
    assert len(linked) == len(locals_of(hub, "Sample", "marker = CYB")) == samples


def test_hashed_keys_are_those_of_geome(corpus):
    event = resolved(ConfigurationText("", (corpus / "geome/configs/network.json").read_text())).by_alias["Event"]
    parents = [json.loads(path.read_text()).get("parent", {}) for path in (corpus / "geome/api_records").glob("*.json")]
    hashed = [each for each in parents if len(each.get("eventID", "")) == 32 and each["entity"] == "Event"]
    assert len(hashed) == 10
    for each in hashed:
        cells = {name: value for name, value in each.items() if name in event.columns and name != "eventID"}
        assert hashed_key(event, cells) == each["eventID"]
