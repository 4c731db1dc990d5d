"""What GEOME's own clients rely on."""

import csv
import io
import json
import zipfile

import pytest

import stook
from stook.federations.geome.biosample import as_object
from support.expeditions import HASHED, PLACE, sheets, written
from support.processes import serving

ACCESSIONS = "SAMN01, PRJNA2, SRP3, SRX4, SRR5, ERR6"
OBJECT = {
    "id": None,
    "accession": "SAMN01",
    "bioProjectId": None,
    "bioProjectAccession": "PRJNA2",
    "experiment": {
        "studyAccession": "SRP3",
        "experimentAccession": "SRX4",
        "bioSampleAccession": None,
        "runAccessions": ["SRR5", "ERR6"],
    },
}
LIBRARY = {
    "libraryStrategy": "WGS",
    "librarySource": "OTHER",
    "librarySelection": "PCR",
    "libraryLayout": "single",
    "platform": "ILLUMINA",
    "instrumentModel": "Any",
    "designDescription": "None",
}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clients")
    (folder / "reads.txt").write_text("a.1.fq")
    files = [*sheets(folder, Samples=[PLACE | {"materialSampleID": "a", "tissueType": "arm"}]), folder / "reads.txt"]
    with stook.Hub(folder / "hub") as hub:
        for code, cell in {"list": ACCESSIONS, "json": json.dumps(OBJECT)}.items():
            metadata = LIBRARY | {"bioSample": cell}
            hub.geome.ingest(files, project=code, expedition=code, config=written(folder, HASHED), metadata=metadata)
    with serving(folder / "hub") as server:
        yield server


@pytest.mark.parametrize("query", ["_exists_:bioSample", "bioSample:SRR5"])
def test_a_biosample_is_an_object_with_its_runs(server, query):
    records = server.get("/rest/records/fastqMetadata/json", q=query).json()["content"]["fastqMetadata"]
    assert [record["bioSample"] for record in records] == [OBJECT, OBJECT]
    assert server.get(f"/rest/records/{records[0]['bcid']}").json()["record"]["bioSample"] == OBJECT


def test_a_csv_file_has_the_biosample_as_it_was_given(server):
    url = server.get("/rest/records/fastqMetadata/csv", q="*").json()["url"]
    with zipfile.ZipFile(io.BytesIO(server.get(url).content)) as zipped:
        rows = csv.DictReader(io.StringIO(zipped.read("fastqMetadata_output.csv").decode("utf-8-sig")))
    assert [row["bioSample"] for row in rows] == [ACCESSIONS, json.dumps(OBJECT)]


@pytest.mark.parametrize(
    "cell", ["SAMN0", "not yet, ask Kim", "12", '{"other": 1}', "[" * 5000], ids=lambda cell: cell[:20]
)
def test_a_biosample_without_runs_keeps_its_text(cell):
    sample = as_object(cell)
    assert (sample["accession"], sample["experiment"]["runAccessions"]) == (cell, [])


@pytest.mark.parametrize(
    "path",
    [
        "/rest/projects",
        "/rest/v1/projects/1/expeditions",
        "/rest/v1.1/records/Sample/json",
        "/rest/bcids/metadata/ark:/99999/fk4A2",
        "/rest/v1/oauth/introspect",
    ],
)
def test_a_path_may_end_in_a_slash(server, path):
    with_slash = server.get(f"{path}/", q="*")
    assert (with_slash.status_code, with_slash.json()) == (200, server.get(path, q="*").json())
