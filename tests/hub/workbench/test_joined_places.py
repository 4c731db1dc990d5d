from support.archives import archive, table
from support.reference import shapes_file

TABLES = [
    table("Event", "e.txt", "eventDate", core=True),
    table("Occurrence", "o.txt", "occurrenceID scientificName basisOfRecord"),
    table("MeasurementOrFact", "m.txt", "occurrenceID measurementType measurementValue measurementUnit"),
]
SHAPES = """
:date sh:targetClass dwc:Occurrence ; sh:property [ sh:path dwc:eventDate ; sh:maxLength 4 ] .
:measured sh:targetClass dwc:MeasurementOrFact ;
  sh:property [ sh:path schema:value ; sh:maxLength 1 ], [ sh:path schema:unitText ; sh:minCount 1 ] .
"""


def survey(folder, events, before=""):
    files = {
        "e.txt": events,
        "o.txt": "e1\to1\tZea mays\tHumanObservation\n",
        "m.txt": before + "e1\to1\theight\t15\tcm\ne1\to1\tleaves\t3\t\ne1\to1\twidth\t15\tcm\n",
    }
    return archive(folder, TABLES, files)


def places(report, *codes):
    found = (each for each in report.findings if each.code in codes)
    return sorted((each.file.rpartition("/")[2], each.line, each.field) for each in found)


def test_a_joined_value_is_traced_to_its_own_row_also_after_that_has_moved(hub, tmp_path):
    shapes = shapes_file(tmp_path, SHAPES)
    hub.ingest(survey(tmp_path, "e0\t2019\ne1\t2020-05-01\n"), profile="dwc", source="s")
    assert places(hub.shacl(shapes), "bad-format", "missing-value") == [
        ("e.txt", 2, "eventDate"),
        ("m.txt", 1, "measurementValue"),
        ("m.txt", 2, "unitText"),
        ("m.txt", 3, "measurementValue"),
    ]
    hub.reprocess("s")
    moved = survey(tmp_path, "e1\t2020-05-01\ne0\t2019\n", before="e9\to9\tage\t1\ta\n")
    assert hub.ingest(moved, profile="dwc", source="s").counts.unchanged == 1
    assert [line for _, line, _ in places(hub.shacl(shapes), "bad-format", "missing-value")] == [1, 2, 3, 4]


def test_recheck_and_reprocess_give_the_place_that_the_submission_gave(hub, tmp_path):
    report = hub.ingest(survey(tmp_path, "e0\t2019\ne1\t2020-02-30\n"), profile="dwc", source="s")
    assert places(report, "bad-date") == [("e.txt", 2, "eventDate")]
    assert places(hub.reprocess("s"), "bad-date") == [("e.txt", 2, "eventDate")]
    rechecked = {
        (each.file.rpartition("/")[2], each.line) for each in hub.recheck("s").findings if each.field == "eventDate"
    }
    assert rechecked == {("e.txt", 2)}
