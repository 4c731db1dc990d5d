import csv
import io
import json
import re
import zipfile
from contextlib import closing
from types import SimpleNamespace
from urllib.parse import unquote

import pytest

import stook
from stook.federations.geome.resolver import resolve
from stook.hub.service import Service
from support.expeditions import HASHED, PLACE, sheets, written
from support.people import account
from support.processes import run, serving

MARKER = "zanzibarica"
ROW = PLACE | {"materialSampleID": "MVZ:1(a)", "genus": "Linckia", "specificEpithet": "laevigata", "tissueType": "arm"}


def fill(hub, folder, code, row=ROW, **options):
    (folder / "CO1.fasta").write_text(f">{row['materialSampleID']}.1\nACGT\n")
    files = [*sheets(folder, Samples=[row]), folder / "CO1.fasta"]
    return hub.geome.ingest(files, project="reef", expedition=code, **{"config": written(folder, HASHED)} | options)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("geome")
    data = folder / "hub"
    tokens = {name: account(data, name) for name in ("head", "member", "outsider")}
    with stook.Hub(data) as hub:
        fill(hub, folder, "open")
        secret = ROW | {"materialSampleID": MARKER, "genus": MARKER.title(), "locality": MARKER, "country": "Tuvalu"}
        fill(hub, folder, f"{MARKER}-trip", secret, private=True, title=MARKER)
        assert run("project", "add", "reef", "--admin=head", "--member=member", "--data", data).returncode == 0
        with serving(data, STOOK_MAX_ANONYMOUS_CHECKS="1000") as server:
            yield SimpleNamespace(server=server, client=server.client, data=data, hub=hub, **tokens)


def arks_of(site, code):
    about = site.client.get(f"/rest/projects/1/expeditions/{code}", headers=site.head).json()
    found = {each["conceptAlias"]: each["identifier"] for each in about["entityIdentifiers"]}
    return found | {"": about["identifier"], "dataset": about["datasets"][0]["identifier"]}


def unzipped(site, response):
    with zipfile.ZipFile(io.BytesIO(site.server.get(response.json()["url"]).content)) as zipped:
        return {name: zipped.read(name).decode("utf-8-sig") for name in zipped.namelist()}


def test_the_calls_of_the_r_client(site):
    get = site.server.get
    assert [each["projectCode"] for each in get("/rest/projects", includePublic="true").json()] == ["reef"]
    assert [each["expeditionCode"] for each in get("/rest/v1/projects/1/expeditions").json()] == ["open"]
    assert "Tissue" in [each["conceptAlias"] for each in get("/rest/v1.1/projects/1/config").json()["entities"]]
    assert "markers" in [each["alias"] for each in get("/rest/network/config").json()["lists"]]
    answer = get(
        "/rest/records/Sample/json", q="_select_:[Event] _projects_:[1] AND yearCollected=2008", networkId=1
    ).json()
    (sample,) = answer["content"]["Sample"]
    assert (sample["projectId"], sample["family"], sample["eventID"]) == (
        "1",
        "",
        answer["content"]["Event"][0]["eventID"],
    )
    assert get("/rest/records/Sample/json", q="nothing").json() == {"page": 0, "limit": 0, "content": {}}
    files = unzipped(site, get("/rest/records/fastaSequence/fasta", q="_projects_:1 AND fastaSequence.marker = CO1"))
    assert files["CO1.fasta"].endswith(
        "_CO1 [marker = CO1] [tissueID = MVZ:1(a).1] [genus = Linckia] [specificEpithet = laevigata]\nACGT\n"
    )
    assert all(line.endswith(",") for line in files["Samples_output.csv"].splitlines())
    assert [
        (row["locality"], row["tissueType"]) for row in csv.DictReader(io.StringIO(files["Samples_output.csv"]))
    ] == [("Reef", "arm")]


def test_versions_errors_and_fields(site):
    assert site.client.get("/rest/projects", headers={"Api-Version": "v1.1"}).status_code == 200
    assert site.client.get("/rest/projects", headers={"Api-Version": "v2"}).json()["httpStatusCode"] == 400
    assert site.server.get("/rest/projects", access_token="stale").status_code == 401
    assert site.server.get("/rest/records/Sample/json", q="(").json()["usrMessage"].startswith("At character 2")
    assert site.server.get("/rest/records/Sample/csv", q="nothing").status_code == 204
    answer = site.client.post("/rest/records/Sample/json?source=genus,Event.country", data={"query": "_select_:Event"})
    assert answer.json()["content"] == {"Sample": [{"genus": "Linckia"}], "Event": [{"country": "Indonesia"}]}
    assert site.client.get("/rest/v1/oauth/profile", headers=site.head).json()["projectAdmin"] is True


def test_the_resolver(site):
    found, get = arks_of(site, "open"), site.server.get
    record = f"{found['Sample']}MVZ:1(a)"
    for spelling in (
        record,
        record.replace("ark:/", "ark:"),
        record.replace("ark:/", "ARK:").replace("MVZ:", "M-VZ%3A") + "/",
    ):
        assert unquote(get(f"/{spelling}").headers["location"]) == "/documents/reef.open/Sample:MVZ:1(a)"
    assert get(f"/{record}?info").json()["resourceType"].endswith("MaterialSample")
    assert get(f"/{found['']}").json()["resourceType"].endswith("Collection")
    assert "Linckia" in get(get(f"/{found['dataset']}").json()["files"]["Samples.csv"]).text
    assert "Samples.csv" in get(f"/{found['dataset']}", "text/html").text
    assert [
        get(path).status_code for path in (f"/{record}x", "/ark:/99999/fk4zz2", f"/rest/records/{found['Sample']}")
    ] == [404, 404, 400]
    family = get(f"/rest/records/{record}", includeParent="", includeChildren="true").json()
    assert [family["parent"]["entity"], family["record"]["bcid"], family["children"][0]["entity"]] == [
        "Event",
        record,
        "Tissue",
    ]


@pytest.mark.slow
def test_forwarding_and_that_no_ark_is_reused(hub, data, tmp_path):
    config = json.loads(json.dumps(HASHED)) | {"expeditionForwardingAddress": "https://example.org/trip/{ark}"}
    config["entities"][1]["conceptForwardingAddress"] = "https://example.org/s"
    fill(hub, tmp_path, "open", config=written(tmp_path, config, "forwarding.json"))
    own, _, sample, *_, dataset = before = re.findall(
        r"ark:\S+", run("ark", "list", "reef", "open", "--data", data).stdout
    )
    with serving(data) as server:
        assert server.get(f"/{own}").headers["location"] == f"https://example.org/trip/{own}"
        assert server.get(f"/{sample}MVZ:1(a)").headers["location"] == f"https://example.org/s/{sample}/MVZ:1(a)"
        assert server.get(f"/{dataset}").status_code == 200
        run("ark", "forward", sample, "https://example.org/own/", "--data", data)
        assert server.get(f"/{sample}MVZ:1(a)").headers["location"] == "https://example.org/own/MVZ:1(a)"
        hub.geome.remove_expedition("reef", "open")
        fill(hub, tmp_path, "open")
        assert {server.get(f"/{ark}").status_code for ark in before} == {404}


@pytest.mark.slow
def test_validate_then_upload(site, tmp_path):
    def validate(rows, who):
        sources = [
            {"dataType": "tabular", "filename": "rows.csv", "reload": False, "metadata": {"sheetName": "Samples"}}
        ]
        form = {"projectId": "1", "expeditionCode": "mine", "upload": "true", "dataSourceMetadata": json.dumps(sources)}
        files = {"dataSourceFiles": ("rows.csv", sheets(tmp_path, Samples=rows)[0].read_bytes())}
        return site.client.post("/rest/data/validate", data=form, files=files, headers=who)

    path = "/rest/projects/1/expeditions/mine"
    assert site.client.post(path, json={}, headers=site.outsider).status_code == 403
    assert site.client.post(path, json={"expeditionTitle": "Mine", "public": True}, headers=site.member).json()[
        "public"
    ]
    assert validate([ROW], site.outsider).status_code == 403
    faulty = validate([ROW | {"materialSampleID": "a b", "tissueType": ""}], site.member).json()
    (group,) = faulty["messages"][0]["errors"]
    assert (faulty["hasError"], "id" in faulty, group["groupMessage"]) == (True, False, "Non-valid URI characters")
    assert group["messages"][0]["message"].startswith("rows.csv[Samples]:2: ")
    checked = validate([ROW | {"sex": "both"}], site.member).json()
    assert (checked["isValid"], checked["hasError"]) == (False, False)
    assert [
        site.client.put(checked["uploadUrl"], headers=who).status_code for who in (site.head, site.member, site.member)
    ] == [403, 200, 400]
    (sample,) = site.server.get("/rest/records/Sample/json", q="_expeditions_:mine").json()["content"]["Sample"]
    assert site.client.delete(f"/rest/records/delete/{sample['bcid']}", headers=site.member).json() == {"success": True}
    assert site.server.get("/rest/projects/1/expeditions/stats").json()[-1]["TissueCount"] == 0
    assert site.client.delete(path, headers=site.head).status_code == 200


@pytest.mark.slow
def test_an_upload_to_several_expeditions_is_whole_or_nothing(site, tmp_path):
    admin = account(site.data, "admin", admin=True)
    config = written(tmp_path, {"entities": [{"conceptAlias": "Event", "uniqueAcrossProject": True}]})
    number = site.hub.geome.set_project("coast", config=config).id
    for code in ("north", "south"):
        site.hub.geome.set_expedition("coast", code)

    def validate(*rows):
        (file,) = sheets(tmp_path, Events=[PLACE | {"eventID": key, "expeditionCode": code} for key, code in rows])
        form, files = {"projectId": number, "upload": "true"}, {"dataSourceFiles": ("Events.csv", file.read_bytes())}
        return site.client.post("/rest/data/validate", data=form, files=files, headers=admin).json()

    def stored():
        found = site.hub.geome.records("Event", f"_projects_:{number}").get("Event", [])
        return sorted((row["eventID"], row["expeditionCode"]) for row in found)

    repeated = validate(("e1", "north"), ("e1", "south"), ("e2", "south"))
    assert (repeated["hasError"], "uploadUrl" in repeated, stored()) == (True, False, [])

    # What was sound when it was checked is no longer so when it is confirmed.
    outdated, sound = validate(("e3", "north"), ("e1", "south")), validate(("e1", "north"), ("e2", "south"))
    assert site.client.put(sound["uploadUrl"], headers=admin).json()["success"] is True
    assert site.client.put(outdated["uploadUrl"], headers=admin).json()["success"] is False
    assert (stored(), len(site.hub.geome.datasets("coast", "north"))) == ([("e1", "north"), ("e2", "south")], 1)
    for code in ("north", "south"):
        site.hub.geome.remove_expedition("coast", code)
    site.hub.geome.remove_project("coast")


@pytest.mark.slow
@pytest.mark.parametrize(
    "environment", [{"STOOK_NAAN": "12345", "STOOK_SHOULDER": "x2"}, {"STOOK_NAAN": "12345/x2"}], ids=["own", "joined"]
)
def test_arks_are_minted_and_resolved_under_a_shoulder(data, tmp_path, monkeypatch, environment):
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    with stook.Hub(data) as hub, closing(Service(data)) as service:
        fill(hub, tmp_path, "open")
        (sample,) = hub.geome.records("Sample")["Sample"]
        with service.folder.viewing() as view:
            found = resolve(view, sample["bcid"], None)
    assert (found.ark.name, found.local) == ("ark:/12345/x2C2", "MVZ:1(a)")


def test_a_shoulder_must_end_in_a_digit(data, tmp_path, monkeypatch):
    monkeypatch.setenv("STOOK_SHOULDER", "xy")
    with stook.Hub(data) as hub, pytest.raises(stook.UsageError, match="STOOK_SHOULDER"):
        fill(hub, tmp_path, "open")
