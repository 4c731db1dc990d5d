import csv
import gzip
import io
import tracemalloc
import zipfile
from datetime import date
from functools import partial

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support.reading import failure, items, rows
from support.samples import ROOT, accession, brief, exported, json_file, resource, tsv_file, validate, values
from support.saving import as_ods, as_text, as_xls, as_xlsx

HEADER = ["INSTCODE", "ACCENUMB", "GENUS", "ACCENAME", "SAMPSTAT", "DECLATITUDE", "DECLONGITUDE", "ACQDATE"]
degrees = st.integers(-89_999, 89_999).map(lambda thousandths: thousandths / 1000)
accessions = st.lists(
    st.tuples(
        st.just("NLD999"),
        st.from_regex(r"0{0,2}[1-9][0-9]?", fullmatch=True),
        st.sampled_from(["Zea", "Avena"]),
        st.sampled_from(["Blé d'été", '5" ear, "tall"', '"Big" red', "Müller – €", "a,b", ""]),
        st.sampled_from([300.0, 412.0, None]),
        degrees,
        degrees,
        st.dates(date(1950, 1, 1), date(2020, 1, 1)),
    ),
    min_size=1,
    max_size=4,
    unique_by=lambda row: row[1],
)
texts = st.builds(
    partial,
    st.just(as_text),
    separator=st.sampled_from("\t,;"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    decimal=st.sampled_from(".,"),
    ending=st.sampled_from(["\n", "\r\n"]),
)


@pytest.mark.slow
@settings(max_examples=50)
@given(
    table=accessions,
    save=texts | st.sampled_from([as_xlsx, as_xls, as_ods]),
    spell=st.sampled_from([str, str.lower, " {} ".format]),
    above=st.sampled_from([[], [["Our collection, 2020"], []]]),
    nothing=st.sampled_from(["", "NA"]),
    name=st.sampled_from(["t.csv", "t.txt", "t.xls"]),
)
def test_one_table_gives_one_graph_however_it_is_saved(table, save, spell, above, nothing, name, hub, tmp_path):
    plain = [
        HEADER,
        *([f"{cell:.0f}" if index == 4 and cell else cell for index, cell in enumerate(row)] for row in table),
    ]
    (tmp_path / "plain.tsv").write_bytes(as_text(plain))
    body = [[nothing if cell is None else cell for cell in row] for row in table]
    (tmp_path / name).write_bytes(save([*above, list(map(spell, HEADER)), body[0], [], *body[1:]]))

    hub.ingest(tmp_path / "plain.tsv", profile="mcpd", source="s")
    expected = exported(hub, "s")
    report = hub.ingest(tmp_path / name, profile="mcpd", source="s")

    faults = [fault for fault in brief(report, "fatal", "error", "warning") if not fault[1].startswith("implausible")]
    assert (report.counts.accepted, faults) == (len(table), [])
    assert exported(hub, "s") == expected


@pytest.mark.slow
@pytest.mark.parametrize(
    ("field", "column", "published", "level"),
    [
        ("ACQDATE", ["03/04/2020", "25/04/2020"], ["2020-04-03", "2020-04-25"], "message"),
        ("ACQDATE", ["03/04/2020", "04/25/2020"], ["2020-03-04", "2020-04-25"], "message"),
        ("ACQDATE", ["03/04/2020", "05/05/2020"], ["2020-05-05"], "warning"),
        ("ACQDATE", ["03/04/2020", "25/04/2020", "04/26/2020"], ["2020-04-25", "2020-04-26"], "warning"),
        ("ELEVATION", ["1,234", "12,5"], ["1.234", "12.5"], "message"),
        ("ELEVATION", ["1.234", "12,5"], ["12.5", "1234"], "message"),
        ("ELEVATION", ["1,234", "12.5"], ["12.5", "1234"], "message"),
        ("ELEVATION", ["1,234", "12"], ["12"], "warning"),
    ],
)
def test_the_column_settles_an_ambiguous_cell_or_it_is_named(field, column, published, level, hub, tmp_path):
    records = [accession(number, **{field: cell}) for number, cell in enumerate(column)]
    first = hub.ingest(tsv_file(tmp_path, records), profile="mcpd", source="s").findings[0]

    assert (first.level, first.line, first.value) == (level, 2, column[0])
    assert (first.code == "ambiguous-value") == (level == "warning")
    assert values(hub, "germplasm:acquisitionDate|schema:locationCreated/schema:geo/schema:elevation") == published


def test_a_spreadsheet_is_read_as_it_is_shown(tmp_path):
    book = openpyxl.Workbook()
    for row in (["a", "b", "c"], [7, date(1987, 7, 1), 0.1 + 0.2], [1e15, "#N/A", True]):
        book.active.append(row)
    book.active["A2"].number_format, book.active["B2"].number_format = "00000", "mmm-yy"
    book.create_sheet("More").append(["b", "a"])
    book["More"].append(["x", "y"])
    book.save(output := io.BytesIO())
    found = [values for _, values in rows(tmp_path, output.getvalue())]

    assert found == [
        {"a": "00007", "b": "1987-07", "c": "0.3"},
        {"a": "1000000000000000", "b": "#N/A", "c": "true"},
        {"a": "y", "b": "x"},
    ]
    assert found[1]["b"].code == "spreadsheet-error"


@pytest.mark.parametrize(
    "content",
    [
        "a\tb\né\t1\n".encode() + "é\t2\n".encode("cp1252"),
        "a\tb\n1\t2\nПшеница\t1\n".encode("cp1251"),
        "a\tb\n1\t2\n小麦品种\t1".encode("gbk"),
    ],
    ids=["mixed", "cyrillic", "chinese"],
)
def test_text_that_would_be_misread_is_refused_with_its_line(content, tmp_path):
    finding = failure(tmp_path, content)
    assert (finding.code, finding.line) == ("bad-encoding", 3)


def test_a_named_encoding_is_used_and_a_guess_is_reported(tmp_path):
    assert rows(tmp_path, "a\tb\nПшеница\t1".encode("cp1251"), encoding="cp1251")[0][1]["a"] == "Пшеница"
    assert '"Blé"' in items(tmp_path, "a\tb\nBlé\t1".encode("cp1252"))[0].message


@pytest.mark.parametrize(
    ("file", "profile", "meant"),
    [
        ("rare/resources.tsv", "eurisco", "rare"),
        ("faidare/entries.json", "rare", "faidare"),
        ("eurisco/inventory.tsv", "faidare", "eurisco"),
    ],
)
def test_a_file_meant_for_another_profile_is_told_which(file, profile, meant):
    report = validate(ROOT / "examples" / file, profile=profile)
    assert [finding.suggestion for finding in report.findings if finding.level == "fatal"] == [meant]


def zip_bomb():
    with zipfile.ZipFile(output := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", "")
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 80_000_000)
    return output.getvalue()


@pytest.mark.parametrize(
    ("content", "setting"),
    [
        (lambda: gzip.compress(b"a\tb\n" + b"1\t2\n" * 20_000_000), "MAX_EXPANSION"),
        (zip_bomb, "MAX_EXPANSION"),
        (lambda: as_ods([["a", "b"], ["1"] * 100], repeated=500_000), "MAX_SHEET_CELLS"),
        (lambda: "a\tb\t" + "x\t" * 3000 + "\n", "MAX_COLUMNS"),
        (lambda: "a\tb\n" + "x" * 3_000_000, "MAX_RECORD_CHARACTERS"),
        (lambda: '[{"a": "' + "x" * 3_000_000, "MAX_RECORD_CHARACTERS"),
        (lambda: '[{"a": ' + "[" * 100 + "]" * 100 + "}]", "MAX_NESTING"),
        (lambda: "[" * 100_000, "MAX_NESTING"),
    ],
)
def test_what_is_over_a_limit_is_refused_in_bounded_memory(content, setting, tmp_path):
    made = content()
    tracemalloc.start()
    finding = failure(tmp_path, made, max_record_characters=1_000_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()

    assert (finding.code, f"STOOK_{setting}" in finding.message) == ("over-limit", True)
    assert peak < 40_000_000


def test_an_oversized_cell_rejects_its_record_alone(tmp_path):
    report = validate(json_file(tmp_path, [resource(1, description="x" * 1_100_000), resource(2)]), profile="rare")
    assert ([(f.code, f.field) for f in report.findings], report.counts.accepted) == (
        [("over-limit", "description")],
        1,
    )
