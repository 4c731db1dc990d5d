import json

import pytest

import stook
from support.brapi import Brapi
from support.samples import BASE, exported, values

ENTITIES = {
    "germplasm": [
        {"germplasmDbId": number, "genus": "Triticum", "species": "aestivum", "studyDbIds": [["1", "a/b"][number % 2]]}
        for number in range(25)
    ],
    "study": [{"studyDbId": 1, "name": "One", "locationDbId": "7"}, {"studyDbId": "a/b", "studyName": "Two"}],
    "location": [{"locationDbId": 7, "coordinates": {"geometry": {"type": "Point", "coordinates": ["3.5", "45.5"]}}}],
    "observationUnit": [{"observationUnitDbId": "plot", "germplasmDbId": "0", "studyDbIds": ["1"]}],
}
USED = "SELECT ?name (COUNT(?g) AS ?n) { ?s a stook:Study ; schema:name ?name ; schema:about ?g } GROUP BY ?name"


@pytest.fixture
def harvest(hub, host):
    def harvest(entities=ENTITIES, units=False, **behaviour):
        host.answer = server = Brapi(entities, **behaviour)
        hub.add_source("s", profile="brapi", url=f"{host.url}/brapi/v{server.version}/", observation_units=units)
        return hub.harvest("s")

    return harvest


def used(hub):
    return {row["name"]: int(row["n"]) for row in hub.select(USED)}


def remarks(report):
    return {finding.code for finding in report.findings if finding.level != "message" and not finding.file}


@pytest.mark.slow
@pytest.mark.parametrize(
    "behaviour",
    [
        {},
        {"version": 2},
        {"page_size": 10},
        {"page_size": 10, "totals": lambda count, page: count + 10 * page},
        {"page_size": 10, "totals": lambda count, page: min(count, 5)},
        {"page_size": 10, "totals": lambda count, page: 0},
        {"page_size": 10, "first_page": 1},
        {"page_size": 10, "past_the_end": (400, "")},
        {"page_size": 10, "past_the_end": (500, "")},
        {"ignores": ("page",)},
        {"fails": {"calls": (404, "")}},
    ],
    ids=lambda behaviour: "-".join(behaviour) or "well-behaved",
)
def test_paging_ends_with_every_record(behaviour, harvest, hub):
    report = harvest(**behaviour)

    assert (report.counts.read, report.counts.accepted, remarks(report)) == (28, 28, set())
    assert used(hub) == {"One": 13, "Two": 12}
    assert values(hub, "schema:contentLocation/schema:geo/schema:latitude") == ["45.5"]


def test_records_that_cannot_be_reached_are_reported_and_not_removed(harvest, hub):
    harvest()
    report = harvest(page_size=10, ignores=("page",), fails={"calls": (404, "")})
    assert (remarks(report), report.counts.removed, hub.sources()[0].records) == ({"list-incomplete"}, 0, 28)


@pytest.mark.parametrize("version", [1, 2])
def test_an_ignored_filter_does_not_link_everything_to_everything(version, harvest, hub):
    report = harvest(version=version, ignores=("study",))
    assert (remarks(report), report.counts.accepted, used(hub)) == ({"filter-ignored"}, 28, {})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("call", "status"), [("germplasm", "aborted"), ("studies/1/germplasm", "aborted"), ("locations", "published")]
)
def test_a_failing_call_is_fatal_only_if_it_is_mandatory(call, status, harvest, hub):
    harvest()
    assert (harvest(fails={call: (500, "")}).status, hub.sources()[0].records) == (status, 28)


def test_observation_units_come_on_request(harvest, hub):
    harvest(units=True)
    assert values(hub, "stook:study/schema:name") == ["One"]


def test_a_study_gets_the_discovery_fields_and_no_e_mail_address(hub, tmp_path):
    contact = {"name": "Example Help Desk", "email": "desk@example.org"}
    study = {"studyDbId": "1", "studyName": "One", "studyType": "Growth chamber", "contacts": [contact]}
    (tmp_path / "study.json").write_text(json.dumps([study | {"studyDescription": "<p>Invented.</p>"}]))
    (tmp_path / "germplasm.json").write_text(json.dumps(ENTITIES["germplasm"][:1]))
    report = hub.ingest(sorted(tmp_path.glob("*.json")), profile="brapi", source="lab")
    document = hub.document("lab", "study:1")

    assert [f.field for f in report.findings if f.level == "warning"] == ["documentationURL"] * 2
    assert (document["url"], document["additionalType"]) == (f"{BASE}documents/lab/study:1", "Phenotyping study")
    assert (document["node"], document["datasetName"]) == ("lab", "brapi@lab")
    assert (document["description"], document["scientificName"]) == (
        "One is a study (Growth chamber). Invented.",
        ["Triticum aestivum"],
    )
    assert document["federation"][1].endswith("/wheatis")
    assert "Help Desk" in str(document)
    assert "desk@" not in str(exported(hub))


def test_a_server_built_on_the_vib_files_gives_the_graph_of_those_files(corpus, harvest, hub):
    files = sorted((corpus / "brapi/extracted/VIB").iterdir())
    harvest({file.stem: list(map(json.loads, file.read_text().splitlines())) for file in files}, page_size=200)
    harvested = exported(hub, "s")

    classes = values(hub, "a")
    assert [sum(name.endswith(f"/{kind}") for name in classes) for kind in ("Germplasm", "Study")] == [665, 27]
    assert [len(values(hub, link)) for link in ("schema:about", "schema:variableMeasured", "stook:trial")] == [
        793,
        264,
        27,
    ]
    assert hub.ingest(files, profile="brapi", source="s").counts.unchanged == 731
    assert exported(hub, "s") == harvested


@pytest.mark.parametrize(
    ("folder", "read", "accepted"),
    [
        ("extracted/URGI", 7, 7),
        ("harvested/INRAE-URGI", 2378, 2378),
        ("harvested/NIB", 12, 12),
        ("harvested/URGI", 1981, 1981),
        ("harvested/VIB", 731, 731),
        ("spec-examples/v1.3", 10, 8),
        ("spec-examples/v2.1", 4, 4),
        ("static-example", 12, 12),
        ("terraref", 456, 437),
    ],
)
def test_the_corpus_goes_through(folder, read, accepted, corpus, hub):
    report = hub.ingest(sorted((corpus / "brapi" / folder).iterdir()), profile="brapi", source="s")

    assert (report.status, report.counts.read, report.counts.accepted) == ("published", read, accepted)
    assert {finding.code for finding in report.findings if finding.level == "error"} <= {"duplicate-key"}
    assert [f.line for f in report.findings if f.code == "comment-skipped"] == [52] * (folder == "static-example")
    assert "@example.org" not in str(exported(hub, "s"))


def test_every_descriptor_in_the_corpus_loads_or_says_why_not(corpus, hub):
    refused = {}
    for file in sorted((corpus / "brapi/sources").rglob("*.json")):
        try:
            hub.add_descriptor(file)
        except stook.UsageError as error:
            refused[file.stem] = "exists" if "exists" in str(error) else "no URL" if "neither" in str(error) else error

    assert refused == {"DDBJ": "no URL", "PHIS": "no URL", "CIRAD_GIGWA": "exists"}
    assert {source.name for source in hub.sources() if source.harvest.kind == "folder"} == {"EVA", "FZH"}
    assert len(hub.sources()) == 14


def test_a_descriptor_names_the_calls_and_shows_in_the_catalogue(hub, host, tmp_path):
    calls = ["POST studies-search", "GET germplasm", "GET studies/{studyDbId}/germplasm"]
    described = {"@type": "schema:DataCatalog", "@id": "https://lab.example.org", "schema:identifier": "LAB"}
    described |= {"brapi:endpointUrl": f"{host.url}/v1/", "implemented-calls": calls, "brapi:studyType": "Genotyping"}
    (tmp_path / "lab.json").write_text(json.dumps(described))
    host.answer = Brapi(ENTITIES)
    hub.harvest(hub.add_descriptor(tmp_path / "lab.json"))

    assert {(asked.method, asked.path.split("/")[2]) for asked in host.asked} == {
        ("POST", "studies-search"),
        ("GET", "germplasm"),
        ("GET", "studies"),
    }
    assert values(hub, "schema:additionalType").count("Genotyping Experiment") == 2
    shown = values(hub, "schema:url|brapi:endpointUrl|brapi:studyType|brapi:implemented-calls", "?source")
    assert set(shown) == {"https://lab.example.org", f"{host.url}/v1/", "Genotyping", *calls}
