"""Numbers, dates and sheets as people write them. All rows are invented."""

import json

import openpyxl
import pytest

from support.expeditions import HASHED, PLACE, check, sheets, written
from support.samples import brief

POND = """\
materialSampleID,locality,country,yearCollected,monthCollected,dayCollected,decimalLatitude,decimalLongitude,genus,\
specificEpithet,infraspecificEpithet
s1,Pond,Colombia,2019,5,3,"4,6097","-74,0817",Bufo,bufo,
s2,Pond,France,2019,5,3,NA,NA,Bufo,bufo,
s3,Pond,France,2019,2,31,44.1,3.1,Bufo,bufo,spinosus
"""


def samples(folder, *rows):
    return sheets(folder, Samples=[PLACE | {"materialSampleID": f"s{n}"} | row for n, row in enumerate(rows)])


def cells(hub, column):
    """The column of each sample's event, in the order of the samples."""
    found = hub.geome.records("Sample", "_select_:Event")
    events = {event["eventID"]: event.get(column) for event in found["Event"]}
    return [events[sample["eventID"]] for sample in found["Sample"]]


def test_a_single_sheet_is_told_the_configuration_that_reads_it(hub, tmp_path):
    for name in ("data.csv", "Samples.csv"):
        (tmp_path / name).write_text(POND.replace("s2,Pond", "s2,Island"))
        (fatal,) = check(tmp_path / name).findings
        assert (fatal.code, "eventID. The columns belong to the sheets Events and Samples" in fatal.message) == (
            "missing-column",
            True,
        )
        config = written(tmp_path, json.loads(fatal.message.partition("such as this: ")[2]))
        assert check(tmp_path / name, config=config).counts.accepted == 6
    report = hub.geome.ingest(tmp_path / name, project="pond", expedition="trip", config=config)
    assert brief(report) == [
        ("message", "decimal-comma", 2, "decimalLatitude"),
        ("message", "decimal-comma", 2, "decimalLongitude"),
        ("message", "no-value", 3, "decimalLatitude"),
        ("message", "no-value", 3, "decimalLongitude"),
        ("warning", "implausible-date", 4, "dayCollected"),
    ]
    assert cells(hub, "decimalLongitude") == ["-74.0817", None, "3.1"]
    assert hub.select("SELECT ?name { ?s dwc:infraspecificEpithet ?name }") == [{"name": "spinosus"}]


def test_a_column_on_the_wrong_sheet_is_told_its_own(tmp_path):
    events = [PLACE | {"eventID": "e1"}]
    files = sheets(tmp_path, Events=events, Samples=[{"materialSampleID": "s1", "eventID": "e1", "tissueType": "fin"}])
    (warning,) = check(files).findings
    assert '"tissueType" is a column of the sheet Tissues' in warning.message
    config = written(tmp_path, json.loads(warning.message.partition("such as this: ")[2]))
    assert (check(files, config=config).counts.accepted, list(check(files, config=config).findings)) == (3, [])


def test_a_title_above_the_header_and_a_configuration_in_utf_16_are_read(tmp_path):
    (tmp_path / "config.json").write_text(json.dumps(HASHED), "utf-16")
    (tmp_path / "data.csv").write_text("Pond survey\ntissueID,materialSampleID,tissueType\nt1,s1,fin\n")
    assert brief(check(tmp_path / "data.csv"))[1] == ("error", "unknown-parent", 3, "materialSampleID")
    assert check(samples(tmp_path, {}), config=tmp_path / "config.json").counts.accepted == 2


def test_a_header_in_another_case_is_told_so(tmp_path):
    for name, header in (
        ("Events", "EVENTID,LOCALITY"),
        ("data", "EVENTID,LOCALITY"),
        ("Events", "EVENTID,locality,country"),
    ):
        (tmp_path / f"{name}.csv").write_text(f"{header}\ne1,Pond\n")
        (fatal,) = check(tmp_path / f"{name}.csv").findings
        assert 'Names must match exactly: write "EVENTID" as eventID' in fatal.message


@pytest.mark.slow
def test_numbers_are_read_as_in_other_profiles_before_a_key_is_hashed(hub, tmp_path):
    def upload(column, *values):
        files = samples(tmp_path, *({column: value} for value in values))
        return hub.geome.ingest(files, project="p", expedition="trip", config=written(tmp_path, HASHED), reload=True)

    depth = "maximumDepthInMeters"
    upload(depth, "12,5", "1,250", "1.250", "1 250", "n/a", "")
    assert cells(hub, depth) == ["12.5", "1.250", "1250", "1250", None, None]
    assert len(set(cells(hub, "eventID"))) == 4
    upload("yearCollected", "2008.0", "2008", "unknown")
    assert (cells(hub, "yearCollected"), len(set(cells(hub, "eventID")))) == (["2008", "2008", "unknown"], 2)
    assert brief(upload(depth, "7", "1,250")) == [("error", "ambiguous-value", 3, depth)]


def test_a_number_that_a_spreadsheet_stores_is_not_taken_for_thousands(hub, tmp_path):
    book = openpyxl.Workbook()
    book.active.append([*PLACE, "materialSampleID", "maximumDepthInMeters"])
    for name, depth in (("s1", "12,5"), ("s2", 1.125)):
        book.active.append([*PLACE.values(), name, depth])
    book.save(tmp_path / "book.xlsx")
    hub.geome.ingest(tmp_path / "book.xlsx", project="p", expedition="trip", config=written(tmp_path, HASHED))
    assert cells(hub, "maximumDepthInMeters") == ["12.5", "1.125"]


def test_only_days_that_a_month_lacks_are_doubted(tmp_path):
    dates = ["2019 2 29", "2020 2 30", "2019 04 31", "unknown 2 30", "2020 2 29", "unknown 2 29", "2019 unknown 31"]
    columns = "yearCollected", "monthCollected", "dayCollected"
    files = samples(tmp_path, *(dict(zip(columns, each.split(), strict=True)) for each in dates))
    report = check(files, config=written(tmp_path, HASHED))
    assert brief(report) == [("warning", "implausible-date", line, "dayCollected") for line in (2, 3, 4, 5)]
    assert report.findings[0].message == 'dayCollected "29" is no day of month 2 of 2019, which has 28.'


def test_a_fault_is_reported_once_and_without_a_hash(tmp_path):
    faulty = {"monthCollected": "13", "tissueType": "fin"}
    (file,) = samples(tmp_path, faulty, faulty, {"monthCollected": "1", "tissueType": "fin"})
    with file.open("a") as more:
        more.write("Reef,Indonesia,2008,s3,1\nReef,Indonesia,2008,s4,1,fin,stray\n")
    report = check(file, config=written(tmp_path, HASHED))
    assert brief(report) == [
        ("error", "out-of-range", 2, "monthCollected"),
        ("error", "parent-rejected", 3, None),
        ("message", "short-line", 5, None),
        ("error", "long-line", 6, None),
    ]
    assert report.findings[1].message == "The row has the same Event as line 2, which was rejected."
    assert report.counts.accepted == 4


def test_the_suggested_configuration_keeps_the_sheet_that_a_project_has_chosen(tmp_path):
    entities = [{"conceptAlias": "Event", "worksheet": "Samples", "hashed": True}, {"conceptAlias": "Sample"}]
    own = written(tmp_path, {"entities": [*entities, {"conceptAlias": "Tissue"}]})
    files = sheets(tmp_path, Samples=[PLACE | {"materialSampleID": "s1", "tissueType": "arm"}])
    (warning,) = check(files, config=own).findings
    suggested = written(tmp_path, json.loads(warning.message.partition("such as this: ")[2]))
    report = check(files, config=suggested)
    assert (report.counts.accepted, list(report.findings)) == (3, [])
