"""Each rule passes and fails, and both engines agree."""

import pytest

from support.expeditions import PLACE, check, sheets, written

LISTS = [
    {"alias": "exact", "fields": [{"value": "Red"}]},
    {"alias": "loose", "caseInsensitive": True, "fields": [{"value": "Red (dark)"}]},
]
INTEGER, FLOAT = {"dataType": "INTEGER"}, {"dataType": "FLOAT"}
DATE = {"dataType": "DATE", "dataFormat": "dd/MM/yyyy, MMM d yy"}

# The rule, the columns' attributes, values of a and b that pass, values that fail, and the code of the failure.
CASES = [
    ({"name": "RequiredValue", "columns": ["a"]}, {}, ["x|"], [" |x"], "missing-value"),
    ({"name": "RequiredValueInGroup", "columns": ["a", "b"]}, {}, ["x|", "|x"], ["|"], "missing-in-group"),
    (
        {"name": "RequireValueIfOtherColumn", "column": "a", "otherColumn": "b"},
        {},
        ["|", "x|", "x|y"],
        ["|y"],
        "missing-dependent",
    ),
    ({"name": "UniqueValue", "column": "a"}, {}, ["x|", "X|", "|", "|"], ["x|"], "duplicate-value"),
    (
        {"name": "CompositeUniqueValue", "columns": ["a", "b"]},
        {},
        ["x|y", "x|", "|", "|"],
        ["x|y", "x|"],
        "duplicate-value",
    ),
    (
        {"name": "ControlledVocabulary", "column": "a", "listName": "exact"},
        {},
        ["Red|", "|"],
        ["red|"],
        "not-in-vocabulary",
    ),
    (
        {"name": "ControlledVocabulary", "column": "a", "listName": "loose"},
        {},
        ["RED (dark)|"],
        ["Red|"],
        "not-in-vocabulary",
    ),
    (
        {"name": "NumericRange", "column": "a", "range": ">=1|<12"},
        FLOAT,
        ["1|", "11.9|", "|"],
        ["12|", "-1|"],
        "out-of-range",
    ),
    (
        {"name": "NumericRange", "column": "a", "range": ">0"},
        {"allowUnknown": True},
        ["1|", "Unknown|"],
        ["0|", "tbd|"],
        "out-of-range",
    ),
    (
        {"name": "MinMaxNumber", "minimumColumn": "a", "maximumColumn": "b"},
        {},
        ["-5|9", "9|10", "3|", "|3"],
        ["10|9"],
        "min-above-max",
    ),
    (
        {"name": "MinMaxNumber", "minimumColumn": "a", "maximumColumn": "b"},
        {},
        ["1|1"],
        ["deep|", "|deep"],
        "not-a-number",
    ),
    ({"name": "RegExp", "column": "a", "pattern": "a|b[0-9]"}, {}, ["a|", "b1|"], ["ab1|", "A|"], "bad-format"),
    ({"name": "RegExp", "column": "a", "pattern": "a", "caseInsensitive": True}, {}, ["A|"], ["b|"], "bad-format"),
    (
        {"name": "ValidURL", "column": "a"},
        {},
        ["https://example.org/a|", "|"],
        ["ftp://example.org|", "example.org|"],
        "bad-url",
    ),
    (
        {"name": "ValidForURI", "column": "a"},
        {},
        ["MVZ:Herp:1+(2)~*=._|"],
        ["MVZ-Herp|", "Grinnell (1234)|"],
        "bad-identifier",
    ),
    ({"name": "ValidDataTypeFormat"}, INTEGER, ["+07|-3"], ["1.5|", "1.000|", "+|", "unknown|"], "not-a-number"),
    (
        {"name": "ValidDataTypeFormat"},
        FLOAT | {"allowTBD": True},
        ["1.|.5", "TBD|to be determined"],
        ["1e|", ".|", "1,5,0|"],
        "not-a-number",
    ),
    (
        {"name": "ValidDataTypeFormat"},
        {"dataType": "BOOLEAN", "allowTBD": True},
        ["TRUE|false"],
        ["1|", "tbd|"],
        "not-a-boolean",
    ),
    (
        {"name": "ValidDataTypeFormat"},
        DATE,
        ["31/01/2020|Feb 3 21", "2020-01-31|"],
        ["01/31/2020|", "30/02/2020|"],
        "bad-date",
    ),
    (
        {"name": "ValidDataTypeFormat"},
        {"dataType": "Time", "dataformat": "h:mm a"},
        ["1:05 PM|13:05:00.000"],
        ["25:00|"],
        "bad-date",
    ),
    (
        {"name": "ValidDataTypeFormat"},
        {"dataType": "DATETIME", "dataFormat": "yyyyMMdd'T'HH"},
        ["20200131T10|2020-01-31T10:00:00.000"],
        ["noon|"],
        "bad-date",
    ),
]


def both_engines(files, **options):
    first, second = (check(files, engine=engine, **options).as_dict()["findings"] for engine in ("shacl", "pyshacl"))
    assert first == second
    return [(each["level"], each["code"], each["sheet"], each["line"]) for each in first]


def own_network(folder, rule, attribute):
    attributes = [{"column": "id", "uri": "id"}, *({"column": name, "uri": name} | attribute for name in "ab")]
    entity = {"conceptAlias": "Thing", "conceptURI": "urn:thing", "worksheet": "Things", "uniqueKey": "id"}
    return written(folder, {"entities": [entity | {"attributes": attributes, "rules": [rule]}], "lists": LISTS})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rule", "attribute", "passing", "failing", "code"), CASES, ids=[case[0]["name"] for case in CASES]
)
def test_a_rule(tmp_path, rule, attribute, passing, failing, code):
    rows = [dict(zip("ab", pair.split("|"), strict=True), id=number) for number, pair in enumerate(passing + failing)]
    found = both_engines(
        sheets(tmp_path, Things=rows), network=own_network(tmp_path, rule | {"level": "ERROR"}, attribute)
    )
    assert found == [("error", code, "Things", line + 2) for line in range(len(passing), len(rows))]


def test_a_warning_keeps_its_value(hub, tmp_path):
    network = own_network(tmp_path, {"name": "ControlledVocabulary", "column": "a", "listName": "exact"}, {})
    report = hub.geome.ingest(
        sheets(tmp_path, Things=[{"id": "1", "a": "Redd"}]), project="p", expedition="trip", network=network
    )
    assert [(finding.level, finding.suggestion) for finding in report.findings] == [("warning", "Red")]
    assert hub.geome.records("Thing")["Thing"][0]["a"] == "Redd"


def family(folder, **more):
    tissues = [{"tissueID": name, "materialSampleID": "s1"} for name in ("t1", "t2", "t3")]
    return sheets(
        folder,
        Events=[PLACE | {"eventID": "e1"}],
        Samples=[{"materialSampleID": "s1", "eventID": "e1"}],
        Tissues=tissues,
        **more,
    )


def test_parents_and_photos(tmp_path):
    photos = [{"materialSampleID": "s1", "originalUrl": "https://example.org/1.jpg"}, {"materialSampleID": "s1"}]
    photos += [photos[0] | {"materialSampleID": "s2"}, photos[0] | {"materialSampleID": ""}]
    assert both_engines(family(tmp_path, sample_photos=photos)[::-1]) == [
        ("error", code, "sample_photos", line)
        for line, code in enumerate(("missing-photo", "unknown-parent", "missing-value"), 3)
    ]


LIBRARY = {
    "libraryStrategy": "WGS",
    "librarySource": "GENOMIC",
    "librarySelection": "RANDOM",
    "libraryLayout": "paired",
}
LIBRARY |= {"platform": "OXFORD_NANOPORE", "instrumentModel": "MinION", "designDescription": "Invented."}


@pytest.mark.parametrize(
    ("names", "changes", "codes"),
    [
        ("t1.1.fq.gz t1.2.fq.gz t2-run_R1.fastq t2-run_R2.fastq", {}, []),
        ("t1.fq t2-a.fastq.bz2", {"libraryLayout": "single", "platform": "ILLUMINA"}, []),
        ("t1.1.fq", {}, ["bad-file-names"]),
        ("t1.F.fq t1.R.fq", {}, ["bad-file-names"]),
        ("t1.FQ", {"libraryLayout": "single"}, ["bad-file-names"]),
        ("t1.fq", {"libraryLayout": "Single"}, ["bad-library-layout"]),
        ("t1.1.fq t1.2.fq", {"librarySource": "SOUP"}, ["bad-library"]),
        ("t1.1.fq t1.2.fq", {"instrumentModel": "MaxION"}, ["bad-library"]),
        ("t9.1.fq t9.2.fq", {}, ["unknown-parent"]),
    ],
)
def test_fastq_lists(tmp_path, names, changes, codes):
    (tmp_path / "reads.txt").write_text(names.replace(" ", "\n"))
    found = both_engines([tmp_path / "reads.txt", *family(tmp_path)], metadata=LIBRARY | changes)
    assert [code for _, code, _, _ in found] == codes
