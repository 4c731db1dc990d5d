from collections import Counter

import pytest

from support.samples import exported, validate

# Records read and accepted, and the errors and warnings about values.
EXPECTED = {
    "avena_landraces.txt": (2351, 1540, {"INSTCODE": 685, "ACCENUMB": 126, "COLLCODE": 1691, "LATDEC": 24}),
    "capfitogen_melothria.txt": (1064, 0, {"INSTCODE": 1064, "LONGITUDE": 1}),
    "genesys_irri_rice.csv": (55, 55, {}),
    "genesys_irri_rice.xlsx": (55, 55, {}),
    "germinate_example_mcpd.xlsx": (2010, 2000, {"INSTCODE": 10, "GENUS": 10, "LATITUDE": 1, "LONGITUDE": 1}),
    "grin_legumes_rows.tsv": (25, 5, {"instcode": 20, "latdec": 21}),
    "vavilov3_accessions.csv": (6, 6, {}),
}


def test_no_file_is_left_out(corpus):
    assert {path.name for path in (corpus / "eurisco").iterdir()} == {*EXPECTED, "SOURCES.tsv"}


@pytest.mark.parametrize("name", EXPECTED)
def test_a_file_gives_a_report_to_act_on(name, corpus):
    report = validate(corpus / "eurisco" / name, profile="mcpd")
    faults = [f for f in report.findings if f.level in ("error", "warning") and f.code != "unknown-field"]

    assert (report.counts.read, report.counts.accepted, Counter(f.field for f in faults)) == EXPECTED[name]
    assert all(f.line and f.field in f.message for f in faults)


@pytest.mark.parametrize("name", EXPECTED)
def test_a_file_with_no_inventory_code_is_pointed_to_mcpd(name, corpus):
    report = validate(corpus / "eurisco" / name, profile="eurisco")
    assert [(f.field, f.suggestion) for f in report.findings if f.level == "fatal"] == [("NICODE", "mcpd")]


def test_the_two_genesys_files_give_the_same_accessions(corpus, hub):
    hub.ingest(corpus / "eurisco/genesys_irri_rice.csv", profile="mcpd", source="irri")
    from_text = exported(hub, "irri")
    hub.ingest(corpus / "eurisco/genesys_irri_rice.xlsx", profile="mcpd", source="irri")

    assert (exported(hub, "irri"), hub.sources()[0].records) == (from_text, 55)
    assert hub.document("irri", "PHL001:IRGC 10430:Oryza")["locationCreated"]["geo"]["latitude"] == "23.6"
