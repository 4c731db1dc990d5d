import io

import openpyxl
import pytest

from stook.output.reports.formats import REPORT_FORMATS
from support.processes import run
from support.samples import accession, brief, resource, tally, tsv_file, validate

ENTRY = {"name": "a", "entryType": "QTL", "node": "LAB", "databaseName": "Base", "species": "Zea mays"}
FILLED = {
    "rare": resource(biotopeType="Soil"),
    "faidare": ENTRY | {"url": "https://lab.example.org/a", "description": "Invented."},
    "eurisco": accession("007", SAMPSTAT="300", ACQDATE="1987----"),
    "mcpd": accession("007", MLSSTAT="1", DECLATITUDE="1.5", DECLONGITUDE="2.5"),
}


@pytest.mark.slow
@pytest.mark.parametrize("profile", FILLED)
def test_a_filled_in_template_ingests_cleanly(profile, hub, tmp_path):
    book = openpyxl.load_workbook(io.BytesIO(hub.template(profile)))
    book.active.append([FILLED[profile].get(cell.value) for cell in book.active[1]])
    book.save(tmp_path / "filled.xlsx")
    report = hub.ingest(tmp_path / "filled.xlsx", profile=profile, source="s")

    assert tally(report) == ("published", 1, 1, 0)
    assert [finding.code for finding in report.findings] in ([], ["lookup-not-loaded"])


def test_a_template_marks_required_columns_and_offers_the_shapes_lists(tmp_path):
    assert run("template", "mcpd", "-o", tmp_path / "t.xlsx", cwd=tmp_path).returncode == 0
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    header = {cell.value: cell for cell in book.active[1]}
    assert [name for name, cell in header.items() if "*" in cell.number_format] == ["INSTCODE", "ACCENUMB", "GENUS"]
    assert all(len(cell.comment.text) > len("Optional. ") for cell in header.values())

    (rule,) = [
        rule
        for rule in book.active.data_validations.dataValidation
        if f"{header['MLSSTAT'].column_letter}2" in rule.sqref
    ]
    sheet, cells = rule.formula1.split("!")
    assert [cell.value for (cell,) in book[sheet.strip("'")][cells]] == ["0", "1", "99"]


def test_the_xlsx_report_is_the_providers_table_and_can_come_back_corrected(tmp_path):
    file = tsv_file(tmp_path, [resource(1, name="=1+1"), resource(2, domain="=Plants"), resource(3, dataURL="")])
    (tmp_path / "report.xlsx").write_bytes(b"".join(REPORT_FORMATS["xlsx"].write(validate(file, profile="rare"))))
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    sheet = book.active

    assert [cell.coordinate for row in sheet for cell in row if cell.comment] == ["H3", "G4"]
    assert (sheet["H3"].fill.fgColor.rgb, sheet["H2"].fill.fill_type) == ("FFF4A6A0", None)
    assert "Did you mean Plantae?" in sheet["J3"].value
    assert (sheet["E2"].value, {cell.data_type for each in book for row in each for cell in row}) == (
        "=1+1",
        {"s", "n"},
    )

    sheet["H3"], sheet["G4"], sheet["E2"] = "Plantae", "https://crb.example.org/3", "One"
    book.save(tmp_path / "report.xlsx")
    again = validate(tmp_path / "report.xlsx", profile="rare")
    assert (tally(again), brief(again)) == (("validated", 3, 3, 0), [])


def test_the_html_report_keeps_markup_as_text(tmp_path):
    report = validate(tsv_file(tmp_path, [resource(domain="<script>x</script>")]), profile="rare")
    page = "".join(REPORT_FORMATS["html"].write(report))
    assert "&lt;script&gt;x" in page
    assert "<script" not in page
