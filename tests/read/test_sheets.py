"""Which sheets and rows of a workbook are records, and what its cells are taken for."""

import io
from datetime import date, time

import openpyxl
import pytest

from stook.output.reports.workbook import as_xlsx
from stook.profile import bundled_profile
from stook.read import Input, Record, read_all
from stook.read.cells import cell_text
from support.samples import brief, validate, values

HEADER = ["INSTCODE", "ACCENUMB", "GENUS"]
OWN, DEMO = ["NLD999", "EX 1", "Lactuca"], ["GBR999", "DEMO-1", "Hordeum"]


def workbook(folder, sheets):
    """A cell is a value, or a value with its format."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for line, row in enumerate(rows, 1):
            for column, given in enumerate(row, 1):
                value, cell_format = given if isinstance(given, tuple) else (given, "General")
                sheet.cell(line, column, value).number_format = cell_format
    book.save(folder / "passport.xlsx")
    return folder / "passport.xlsx"


def read(path):
    items = list(read_all([Input(path, path.name)], bundled_profile("mcpd").layout, "s"))
    records = [item.values for item in items if isinstance(item, Record)]
    return records, [(item.level, item.code, item.message) for item in items if not isinstance(item, Record)]


@pytest.mark.parametrize("name", ["DATA_EXAMPLE", "Exemple", "ExampleData", "dataExample", "Beispiel 1", "ejemplos"])
def test_an_example_sheet_is_skipped_and_the_sheet_that_was_read_is_named(tmp_path, name):
    records, findings = read(workbook(tmp_path, {name: [HEADER, DEMO], "DATA": [HEADER, OWN]}))

    assert [record["ACCENUMB"] for record in records] == ["EX 1"]
    assert findings == [
        ("message", "sheets-read", 'The records were read from the sheet "DATA" (1 row).'),
        ("message", "sheet-skipped", f'The sheet "{name}" is named as an example and was not read.'),
    ]


def test_a_template_that_was_left_empty_does_not_publish_its_example(tmp_path):
    report = validate(workbook(tmp_path, {"DATA": [HEADER], "DATA_EXAMPLE": [HEADER, DEMO]}), profile="mcpd")
    assert (report.counts.read, brief(report, "fatal")) == (0, [("fatal", "no-records", None, None)])


def test_the_only_sheet_is_read_whatever_its_name(tmp_path):
    assert read(workbook(tmp_path, {"Example": [HEADER, OWN]})) == ([dict(zip(HEADER, OWN, strict=True))], [])


def test_several_sheets_of_records_are_all_read_with_a_warning_that_counts_their_rows(tmp_path):
    records, findings = read(workbook(tmp_path, {"Samples": [HEADER, OWN, OWN], "Demography": [HEADER, DEMO]}))

    [(level, code, message)] = findings
    assert (len(records), level, code) == (3, "warning", "sheets-read")
    assert '"Samples" (2 rows), "Demography" (1 row)' in message


def test_rows_that_hold_only_a_list_of_choices_are_skipped_with_one_message(tmp_path):
    rows = [[*HEADER, "Choices"], [*OWN, "one"], [None, " ", None, "two"], [None, None, None, "three", "beyond"]]
    report = validate(workbook(tmp_path, {"DATA": rows}), profile="mcpd")

    assert (report.counts.read, report.counts.accepted) == (1, 1)
    assert [(f.line, f.message) for f in report.findings if f.code == "line-skipped"] == [
        (3, "This row and 1 more have nothing in any column of this profile; skipped.")
    ]


def test_text_is_read_as_shown_and_numbers_and_dates_as_stored(tmp_path, hub):
    day = date(2020, 3, 1)
    row = ["NLD999", (1400.1, "0.00"), "Hordeum", (day, "d-mmm"), (day, "d-mmm"), (45.12345, "0.0"), (5.5, "0.000")]
    header = [*HEADER, "ACCENAME", "COLLDATE", "DECLATITUDE", "DECLONGITUDE", "COLLNUMB", "SAMPSTAT"]
    path = workbook(tmp_path, {"DATA": [header, [*row, (time(3, 12), "h:mm"), (300, "0.00")]]})
    report = hub.ingest(path, profile="mcpd", source="s")

    assert values(hub, "dwc:catalogNumber|schema:name|dwc:eventDate") == ["1-Mar", "1400.10", "2020-03-01"]
    assert hub.document("s", "NLD999:1400.10:Hordeum")["locationCreated"]["geo"]["latitude"] == "45.12345"
    assert [(f.level, f.code, f.line, f.field) for f in report.findings if f.file] == [
        ("warning", "date-in-text", 2, "ACCENAME"),
        ("warning", "date-in-text", 2, "COLLNUMB"),
    ]


def test_the_table_that_a_report_hands_back_keeps_what_was_shown(tmp_path):
    path = workbook(tmp_path, {"DATA": [HEADER, ["NLD999", (1400.1, "0.00"), "Hordeum"]]})
    marked = openpyxl.load_workbook(io.BytesIO(b"".join(as_xlsx(validate(path, profile="mcpd")))))
    assert marked["DATA"]["B2"].value == "1400.10"


def test_a_stored_number_is_not_taken_for_thousands_beside_decimal_commas(tmp_path):
    rows = [[*HEADER, "ELEVATION"], [*OWN, "12,5"], [*OWN, 1.234], [*OWN, "1.234"]]
    records, _ = read(workbook(tmp_path, {"DATA": rows}))
    assert [record["ELEVATION"] for record in records] == ["12,5", "1.234", "1234"]


@pytest.mark.parametrize(
    ("value", "cell_format", "shown"),
    [
        (7, "0.00", "7.00"),
        (7, "00000", "00007"),
        (7.5, "000.00", "007.50"),
        (1400.125, "0.00", "1400.125"),
        (1400.5, "0", "1400.5"),
        (1400.1, "#,##0.00;[Red]-#,##0.00", "1400.10"),
        (1400.1, "0.0#_)", "1400.1"),
        (42, '"PI "000000', "PI 000042"),
        (199807, "0000\\-00", "1998-07"),
        (12345, "00-00", "123-45"),
        (0.5, "0%", "0.5"),
        (-1.5, "0.00", "-1.5"),
        (1.5, "@", "1.5"),
        (date(1987, 7, 1), "[$-409]mmm\\-yy;@", "Jul-87"),
        (date(2020, 3, 12), "dd.mm", "12.03"),
        (date(2020, 3, 12), "mm-dd-yy", "2020-03-12"),
    ],
)
def test_a_format_adds_its_zeros_and_text_and_rounds_nothing_away(value, cell_format, shown):
    assert cell_text(value, cell_format).shown == shown
