import csv
import io
import tarfile
import zipfile
from xml.etree import ElementTree

import httpx
import openpyxl
import pytest
from dwca.read import DwCAReader
from python_calamine import CalamineWorkbook

import stook
from stook.output.tables import xlsx
from stook.output.tables.delimited import as_csv
from stook.output.tables.sheets import Sheet
from support.archives import archive, genesys, table
from support.expeditions import HASHED, PLACE, sheets, written
from support.processes import run
from support.samples import BASE, ROOT, accession, brief, exported, json_file, resource, tsv_file

AWKWARD = [
    "=1+1",
    "'=1",
    "''@a",
    "-5",
    "+ a",
    '="x"',
    'a "b", c\nd',
    "a\rb",
    "007",
    "1-3",
    "_x000D_ _x0041_",
    "NA",
    "é 中 <&>",
]
AWKWARD += ['list:["a"]', "'list:[", "'t Hof", "a\tb", '"', "x" * 40_000]
MORE_AWKWARD = ["@SUM(A1)", "-a", "+33 1 23", "-007", "a\r\nb", "=a\n\nb", "line\n" * 2500, "a\x01b", "e\u0301", "1E5"]
CC_BY = "https://creativecommons.org/licenses/by/4.0/"


def download(hub, source, format, folder):
    path = folder / f"download.{format}"
    path.write_bytes(b"".join(hub.export(source, format=format)))
    return path


def rows(hub, source):
    return list(csv.DictReader(io.StringIO(b"".join(hub.export(source, format="csv")).decode(), newline="")))


def core_rows(path):
    with DwCAReader(str(path)) as reader:
        return [{term.rpartition("/")[2]: cell for term, cell in row.data.items() if cell} for row in reader]


def assert_comes_back(hub, source, profile, folder, formats=("csv", "xlsx")):
    before = exported(hub, source)
    for format in formats:
        counts = hub.ingest(download(hub, source, format, folder), profile=profile, source=source).counts
        assert exported(hub, source) == before, format
        assert counts.unchanged == counts.read > 0, format


def test_awkward_text_comes_back_and_is_never_a_formula(hub, tmp_path):
    records = [resource(number, description=text) for number, text in enumerate(AWKWARD + MORE_AWKWARD)]
    records.append(resource(99, taxon=["Zea mays", "Avena sativa"]))
    hub.ingest(json_file(tmp_path, records), profile="rare", source="s")

    assert_comes_back(hub, "s", "rare", tmp_path)
    cells = {row["description"] for row in rows(hub, "s")}
    assert {cell for cell in cells if cell[0] in "=+-@"} == {"-5", "-007"}
    assert {"'=1+1", "'t Hof", "007"} <= cells
    sheet = openpyxl.load_workbook(download(hub, "s", "xlsx", tmp_path)).active
    filled = [cell for row in sheet.iter_rows() for cell in row if cell.value]
    assert {(cell.data_type, cell.number_format) for cell in filled} == {("s", "@")}
    assert {"=1+1", "007"} <= {cell.value for cell in filled}


def test_a_long_text_comes_back_only_with_the_sheet_that_it_goes_on_in(hub, tmp_path):
    texts = ["=a b\n" * 9000 + "c", "Not [continued as text 1 on the sheet Stook long texts]", "y" + " " * 41_000 + "y"]
    records = [resource(number, description=text) for number, text in enumerate(texts)]
    hub.ingest(json_file(tmp_path, records), profile="rare", source="s")
    assert_comes_back(hub, "s", "rare", tmp_path, ["xlsx"])

    book = openpyxl.load_workbook(tmp_path / "download.xlsx")
    assert max(len(cell or "") for sheet in book for row in sheet.values for cell in row) <= 32_767

    def handed_in():
        book.save(tmp_path / "edited.xlsx")
        return hub.ingest(tmp_path / "edited.xlsx", profile="rare", source="s")

    def assert_is_refused():
        report = handed_in()
        assert (report.status, brief(report, "fatal")) == ("aborted", [("fatal", "unreadable-file", 2, None)])

    continued = book["Stook long texts"]
    continued.move_range("A2:C2", rows=continued.max_row)
    assert handed_in().counts.unchanged == len(texts)
    continued.delete_rows(3)
    assert_is_refused()
    book.remove(continued)
    assert_is_refused()


def test_a_cell_whose_lines_look_like_rows_comes_back(hub, tmp_path):
    path = json_file(tmp_path, [{"id": "1", "note": "Old mill\nLyon, France"}, {"id": "2", "note": "Two\nlines"}])
    assert run("profile", "new", tmp_path / "notes", "--from", path, cwd=tmp_path).returncode == 0
    hub.ingest(path, profile=tmp_path / "notes", source="s")

    assert [row["note"] for row in rows(hub, "s")] == ['list:["Old mill\\nLyon, France"]', "Two\nlines"]
    assert_comes_back(hub, "s", tmp_path / "notes", tmp_path)


@pytest.mark.slow
def test_what_version_1_stored_comes_back(tmp_path):
    with tarfile.open(ROOT / "tests/stored/version-1.tar.xz") as stored:
        stored.extractall(tmp_path, filter="data")
    with stook.Hub(tmp_path / "hub") as hub:
        assert_comes_back(hub, "crb", "rare", tmp_path)


def test_passport_data_come_in_their_own_forms(hub, tmp_path):
    records = [
        accession(1, LATITUDE="103020S", LONGITUDE="0762510W", COLLDATE="198706--", STORAGE="12;13", ELEVATION="1.250"),
        accession(2, LATITUDE="45°31'10.55\"N", LONGITUDE="0°0'0.1\"W", ACQDATE="2001", REMARKS="a; b;c"),
        accession(3, SAMPSTAT="4121", COLLDATE="19871301", LATITUDE="993020S", LONGITUDE="0762510W"),
        accession(4, GENUS=""),
    ]
    hub.ingest(tsv_file(tmp_path, records), profile="eurisco", source="s")

    first, second, third = ({name: cell for name, cell in row.items() if cell} for row in rows(hub, "s"))
    assert (first, third) == (records[0], accession(3))
    assert (second["ACQDATE"], second["REMARKS"]) == ("2001----", "a; b;c")
    assert_comes_back(hub, "s", "eurisco", tmp_path)


def test_a_list_that_lost_a_value_comes_back(hub, tmp_path):
    hub.ingest(tsv_file(tmp_path, [accession(STORAGE="12;77", DUPLSITE="NLD999;x")]), profile="eurisco", source="s")
    assert [(row["STORAGE"], row["DUPLSITE"]) for row in rows(hub, "s")] == [("12", "NLD999")]
    assert_comes_back(hub, "s", "eurisco", tmp_path)


@pytest.mark.parametrize(
    ("profile", "file"),
    [("faidare", "faidare/entries.json"), (ROOT / "examples/herbarium-profile", "herbarium.csv"), ("mcpd", None)],
)
def test_other_tables_come_back(hub, tmp_path, profile, file):
    hub.ingest(ROOT / "examples" / file if file else genesys(tmp_path), profile=profile, source="s")
    assert_comes_back(hub, "s", profile, tmp_path)


def test_occurrences_come_back_from_every_format(hub, tmp_path):
    terms = "basisOfRecord scientificName eventDate decimalLatitude decimalLongitude recordedBy locality"
    tables = [
        table("Occurrence", "o.csv", terms, core=True, attributes=""),
        table("MeasurementOrFact", "m.txt", "measurementType measurementValue"),
    ]
    lines = io.StringIO()
    for number, text in enumerate(AWKWARD):
        csv.writer(lines).writerow([number, "Observation", "Zea mays", "2020-05-01T10:00", "1.50", 2, "A|B", text])
    files = {"o.csv": lines.getvalue(), "m.txt": "1\theight\t=4\n1\twidth\t2\n2\theight\t3\n"}
    hub.ingest(archive(tmp_path, tables, files), profile="dwc", source="s")

    assert_comes_back(hub, "s", "dwc", tmp_path, ("csv", "xlsx", "dwca"))
    assert {row["locality"] for row in core_rows(tmp_path / "download.dwca")} >= set(AWKWARD) - {"a\rb"}
    with DwCAReader(str(tmp_path / "download.dwca")) as reader:
        assert sorted(len(row.extensions) for row in reader)[-3:] == [0, 1, 2]


def test_accessions_are_occurrences_with_metadata(hub, tmp_path):
    place = {"ORIGCTY": "PER", "COLLSITE": "Hill", "LATITUDE": "103000S", "LONGITUDE": "0763000W", "ELEVATION": "90"}
    name = {"SPECIES": "mays", "SPAUTHOR": "L.", "SUBTAXA": "subsp. mexicana", "SUBTAUTHOR": "Iltis"}
    records = [accession(1, COLLDATE="198706--", **place, **name), accession(2, ORIGCTY="SUN")]
    about = {"title": "Maize & <kin>", "provider": "Example bank", "licence": CC_BY}
    hub.ingest(tsv_file(tmp_path, records), profile="eurisco", source="s", **about)
    path = download(hub, "s", "dwca", tmp_path)

    first, second = core_rows(path)
    assert first == {
        "occurrenceID": f"{BASE}documents/s/NLD999:1:Zea",
        "basisOfRecord": "LivingSpecimen",
        "identifier": "1",
        "datasetID": "NLD",
        "institutionCode": "NLD999",
        "catalogNumber": "1",
        "eventDate": "1987-06",
        "scientificName": "Zea mays L. subsp. mexicana Iltis",
        "genus": "Zea",
        "specificEpithet": "mays",
        "country": "Peru",
        "countryCode": "PE",
        "locality": "Hill",
        "decimalLatitude": "-10.5",
        "decimalLongitude": "-76.5",
        "minimumElevationInMeters": "90",
        "maximumElevationInMeters": "90",
    }
    assert (second["country"], "countryCode" in second) == ("USSR", False)
    dataset = ElementTree.fromstring(zipfile.ZipFile(path).read("eml.xml")).find("dataset")
    assert [each.tag for each in dataset] == [
        *("alternateIdentifier", "title", "creator", "metadataProvider", "pubDate", "abstract"),
        *("intellectualRights", "distribution", "contact"),
    ]
    assert (dataset.findtext("title"), dataset.findtext("creator/organizationName")) == (
        "Maize & <kin>",
        "Example bank",
    )
    assert dataset.find("intellectualRights/para/ulink").get("url") == CC_BY
    assert hub.ingest(path, profile="dwc", source="again").counts.accepted == 2
    assert hub.document("again", first["occurrenceID"])["locationCreated"]["geo"]["latitude"] == "-10.5"


def test_every_example_downloads(demo_hub, tmp_path):
    archives = {}
    for source in demo_hub.sources():
        book = CalamineWorkbook.from_path(download(demo_hub, source.name, "xlsx", tmp_path))
        if source.profile != "geome":
            assert len(rows(demo_hub, source.name)) == book.get_sheet_by_index(0).height - 1 == source.records
        if source.profile in ("gotriple", "openaire", "faidare"):
            with pytest.raises(stook.UsageError, match="no accessions, samples or occurrences"):
                download(demo_hub, source.name, "dwca", tmp_path)
        else:
            archives[source.profile] = core_rows(download(demo_hub, source.name, "dwca", tmp_path))

    assert all(row["scientificName"] and row["basisOfRecord"] for each in archives.values() for row in each)
    assert [(row["scientificName"], row["eventDate"], row["decimalLatitude"]) for row in archives["geome"]] == [
        ("Triticum aestivum", "2021-06", "44.31"),
        ("Aegilops geniculata", "2021-06", "44.31"),
    ]


@pytest.mark.parametrize("one_sheet", [False, True])
def test_an_expedition_comes_back_on_its_sheets(hub, tmp_path, one_sheet):
    event, samples = {"eventID": "E1", **PLACE}, [{"materialSampleID": name, "genus": "=Zea"} for name in ("S1", "S2")]
    if one_sheet:
        tissues = [samples[0] | {"tissueType": "leaf"}, samples[0] | {"tissueType": "root"}, samples[1]]
        files = sheets(tmp_path, Samples=[PLACE | row for row in tissues])
    else:
        files = sheets(tmp_path, Events=[event], Samples=[row | {"eventID": "E1"} for row in samples])
    config = written(tmp_path, HASHED) if one_sheet else None
    records = hub.geome.ingest(files, project="p", expedition="trip", config=config).counts.accepted
    source = hub.sources()[0].name

    again = [download(hub, source, "csv", tmp_path)]
    if not one_sheet:
        zipfile.ZipFile(again[0]).extractall(tmp_path / "unpacked")
        again = sorted((tmp_path / "unpacked").iterdir())
    for files in (again, download(hub, source, "xlsx", tmp_path)):
        report = hub.geome.ingest(files, project="p", expedition="trip", reload=True)
        assert report.counts.unchanged == records == (5 if one_sheet else 3)

    hub.geome.set_expedition("p", "trip", visibility="project members")
    for format in ("csv", "xlsx", "dwca"):
        with pytest.raises(stook.NotFoundError):
            download(hub, source, format, tmp_path)


def test_rows_are_sent_before_the_last_is_read():
    def endless():
        while True:
            yield ["a"]

    assert next(as_csv(Sheet("S", ["A"], endless()))).startswith(b"A\r\na\r\n")
    assert next(xlsx.as_xlsx([Sheet("S", ["A"], endless())])).startswith(b"PK")


def test_rows_that_a_sheet_cannot_hold_go_on_to_the_next(monkeypatch):
    monkeypatch.setattr(xlsx, "_LAST_ROW", 3)
    book = openpyxl.load_workbook(io.BytesIO(b"".join(xlsx.as_xlsx([Sheet("S", ["A"], map(list, "wxyz"))]))))
    assert {sheet.title: "".join(row[0] for row in sheet.values) for sheet in book} == {"S": "Awx", "S 2": "Ayz"}


@pytest.mark.parametrize(
    ("source", "format", "name", "media_type"),
    [
        ("example-crb", "csv", "example-crb.csv", "text/csv"),
        ("example-crb", "xlsx", "example-crb.xlsx", "application/vnd.openxmlformats"),
        ("example-shore", "dwca", "example-shore-dwca.zip", "application/zip"),
    ],
)
def test_the_route_gives_the_same_file(demo_server, demo_hub, source, format, name, media_type):
    answer = demo_server.get(f"/sources/{source}/dump", format=format)
    assert answer.content == b"".join(demo_hub.export(source, format=format))
    assert answer.headers["content-disposition"] == f'attachment; filename="{name}"'
    assert answer.headers["content-type"].startswith(media_type)
    assert httpx.get(answer.url, headers={"If-None-Match": answer.headers["etag"]}).status_code == 304
    assert demo_server.get("/sources/nowhere/dump", format=format).status_code == 404


def test_the_route_refuses_an_archive_of_publications(demo_server):
    assert demo_server.get("/sources/example-press/dump", format="dwca").status_code == 400


def test_a_table_is_of_one_source(demo_hub):
    with pytest.raises(stook.UsageError, match="one source"):
        list(demo_hub.export(format="csv"))


def test_the_corpus_comes_back(corpus, hub, tmp_path):
    for name in ("gbif-results.zip", "landsnails.csv.gz", "ipt_occurrence_example.xlsx"):
        hub.ingest(corpus / "darwin-core" / name, profile="dwc", source=name)
        assert_comes_back(hub, name, "dwc", tmp_path, ("csv", "xlsx", "dwca"))
    for name in ("genesys/CICINT.zip", "eurisco/avena_landraces.txt"):
        hub.ingest(corpus / name, profile="mcpd", source=name[:7])
        assert_comes_back(hub, name[:7], "mcpd", tmp_path)
