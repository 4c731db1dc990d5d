"""Tables of records from several sources and profiles."""

import csv
import io
from contextlib import closing
from urllib.parse import unquote

import pytest
from python_calamine import CalamineWorkbook

import stook
from stook.hub.downloads import records_table
from stook.hub.service import Service
from stook.output.tables.sheets import Sheet
from stook.output.tables.xlsx import as_xlsx
from support.expeditions import PLACE, sheets
from support.samples import BASE, json_file, resource


def table(data, records, format):
    with closing(Service(data)) as service:
        return b"".join(records_table(service, lambda: iter(records), format).pieces)


def csv_rows(data, records):
    rows = csv.DictReader(io.StringIO(table(data, records, "csv").decode(), newline=""))
    return [{column: cell for column, cell in row.items() if cell} for row in rows]


def grids(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


@pytest.fixture(scope="module")
def everything(demo_hub):
    """Every record of the examples, with the sources mixed."""
    found = demo_hub.select("SELECT ?record { ?record schema:isPartOf/a schema:Dataset }")
    paths = (row["record"].removeprefix(f"{BASE}documents/") for row in found)
    pairs = [tuple(map(unquote, path.split("/", 1))) for path in paths]
    assert len(pairs) == sum(source.records for source in demo_hub.sources())
    return sorted(pairs, key=lambda pair: pair[1][::-1])


def test_csv_has_a_row_for_each_record_with_the_cells_of_its_sources_download(demo_data, demo_hub, everything):
    rows = csv_rows(demo_data, everything)

    assert [unquote(row["address"]) for row in rows] == [f"{BASE}documents/{name}/{key}" for name, key in everything]
    for source in demo_hub.sources():
        own = [row for row in rows if row["source"] == source.name]
        assert {row["profile"] for row in own} == {source.profile}
        if source.profile != "geome":
            text = b"".join(demo_hub.export(source.name, format="csv")).decode()
            whole = csv.DictReader(io.StringIO(text, newline=""))
            expected = [sorted(each for each in row.items() if each[1]) for row in whole]
            assert sorted(sorted(list(row.items())[3:]) for row in own) == sorted(expected)


def test_a_workbook_has_a_sheet_for_each_profile_and_geome_entity(demo_data, demo_hub, everything):
    book = grids(table(demo_data, everything, "xlsx"))

    heights = {name: len(grid) - 1 for name, grid in book.items()}
    expected = {source.profile: source.records for source in demo_hub.sources() if source.profile != "geome"}
    assert {name: height for name, height in heights.items() if name in expected} == expected
    assert set(book) - set(expected) == {"geome Event", "geome Sample", "geome Tissue", "geome fastaSequence"}
    assert sum(heights.values()) == len(everything)
    assert book["eurisco"][0][:6] == ["source", "profile", "address", "NICODE", "INSTCODE", "ACCENUMB"]
    header, *sequences = book["geome fastaSequence"]
    rows = {row["materialSampleID"]: row for row in (dict(zip(header, each, strict=True)) for each in sequences)}
    assert [rows["EX002"][column] for column in ("sequence", "tissueWell", "genus", "country")] == [
        "ATGGAAAAATTTGAAGGGTATTCAGAAAAACAG",
        "A02",
        "Aegilops",
        "France",
    ]


def test_what_has_parts_is_written_in_words(demo_data):
    (row,) = csv_rows(demo_data, [("example-aggregator", "example_____::1")])
    assert row["author"] == "fullName: Example Rural History Group"
    assert row["subjects"] == "subject: (scheme: keyword; value: landraces)"


def test_sources_of_a_profile_share_a_sheet_and_what_is_private_or_gone_is_left_out(hub, data, tmp_path):
    for number, name in enumerate(("one", "two")):
        hub.ingest(json_file(tmp_path, [resource(number)]), profile="rare", source=name)
    hub.geome.ingest(
        sheets(tmp_path, Events=[{"eventID": "E1", **PLACE}]), project="p", expedition="trip", private=True
    )
    records = [("two", "EX 1"), ("p.trip", "Event:E1"), ("one", "EX 9"), ("none", "EX 0"), ("one", "EX 0")]

    book = grids(table(data, records, "xlsx"))
    assert list(book) == ["rare"]
    assert [(row[0], row[6]) for row in book["rare"]] == [("source", "identifier"), ("two", "EX 1"), ("one", "EX 0")]
    assert grids(table(data, [], "xlsx")) == {"Records": [["source", "profile", "address"]]}


def test_an_error_in_finding_the_records_comes_before_the_table(demo_data):
    def refused():
        raise stook.UsageError("too many")
        yield

    with closing(Service(demo_data)) as service, pytest.raises(stook.UsageError, match="too many"):
        records_table(service, refused, "csv")


def test_no_cell_is_longer_than_excel_allows_and_nothing_is_lost():
    fitting, long, astral = "a" * 32_767, "b c\n" * 12_000 + "d", "𝔸" * 16_384
    book = grids(b"".join(as_xlsx([Sheet("S", ["A"], [[fitting], [long], [astral]])])))

    cells = [cell for grid in book.values() for row in grid for cell in row]
    assert max(len(cell.encode("utf-16-le")) // 2 for cell in cells) == 32_767
    assert book["S"][1] == [fitting]
    for number, text in enumerate((long, astral), 1):
        start = book["S"][number + 1][0].removesuffix(f" [continued as text {number} on the sheet Stook long texts]")
        assert start + "".join(piece for at, piece, _ in book["Stook long texts"] if at == str(number)) == text


def test_sheets_get_names_that_excel_takes():
    wanted = ["Samples (dried) & their tissues", "samples (dried) & their tissues too", "a/b"]
    book = grids(b"".join(as_xlsx([Sheet(name, ["A"], []) for name in wanted])))
    assert list(book) == ["Samples (dried) & their tissues", "samples (dried) & their tissu 2", "a_b"]
