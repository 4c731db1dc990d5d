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
from stook.service import Service
from stook_api.app import create_app
from support.expeditions import HASHED, PLACE, sheets, written
from support.hosts import hosting
from support.people import account
from support.processes import eventually, run, serving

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


def sightings(site, headers):
    """The addresses at which the private expedition shows. An answer may repeat what its own request said."""
    found, source = arks_of(site, f"{MARKER}-trip"), f"reef.{MARKER}-trip"
    values = {
        "source": [source, "reef.open"],
        "key": [f"Sample:{MARKER}"],
        "project": ["1"],
        "code": [f"{MARKER}-trip"],
        "number": ["1", "2"],
    }
    values |= {
        "entity": ["Sample"],
        "format": ["csv"],
        "kind": ["taxa"],
        "name": [f"{MARKER.title()}_laevigata", "geome"],
        "ark": [found[""]],
    }
    with closing(Service(site.data)) as service:
        templates = [route.path for route in create_app(service).routes if "GET" in route.methods]
    paths = {
        re.sub(r"\{(\w+)[^}]*\}", lambda m, at=at: values.get(m[1], ["x"])[at], path)
        for path in templates
        for at in (0, -1)
    }
    paths |= {
        f"{start}/{ark}{end}"
        for ark in [*found.values(), found["Sample"] + MARKER]
        for start in ("", "/rest/records")
        for end in ("", "?info")
    }
    paths |= {
        f"/{found['dataset']}?file=Samples.csv",
        "/countries/TUV",
        "/search?format=csv",
        "/search?q=tuvalu",
        *(f"/submissions/{n}" for n in range(9)),
    }
    paths |= {
        f"/oai?verb={verb}"
        for verb in ("ListSets", "ListRecords&metadataPrefix=oai_dc", "ListIdentifiers&metadataPrefix=oai_dc")
    }
    paths |= {f"/sparql?query=SELECT * {{ {body} }}" for body in ("?s ?p ?o", "GRAPH ?g { ?s ?p ?o }")}
    queries = (
        "*",
        "tuvalu or reef",
        "_projects_:1 or _exists_:genus",
        "not genus = Linckia",
        "not _expeditions_:open",
        "_select_:[Event,Tissue]",
    )
    paths |= {f"/rest/records/{entity}/json?q={query}" for query in queries for entity in ("Sample", "Event")}
    seen = []
    for path in sorted(paths):
        for accept in ("*/*", "text/html"):
            response = site.client.get(path, headers=headers | {"Accept": accept})
            is_private_path = MARKER in path.lower() or any(ark in path for ark in found.values())
            if response.status_code in (200, 302, 410) if is_private_path else MARKER in response.text.lower():
                seen.append(path)
    zipped = unzipped(site, site.client.get("/rest/records/Sample/csv?q=*", headers=headers))
    return seen + ["zip"] * (MARKER in str(zipped))


def test_a_private_expedition_appears_nowhere_for_outsiders(site):
    def set_public(public):
        site.client.put(
            f"/rest/projects/1/expeditions/{MARKER}-trip", json={"public": public}, headers=site.head
        ).raise_for_status()
        assert site.hub.check() == []

    assert sightings(site, {}) == sightings(site, site.outsider) == []
    assert (
        site.server.get("/search").json()["total"]
        == site.server.get("/rest/projects/stats").json()[0]["entityStats"]["SampleCount"] * 4
        == 4
    )
    assert {"zip", "/rest/records/Sample/json?q=*"} <= set(sightings(site, site.member))
    set_public(True)
    assert {"/catalog", "/search", "/sitemap.xml", "/oai?verb=ListSets", "/submissions/2"} <= set(sightings(site, {}))
    set_public(False)
    assert sightings(site, {}) == []
    assert MARKER.encode() not in b"".join(site.hub.export()).lower()


def test_removing_a_private_expedition_leaves_no_trace(hub, tmp_path):
    fill(hub, tmp_path, "hidden", private=True)
    hub.geome.remove_expedition("reef", "hidden")
    with pytest.raises(stook.NotFoundError) as raised:
        hub.document("reef.hidden", "Sample:MVZ:1(a)")
    assert not isinstance(raised.value, stook.GoneError)
    assert (b"reef.hidden" in b"".join(hub.export()), hub.check()) == (False, [])


def test_registration_with_ezid_is_queued_and_retried(hub, data, tmp_path):
    held, state = {}, {"up": False}

    def ezid(asked):
        ark = asked.path.removeprefix("/id/")
        if asked.headers.get("authorization") != "Basic dXNlcjpzZWNyZXQ=":
            return 401, "error: unauthorized"
        if not state["up"] or asked.method != "PUT" or (ark in held and asked.query != {"update_if_exists": "yes"}):
            return 503, "error: not now"
        status, pairs = 200 if ark in held else 201, (line.split(":", 1) for line in asked.body.decode().splitlines())
        held[ark] = {name: unquote(value.strip()) for name, value in pairs}
        return status, f"success: {ark}"

    fill(hub, tmp_path, "open", title="100% reef\nand more")
    fill(hub, tmp_path, "hidden", private=True)
    with hosting(ezid) as host:
        environment = {"STOOK_EZID_URL": host.url, "STOOK_EZID_USER": "user", "STOOK_EZID_PASSWORD": "secret"}
        assert (run("ark", "register", "--data", data, **environment).returncode, len(host.asked)) == (3, 1)
        state["up"] = True
        assert run("ark", "register", "--data", data, **environment).returncode == 0
        assert (len(held), "hidden" in str(held)) == (7, False)
        first = held["ark:/99999/fk4A2"]
        assert (first["dc.title"], first["_target"]) == ("100% reef\nand more", f"{hub.base_url}ark:/99999/fk4A2")
        hub.geome.set_expedition("reef", "open", visibility="project members")
        with serving(data, **environment):
            eventually(lambda: {(each["_status"], each["dc.title"]) for each in held.values()} == {("unavailable", "")})
