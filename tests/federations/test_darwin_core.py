import csv
import gzip
import io
import re
import zipfile
from collections import Counter
from datetime import datetime

import openpyxl
import pytest
from dwca.read import DwCAReader

from support.archives import archive, table
from support.samples import accession, brief, tsv_file, values


def occurrence(number, **changes):
    given = {"occurrenceID": f"o{number}", "basisOfRecord": "HumanObservation", "scientificName": "Zea mays L."}
    return given | {"eventDate": "2020"} | changes


def test_an_occurrence_is_published_as_other_records_are(hub, tmp_path):
    rows = [
        occurrence(1, eventDate="2020-05-01/03", countryCode="PE", decimalLatitude="-12,5", decimalLongitude="-75"),
        occurrence(2, eventDate="2019-02-03T10:30Z", basisOfRecord="PRESERVED_SPECIMEN", license="CC_BY_4_0"),
        occurrence(3, institutionCode="NLD999", catalogNumber="1", recordedBy="Ann | Bo", license="CC0_1_0"),
        occurrence(4, eventDate="2999", country="Peru", decimalLatitude="48", decimalLongitude="2"),
        occurrence(5, decimalLatitude="10", month="13"),
        occurrence(6, scientificName="", genus="Avena", specificEpithet="sativa", eventDate="", year="1990"),
        occurrence(7, scientificName=""),
    ]
    hub.ingest(tsv_file(tmp_path, [accession()]), profile="eurisco")
    report = hub.ingest(tsv_file(tmp_path, rows), profile="dwc", source="s")

    assert sorted(brief(report, "error", "warning")) == [
        ("error", "missing-value", 8, "scientificName"),
        ("warning", "implausible-date", 5, "eventDate"),
        ("warning", "implausible-place", 5, "decimalLatitude"),
        ("warning", "missing-value", 6, "decimalLongitude"),
        ("warning", "out-of-range", 6, "month"),
    ]
    assert {"2020-05-01/2020-05-03", "2019-02-03T10:30:00Z"} <= set(values(hub, "dwc:eventDate"))
    assert {"2020-05-01", "2019-02-03", "1990-01-01"} <= set(map(str, values(hub, "stook:date")))
    assert values(hub, "schema:locationCreated/geo:hasGeometry/geo:asWKT") == ["POINT(-75 -12.5)", "POINT(2 48)"]
    assert values(hub, "dwc:recordedBy") == ["Ann", "Bo"]
    assert len(values(hub, "stook:sameMaterialAs")) == 2
    assert values(hub, "schema:license") == [
        "https://creativecommons.org/licenses/by/4.0/",
        "https://creativecommons.org/publicdomain/zero/1.0/",
    ]
    facets = hub.search("", filters={"source": ["s"]}).facets
    assert (facets["type"], facets["country"]) == ({"HumanObservation": 5, "PreservedSpecimen": 1}, {"Peru": 2})
    assert (facets["taxon"]["Zea mays"], facets["taxon"]["Avena sativa"], facets["year"]["2020"]) == (5, 1, 3)


def test_a_record_has_the_best_key_that_it_can(hub, tmp_path):
    rows = [
        occurrence(1, gbifID="11"),
        occurrence(1, gbifID="12"),
        occurrence(2, taxonID="t"),
        occurrence(3, occurrenceID="", id="row3"),
        occurrence(4, occurrenceID="", institutionCode="A", collectionCode="B", catalogNumber="4"),
        occurrence(5, occurrenceID="", locality="Hill"),
        occurrence(6, occurrenceID="", locality="Dale"),
    ]
    hub.ingest(tsv_file(tmp_path, rows), profile="dwc", source="s")
    keys = [row["r"].rpartition("/")[2] for row in hub.select("SELECT ?r { ?r a dwc:Occurrence }")]
    assert (len(keys), {key for key in keys if len(key) < 16}) == (7, {"11", "12", "o2", "row3", "A:B:4"})


def test_a_checklist_has_no_occurrences(hub, tmp_path):
    tables = [table("Taxon", "t.txt", "genus", core=True), table("VernacularName", "v.txt", "vernacularName")]
    hub.ingest(archive(tmp_path, tables, {"t.txt": "1\tZea\n", "v.txt": "1\tmaize\n"}), profile="dwc", source="s")
    assert values(hub, "a") == ["http://rs.tdwg.org/dwc/terms/Taxon", "http://schema.org/Thing"]
    assert hub.document("s", "taxon:1")["name"] == "Zea"
    assert values(hub, "dwc:vernacularName") == ["maize"]


def rows_of(path):
    """A file's rows by their terms in lower case, as other libraries read them."""
    if path.suffix == ".xlsx":
        header, *cells = openpyxl.load_workbook(path).worksheets[0].values
        rows = [{name: cell for name, cell in zip(header, row, strict=True) if cell} for row in cells]
    elif path.suffix == ".gz":
        rows = list(csv.DictReader(io.StringIO(gzip.decompress(path.read_bytes()).decode())))
    else:
        with DwCAReader(str(path)) as reader:
            rows = [{term.rpartition("/")[2]: cell for term, cell in row.data.items()} for row in reader]
    return [{name.lower(): str(cell) for name, cell in row.items() if cell} for row in rows]


def published(hub, source):
    query = f"""SELECT * {{ ?r schema:isPartOf <http://127.0.0.1:8000/sources/{source}> ; rdfs:label ?label .
        OPTIONAL {{ ?r schema:taxonomicRange/schema:name ?taxon }} OPTIONAL {{ ?r dwc:eventDate ?date }}
        OPTIONAL {{ ?r dwc:catalogNumber ?number }} OPTIONAL {{ ?r schema:locationCreated/dwc:locality ?locality }}
        OPTIONAL {{ ?r schema:locationCreated/schema:geo [ schema:latitude ?north ; schema:longitude ?east ] }} }}"""
    return hub.select(query)


def point(north, east):
    return (float(north), float(east)) if north not in (None, "") and east not in (None, "") else None


def day(text):
    if text and text[0].isalpha():
        return datetime.strptime(text[4:10] + text[-5:] + " +0000", "%b %d %Y %z").date().isoformat()
    return text and re.sub("[T ].*", "", str(text))


def species(name):
    """Without a subgenus, a hybrid sign, a lower rank and authors."""
    words = re.sub(r" \([A-Z][a-z]+\)(?= [a-z])|(?<= )x(?= |varia)", "", name).capitalize().split()
    return " ".join(word for word in words[:2] if word.isalpha())


@pytest.mark.filterwarnings("ignore:Unknown extension")
def test_the_corpus_of_darwin_core_keeps_its_points_dates_and_taxa(corpus, hub):
    paths = [path for path in (corpus / "darwin-core").iterdir() if path.name != "SOURCES.tsv"]
    assert len(paths) == 11
    for path in paths:
        report, rows = hub.ingest(path, profile="dwc", source=path.name), rows_of(path)
        given = Counter(
            (
                point(row.get("decimallatitude"), row.get("decimallongitude")),
                day(row.get("eventdate")),
                species(row.get("scientificname") or row["genus"]),
            )
            for row in rows
        )
        held = Counter(
            (point(row.get("north"), row.get("east")), day(row.get("date")), species(row["taxon"]))
            for row in published(hub, path.name)
        )
        assert (report.counts.read, report.counts.accepted, held) == (len(rows), len(rows), given), path.name


@pytest.mark.parametrize("name", ["BETVUL", "BRARAP", "CICINT"])
def test_a_genesys_download_keeps_its_points_dates_and_taxa(corpus, hub, name):
    path = corpus / f"genesys/{name}.zip"
    report = hub.ingest(path, profile="mcpd", source=name)
    joined = {}
    with zipfile.ZipFile(path) as zipped:
        for member in ("core.csv", "geo.csv", "coll.csv"):
            for row in csv.DictReader(io.StringIO(zipped.read(member).decode()), escapechar="\\"):
                joined.setdefault(row["genesysId"], {}).update(row)

    def date(text):
        return "-".join(part for part in (text[:4], text[4:6], text[6:]) if part.strip("-0")) or None

    given = Counter(
        (
            row["acceNumb"],
            point(row.get("latitude"), row.get("longitude")),
            date(row.get("collDate", "")),
            species(f"{row['genus']} {row['species']}"),
            row.get("collSite", "").strip() or None,
        )
        for row in joined.values()
    )
    held = Counter(
        (
            row["number"],
            point(row.get("north"), row.get("east")),
            row.get("date"),
            species(row["taxon"]),
            row.get("locality"),
        )
        for row in published(hub, name)
    )
    assert (report.counts.read, report.counts.rejected) == (len(joined), 0)
    assert (held - given, given - held) == (Counter(), Counter())
    assert not {f.code for f in report.findings} & {"unknown-parent", "long-line", "short-line", "table-skipped"}
