"""All data here are invented."""

import csv
import json

import openpyxl
import pytest

from support.processes import run
from support.samples import ROOT, brief, json_file, tally, values

ORCHARD = ROOT / "examples/orchard.csv"
XSD = "http://www.w3.org/2001/XMLSchema#"


@pytest.fixture
def drafted(tmp_path):
    def drafted(file):
        done = run("profile", "new", tmp_path / "p", "--from", file, "--data", tmp_path / "none")
        assert done.returncode == 0, done.stderr
        return tmp_path / "p"

    return drafted


@pytest.fixture
def objects(drafted, tmp_path):
    """A record's lifted objects under a profile drafted from its file, by the last word of their predicate."""

    def objects(file, record=1):
        profile = tmp_path / "p" if (tmp_path / "p").exists() else drafted(file)
        done = run(
            "profile", "try", file, "--profile", profile, "--record", record, "--json", "--data", tmp_path / "none"
        )
        trial = json.loads(done.stdout)
        assert [each for each in trial["findings"] if each["level"] != "message"] == []
        found = {}
        for triple in trial["triples"].split(" .\n")[:-1]:
            _, predicate, value = triple.split(" ", 2)
            name = predicate[1:-1].replace("#", ":").replace("/", ":").rpartition(":")[2]
            found.setdefault(name, []).append(value.replace(XSD, ""))
        return found

    return objects


def table(folder, *rows, delimiter=","):
    with (folder / "t.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)
    return folder / "t.csv"


def test_a_table_goes_from_draft_to_search_with_no_edit(drafted, hub):
    report = hub.ingest(ORCHARD, profile=drafted(ORCHARD), source="trees")

    assert tally(report) == ("published", 5, 5, 0)
    assert brief(report, "warning") == [("warning", "implausible-place", 5, "Lat")]
    assert hub.search().facets == {
        "source": {"trees": 5},
        "taxon": {"Malus domestica": 2, "Pyrus communis": 2, "Prunus domestica": 1},
        "country": {"France": 3, "Belgium": 2},
        "year": {"2021": 2, "2022": 2, "2023": 1},
        "condition": {"good": 3, "poor": 2},
        "uses": {"dessert": 3, "cider": 2, "cooking": 2},
    }
    assert [(hit.key, hit.name) for hit in hub.search("pippin").hits] == [("T002", "Invented Pippin")]
    assert values(hub, "dwc:eventDate")[1::3] == ["2021-09-14T10:30:00", "2023-10-01/2023-10-03"]
    assert values(hub, "stook:date")[-1] == "2023-10-01"
    assert values(hub, "schema:location/geo:hasGeometry/geo:asWKT")[0] == "POINT(-0.55 47.47)"
    assert values(hub, "<urn:stook:profile:p:heightM>") == ["11.2", "3.8", "4.5", "6"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("x", ["1", "NA", "-3"], '"1"^^<integer>'),
        ("x", ["007", "12"], '"007"'),
        ("zip code", ["12", "13"], '"12"'),
        ("x", ["1.5", "2", "<0.1"], '"1.5"'),
        ("x", ["1,250", "2,5"], '"1.25"^^<decimal>'),
        ("x", ["1,250", "2"], '"1,250"'),
        ("x", ["yes", "No"], '"true"^^<boolean>'),
        ("x", ["https://example.org/a", "https://example.org/b"], "<https://example.org/a>"),
        ("x", ["03/04/2020", "25/04/2020"], '"2020-04-03"^^<date>'),
        ("date", ["03/04/2020", "05/04/2020"], '"03/04/2020"'),
        ("x", ["2020-1", "2020-2"], '"2020-1"'),
        ("x", ["Found dead; see the notes", "Alive"], '"Found dead; see the notes"'),
        ("species", ["Bread wheat", "Red fox"], '"Bread wheat"'),
        ("species", ["Adelie", "Gentoo"], '"Adelie"'),
        ("country", ["Upland", "Lowland"], '"Upland"'),
        ("lat", ["45.5", "46"], '"45.5"^^<decimal>'),
    ],
)
def test_a_column_gets_only_the_type_and_meaning_that_its_values_bear_out(header, cells, expected, objects, tmp_path):
    found = objects(table(tmp_path, ["id", header], *([f"r{n}", cell] for n, cell in enumerate(cells)), delimiter=";"))
    assert found.pop(header.replace(" c", "C")) == [expected]
    assert set(found) == {"type", "isPartOf", "identifier", "label"}


def test_a_taxon_in_parts_an_origin_and_a_point_in_minutes_are_recognised(objects, tmp_path):
    header = ["no", "Genus", "Species", "Country of origin", "Latitude", "Longitude", "Year"]
    found = objects(table(tmp_path, header, ["1", "Zea", "mays", "MX", "19°30'N", "99°15'W", "1987"]))

    assert found["taxonomicRange"] == ["<http://127.0.0.1:8000/taxa/Zea_mays>"]
    assert "<http://127.0.0.1:8000/countries/MEX>" in found["countryOfOrigin"]
    assert found["asWKT"][0].startswith('"POINT(-99.25 19.5)"')
    assert found["date"] == ['"1987-01-01"^^<date>']


AWKWARD = [
    *("a b", "a.b", 'say "hi"', "it's", "[x]", "{y}: z", "$(id)", "a\\b", "Name", "name", "名前", "Größe (µm²)"),
    *("नाम", "2020", "%", "*", "taxa", "position", "_record", "null", "two\nlines", "x" * 150),
]


def test_awkward_headers_lose_no_column(objects, tmp_path):
    cells = [f"v{n}" for n in range(len(AWKWARD))]
    found = objects(table(tmp_path, ["A survey of invented things"], ["id", *AWKWARD], ["r1", *cells]))
    assert {value for each in found.values() for value in each} >= {f'"{cell}"' for cell in cells}


def test_repeated_and_unnamed_columns_are_told_apart(objects, tmp_path):
    found = objects(table(tmp_path, ["", "note", "note", "#", ""], ["r1", "a", "b", "c", ""]))
    assert [found[name] for name in ("identifier", "note", "note2", "column4")] == [['"r1"'], ['"a"'], ['"b"'], ['"c"']]


@pytest.mark.parametrize("depth", ["record", "object", "array"])
def test_awkward_keys_lose_no_value(depth, objects, tmp_path):
    inner = {key: f"v{n}" for n, key in enumerate([*AWKWARD, "", "\\(", "_position x"])}
    record = {"record": inner, "object": {"o": inner}, "array": {"o": [inner, {"other": "w"}]}}[depth]
    found = objects(json_file(tmp_path, [{"id": "r1", **record}]))

    assert {value for each in found.values() for value in each} >= {f'"{value}"' for value in inner.values()}
    assert len(found["position"]) == 1


def test_nested_json_in_an_envelope(objects, tmp_path):
    record = {
        "id": "r1",
        "location": {"name": "Field", "lat": 47.5, "lon": 2.25},
        "people": [{"name": "Ann", "age": 30, "org": {"city": "Oslo"}}, {"name": "Bob"}],
        "tags": ["a", "b"],
        "bbox": [2, 1, 2],
        "mixed": ["text", {"k": "v"}],
    }
    found = objects(json_file(tmp_path, {"count": 2, "result": {"items": [record, {"id": "r2"}]}}))

    assert found["label"] == ['"r1"']
    assert found["asWKT"][0].startswith('"POINT(2.25 47.5)"')
    assert [part.partition("#")[2] for part in found["people"]] == ["people-1>", "people-2>"]
    assert (found["name"], found["age"], found["orgCity"]) == (['"Ann"', '"Bob"'], ['"30"^^<integer>'], ['"Oslo"'])
    assert (found["locationName"], found["tags"], found["bbox"]) == (['"Field"'], ['"a"', '"b"'], ['"2, 1, 2"'])
    assert found["mixed"] == ['"text"', r'"{\"k\": \"v\"}"']


def test_two_columns_are_the_key_where_no_one_is(objects, tmp_path):
    file = table(tmp_path, ["plot", "plant", "mass"], ["A", "1", "0.5"], ["A", "2", "0.6"], ["B", "1", "0.7"])
    assert objects(file, record=3)["identifier"] == ['"B:1"']


def test_without_any_key_only_an_exact_repeat_is_rejected(drafted, hub, tmp_path):
    file = table(tmp_path, ["a", "b"], ["1.5", ""], ["", "1.5"], ["1.5", "1.5"], ["1.5", "1.5"])
    report = hub.ingest(file, profile=drafted(file), source="s")

    assert tally(report) == ("published", 4, 3, 1)
    assert [(finding.code, finding.line) for finding in report.findings] == [("duplicate-key", 5)]
    assert report.findings[0].message == "This record repeats line 4."


def test_the_fullest_sheet_of_a_workbook_is_drafted(objects, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Data, all")
    for row in (["id", "mass"], [1, 2.5], [2, 3]):
        sheet.append(row)
    book.save(tmp_path / "b.xlsx")

    assert objects(tmp_path / "b.xlsx")["mass"] == ['"2.5"^^<decimal>']


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("a,b\n", "There are no records"),
        ("5.1,3.5,x\n4.9,3.0,y\n", "t:1: This line seems to hold values"),
        ("<a><b/></a>", "not from XML"),
        ("@prefix a: <urn:a> .", "The file is Turtle"),
        ('[{"a": 1},', "t:1: "),
    ],
)
def test_a_file_that_gives_no_draft_says_why_and_leaves_nothing(text, error, tmp_path):
    (tmp_path / "t").write_text(text)
    done = run("profile", "new", "p", "--from", "t", cwd=tmp_path)

    assert (done.returncode, [path.name for path in tmp_path.iterdir()]) == (3, ["t"])
    assert error in done.stderr


def test_intervals_under_a_term_of_their_own_give_the_year_facet(drafted, hub, tmp_path):
    file = table(tmp_path, ["id", "Flowering"], ["a", "2020-12-28/2021-01-03"], ["b", "2022-05-01"])
    hub.ingest(file, profile=drafted(file), source="s")

    assert hub.search().facets["year"] == {"2020": 1, "2022": 1}
    assert values(hub, "<urn:stook:profile:p:floweringFirstYear>") == ["2020", "2022"]


def test_a_profile_is_never_written_over(drafted):
    done = run("profile", "new", drafted(ORCHARD), "--from", ORCHARD)
    assert (done.returncode, "profile.yml exists" in done.stderr) == (2, True)


def test_a_trial_shows_a_rejected_record_too(tmp_path):
    arguments = "profile", "try", ROOT / "examples/herbarium.csv", "--profile", ROOT / "examples/herbarium-profile"
    rejected, beyond = (run(*arguments, "--record", number, cwd=tmp_path) for number in (3, 4))

    assert rejected.returncode == 1
    for shown in ("Read from herbarium.csv:4", '"named": ["Zea_mays"]', 'schema:name "Zea mays"', "would be rejected"):
        assert shown in rejected.stdout
    assert (beyond.returncode, beyond.stderr) == (2, "stook: herbarium.csv has 3 records\n")


def test_the_list_has_the_bundled_profiles_and_those_of_sources(drafted, hub, empty_hub, tmp_path):
    assert "\nrare " in run("profile", "list", "--data", tmp_path / "none").stdout
    assert not (tmp_path / "none").exists()
    hub.ingest(ORCHARD, profile=drafted(ORCHARD), source="trees")
    listed = json.loads(run("profile", "list", "--json", "--data", empty_hub).stdout)
    assert [each["name"] for each in listed if not each["bundled"]] == ["p"]
