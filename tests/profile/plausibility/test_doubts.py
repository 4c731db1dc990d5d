import csv
import io
import shutil
import zipfile
from datetime import UTC, date, datetime, timedelta

import pytest

import stook
from stook.model import terms
from stook.profile.plausibility import doubts
from stook.profile.spec import PlausibilitySpec
from support.expeditions import HASHED, PLACE, check, network, sheets, written
from support.samples import ROOT, accession, json_file, resource, tally, tsv_file, validate, values

PASSPORT = """\
INSTCODE,ACCENUMB,GENUS,ORIGCTY,DECLATITUDE,DECLONGITUDE,ELEVATION,COLLDATE,ACQDATE
NLD999,1,Beta,DEU,0,0,,,
NLD999,2,Beta,HUN,19.2,47.6,,,
NLD999,3,Beta,IRL,53.3,7.6,,,
NLD999,4,Beta,,,,-9999,,
NLD999,5,Beta,,,,,20910501,
NLD999,6,Beta,,,,,,9999----
NLD999,7,Beta,,,,,20130831,2012----
"""
TODAY = date(2020, 6, 15)


@pytest.fixture
def passport(tmp_path):
    (tmp_path / "passport.csv").write_text(PASSPORT)
    return tmp_path / "passport.csv"


def doubted(report):
    return [finding for finding in report.findings if finding.code.startswith("implausible-")]


def messages(report):
    return [finding.message for finding in doubted(report)]


def phrases(**properties):
    """The doubts about one node, with `dwc_year` for the property dwc:year."""
    lines = (
        f"<urn:r> {terms.named(name.replace('_', ':'))} {terms.literal(str(value))} .\n"
        for name, value in properties.items()
    )
    return [doubt.phrase for doubt in doubts("".join(lines), "urn:r", PlausibilitySpec(), TODAY)]


def at(latitude, longitude, country, **more):
    return phrases(dwc_decimalLatitude=latitude, dwc_decimalLongitude=longitude, dwc_country=country, **more)


def test_each_doubt_is_a_warning_at_its_cell_that_keeps_the_value(passport, hub):
    report = hub.ingest(passport, profile="mcpd", source="s")

    assert tally(report) == ("published", 7, 7, 0)
    assert [(f.level, f.code, f.line, f.field, f.value) for f in doubted(report)] == [
        ("warning", "implausible-place", 2, "DECLATITUDE", "0"),
        ("warning", "implausible-place", 3, "DECLATITUDE", "19.2"),
        ("warning", "implausible-place", 4, "DECLATITUDE", "53.3"),
        ("warning", "implausible-value", 5, "ELEVATION", "-9999"),
        ("warning", "implausible-date", 6, "COLLDATE", "20910501"),
        ("warning", "implausible-date", 7, "ACQDATE", "9999----"),
        ("warning", "implausible-date", 8, "ACQDATE", "2012----"),
    ]
    assert messages(report)[1] == (
        'DECLATITUDE "19.2" gives the point 19.2, 47.6, which is well outside Hungary.'
        " Swapped? 47.6, 19.2 is in Hungary."
    )
    assert messages(report)[6] == 'ACQDATE "2012----" is before the date of collection, 2013-08-31.'
    assert values(hub, "schema:locationCreated/schema:geo/schema:latitude") == ["0", "19.2", "53.3"]
    assert values(hub, "schema:locationCreated/schema:geo/schema:elevation") == ["-9999"]
    assert values(hub, "dwc:eventDate") == ["2013-08-31", "2091-05-01"]
    assert messages(hub.ingest(passport, profile="mcpd", source="s")) == messages(report)


@pytest.mark.parametrize(
    ("switch", "left"),
    [
        ("off", set()),
        ("{implausible-place: off}", {"implausible-date", "implausible-value"}),
        ("{implausible-date: off, implausible-value: off}", {"implausible-place"}),
    ],
)
def test_a_profile_can_switch_doubts_off(switch, left, passport, tmp_path):
    (tmp_path / "profile.yml").write_text(f"name: ours\nextends: mcpd\nplausibility: {switch}\n")
    assert {finding.code for finding in doubted(validate(passport, profile=tmp_path))} == left


def test_a_misspelt_switch_is_named_with_its_line(passport, tmp_path):
    (tmp_path / "profile.yml").write_text("name: ours\nextends: mcpd\nplausibility:\n  implausible-plaice: off\n")
    with pytest.raises(stook.ProfileError, match=r"profile\.yml:4: unknown key 'implausible-plaice'"):
        validate(passport, profile=tmp_path)


@pytest.mark.parametrize(
    ("point", "advice"),
    [
        ((53.3, 7.6, "Ireland"), ". Wrong sign of the longitude? 53.3, -7.6 is in Ireland"),
        ((13.5, -72.1, "Peru"), ". Wrong sign of the latitude? -13.5, -72.1 is in Peru"),
        ((13.5, 72.1, "Peru"), ". Wrong sign of both? -13.5, -72.1 is in Peru"),
        ((72.1, -13.5, "Peru"), ". Swapped, and a wrong sign? -13.5, -72.1 is in Peru"),
        ((115.2, -8.4, "Indonesia: Bali"), "between -90 and 90. Swapped? -8.4, 115.2 is in Indonesia"),
        ((12.2, -77.4, "Peru"), ". Wrong sign of the latitude? -12.2, -77.4 is off the coast of Peru"),
        ((43.68, 1.25, "Spain"), "43.68, 1.25, which is well outside Spain"),
        ((30.25, 8.95, "Italy"), "30.25, 8.95, which is well outside Italy"),
    ],
)
def test_the_likely_mend_is_named(point, advice):
    assert at(*point)[0].endswith(advice)


def test_a_point_is_not_held_against_a_former_or_unknown_country():
    assert [at(41.3, 69.2, country) for country in ("SUN", "Yugoslavia", "Atlantis", "NA")] == [[], [], [], []]


def test_a_rough_point_may_lie_further_out():
    assert at(40.01, -5.99, "Portugal")
    assert at(40, -6, "Portugal") == []
    assert at(40.01, -5.99, "Portugal", dwc_coordinateUncertaintyInMeters=80000) == []


@pytest.mark.parametrize(
    ("properties", "expected"),
    [
        ({"dwc_eventDate": "2020"}, []),
        ({"dwc_eventDate": "2020-06-16T01:00:00+14:00"}, []),
        ({"dwc_eventDate": "2020-06-17"}, ["is in the future"]),
        ({"dwc_eventDate": "2020-07"}, ["is in the future"]),
        ({"dwc_eventDate": "31012013"}, []),
        ({"dwc_year": 2020, "dwc_month": 6}, []),
        ({"dwc_year": 2020, "dwc_month": 9, "dwc_day": 1}, ["gives the date 2020-09, which is in the future"]),
        ({"dwc_year": 20190}, ["is in the future"]),
        ({"schema_datePublished": "2023-01-01"}, []),
        ({"schema_datePublished": "2563"}, ["is more than 5 years in the future"]),
        ({"schema_startDate": "2022-03-01", "schema_endDate": "2050"}, []),
        ({"dwc_eventDate": "2012-08-31", "germplasm_acquisitionDate": "2012"}, []),
        ({"dwc_eventDate": "2012", "germplasm_acquisitionDate": "2012-01-05"}, []),
        (
            {"dwc_eventDate": "2012-08", "germplasm_acquisitionDate": "2012-07-31"},
            ["is before the date of collection, 2012-08"],
        ),
        ({"dwc_eventDate": "2091", "germplasm_acquisitionDate": "1992"}, ["is in the future"]),
        ({"schema_elevation": -420}, []),
        ({"schema_elevation": 999}, []),
        ({"schema_elevation": 12000}, ["is higher than any mountain on earth"]),
        ({"schema_elevation": "-999.0"}, ["looks like a stand-in for a missing value"]),
        (
            {"schema_elevation": -3000, "schema_latitude": 47, "schema_longitude": 19},
            ["is lower than any land on earth"],
        ),
        ({"schema_elevation": -3000, "schema_latitude": 35, "schema_longitude": -45}, []),
        ({"dwc_maximumDepthInMeters": 10900}, []),
        ({"dwc_maximumDepthInMeters": 15000}, ["is deeper than any sea"]),
        ({"schema_name": "<urn:r> <http://schema.org/elevation> 12000"}, []),
        ({"schema_latitude": 0, "schema_longitude": 32.5}, []),
        ({"schema_latitude": "nan", "schema_longitude": "1e999"}, ["is no longitude, which lies between -180 and 180"]),
    ],
)
def test_only_what_is_out_of_the_ordinary_is_doubted(properties, expected):
    assert phrases(**properties) == expected


def test_a_future_date_is_judged_anew_each_time(tmp_path, hub):
    soon = datetime.now(UTC) + timedelta(days=3)
    file = tsv_file(tmp_path, [accession(COLLDATE=f"{soon:%Y%m%d}")])
    first, second = (hub.ingest(file, profile="mcpd", source="s") for _ in range(2))

    assert messages(first) == messages(second) == [f'COLLDATE "{soon:%Y%m%d}" is in the future.']


def test_degrees_and_minutes_are_quoted_as_given_and_a_dropped_value_is_not_doubted(tmp_path):
    rows = [
        accession(1, ORIGCTY="PER", LATITUDE="133000N", LONGITUDE="0720600W"),
        accession(2, ORIGCTY="PER", LATITUDE="953000N", LONGITUDE="0720600W"),
    ]
    (finding,) = doubted(validate(tsv_file(tmp_path, rows), profile="eurisco"))

    assert (finding.line, finding.field, finding.value) == (2, "LATITUDE", "133000N")
    assert finding.message.endswith("-13.5, -72.1 is in Peru.")


def test_each_of_a_resources_places_is_held_against_its_own_country(tmp_path):
    paris = {"collectLatitude": 48.85, "collectLongitude": 2.35}
    records = [
        resource(1, countryOfOrigin="Peru", countryOfCollect="France", **paris),
        resource(2, countryOfOrigin="Peru", **paris),
        resource(3, countryOfOrigin="France", countryOfCollect="Peru", **paris),
        resource(4, countryOfOrigin="Peru", originLatitude=48.85, originLongitude=2.35),
    ]
    report = validate(json_file(tmp_path, records), profile="rare")

    assert [(f.record, f.field) for f in doubted(report)] == [("EX 3", "collectLatitude"), ("EX 4", "originLatitude")]


def test_breeding_locations_and_germplasm_are_doubted(tmp_path):
    point = {"latitude": 19.2, "longitude": 47.6}
    location = {"locationDbId": "1", "locationName": "Field", "countryCode": "HUN", "altitude": 9999}
    germplasm = {"germplasmDbId": "2", "germplasmName": "Beet", "countryOfOriginCode": "HUN"}
    files = [
        json_file(tmp_path, [location | point], "locations.json"),
        json_file(tmp_path, [germplasm | point], "germplasm.json"),
    ]
    report = validate(files, profile="brapi")

    assert sorted((f.file, f.field, f.code) for f in doubted(report)) == [
        ("germplasm.json", "latitude", "implausible-place"),
        ("locations.json", "altitude", "implausible-value"),
        ("locations.json", "latitude", "implausible-place"),
    ]


def samples(folder, *rows):
    return sheets(folder, Samples=[{"materialSampleID": f"s{n}", **PLACE, **row} for n, row in enumerate(rows)])


def test_an_expeditions_event_is_doubted_once(tmp_path):
    files = samples(
        tmp_path,
        {"decimalLatitude": "-5.5", "decimalLongitude": "127.0"},
        {"decimalLatitude": "-8.4", "decimalLongitude": "-115.2"},
        {"yearCollected": "2091"},
        {"decimalLatitude": "95", "decimalLongitude": "115.2"},
    )
    report = check(files, config=written(tmp_path, HASHED))

    assert [(f.line, f.field, f.code) for f in doubted(report)] == [
        (3, "decimalLatitude", "implausible-place"),
        (4, "yearCollected", "implausible-date"),
    ]
    assert [f.code for f in report.findings if f.line == 5 and f.field == "decimalLatitude"] == ["out-of-range"]


def test_a_network_without_ranges_still_hears_of_a_latitude_off_the_earth(tmp_path):
    unbounded = network()
    for entity in unbounded["entities"]:
        entity["rules"] = [rule for rule in entity.get("rules", []) if rule["name"] != "NumericRange"]
    files = samples(tmp_path, {"decimalLatitude": "-5750000", "decimalLongitude": "132730000"})
    report = check(files, network=written(tmp_path, unbounded, "network.json"), config=written(tmp_path, HASHED))

    assert [(f.level, f.line, f.message) for f in doubted(report)] == [
        ("warning", 2, 'decimalLatitude "-5750000" is no latitude, which lies between -90 and 90.'),
        ("warning", 2, 'decimalLongitude "132730000" is no longitude, which lies between -180 and 180.'),
    ]


def test_a_stewards_own_profile_is_doubted_by_its_properties(tmp_path):
    folder = shutil.copytree(ROOT / "examples/herbarium-profile", tmp_path / "herbarium")
    spec = (folder / "profile.yml").read_text()
    (folder / "profile.yml").write_text(spec.replace("fields:\n", "fields:\n  north:\n  east:\n  land:\n  mass:\n"))
    with (folder / "sheet.yarrrml.yml").open("a") as mapping:
        mapping.write("      - [dwc:decimalLatitude, $(north)]\n      - [dwc:decimalLongitude, $(east)]\n")
        mapping.write("      - [dwc:countryCode, $(land)]\n      - [ex:mass, $(mass), xsd:decimal]\n")
    row = {"barcode": "H0001", "species": "Beta vulgaris", "north": 19.2, "east": 47.6, "land": "HU", "mass": -9999}
    report = validate(tsv_file(tmp_path, [row]), profile=folder)

    assert [(f.field, f.code) for f in doubted(report)] == [
        ("mass", "implausible-value"),
        ("north", "implausible-place"),
    ]


def genesys_rows(archive):
    """A download's three tables, joined, under MCPD's names."""
    with zipfile.ZipFile(archive) as opened:
        core, points, collections = (
            {row["genesysId"]: row for row in csv.DictReader(io.StringIO(opened.read(name).decode()))}
            for name in ("core.csv", "geo.csv", "coll.csv")
        )
    for number, row in core.items():
        point = points.get(number, {})
        yield {name: row[name] for name in ("instCode", "acceNumb", "genus", "origCty", "acqDate")} | {
            "DECLATITUDE": point.get("latitude", ""),
            "DECLONGITUDE": point.get("longitude", ""),
            "ELEVATION": point.get("elevation", ""),
            "COLLDATE": collections.get(number, {}).get("collDate", ""),
        }


def test_few_of_genesys_points_are_doubted_and_the_wrong_ones_are_among_them(corpus, tmp_path):
    rows = [row for archive in sorted((corpus / "genesys").glob("*.zip")) for row in genesys_rows(archive)]
    report = validate(tsv_file(tmp_path, rows), profile="mcpd")
    found = {rows[f.line - 2]["acceNumb"]: f.message for f in report.findings if f.code == "implausible-place"}
    with_points = [row["acceNumb"] for row in rows if row["DECLATITUDE"]]

    assert found["PI 504248"].endswith("well outside Italy.")
    assert found["RCAT060259"].endswith("Swapped? 47.6167, 19.1833 is in Hungary.")
    assert {"PI 604526", "NGB21848"} <= set(with_points) - set(found)
    assert len(found) < 0.02 * len(with_points)
