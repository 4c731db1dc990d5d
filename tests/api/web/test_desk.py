from xml.etree import ElementTree

import pytest

import stook
from stook_api.pages import TEMPLATES
from support.hosts import hosting
from support.oai import page, record, repository
from support.people import account
from support.processes import eventually, serving, serving_process
from support.samples import ROOT, json_file, resources


@pytest.mark.slow
def test_a_provider_submits_over_http_and_is_named_in_the_history(site, tmp_path):
    files = {"files": json_file(tmp_path, resources(3)).open("rb")}
    report = site.client.post("/sources/example-crb/submissions", files=files, headers=site.owner).json()
    assert (report["status"], report["counts"]["added"]) == ("published", 3)
    latest = site.client.get("/sources/example-crb/submissions", headers=site.owner).json()[0]
    assert (latest["who"], latest["files"][0][0]) == ("owner", "records.json")


def test_a_check_takes_only_the_names_of_profiles_and_no_path(site):
    response = site.client.post("/validate", params={"profile": ROOT / "examples/herbarium-profile"}, content=b"a")
    assert response.status_code == 404


@pytest.mark.slow
def test_a_job_survives_a_restart(data, tmp_path):
    token = account(data, "owner", "crb")
    body = json_file(tmp_path, resources(3000)).read_bytes()
    with serving_process(data) as server:
        headers = token | {"Prefer": "respond-async"}
        job = server.client.post("/sources/crb/submissions?profile=rare", content=body, headers=headers)
        assert job.status_code == 202
        server.process.kill()
    with serving(data) as server:
        eventually(lambda: server.client.get(job.headers["location"], headers=token).json()["state"] == "done", 60)
        assert (
            server.client.get(f"{job.headers['location']}/report", headers=token).json()["counts"]["accepted"] == 3000
        )
    with stook.Hub(data) as hub:
        assert (hub.sources()[0].records, hub.check()) == (3000, [])


@pytest.mark.slow
def test_nothing_is_fetched_before_approval(site):
    with hosting(repository({"": page(record("one"))})) as host:
        for source in ("declined", "approved"):
            form = {"source": source, "profile": "gotriple", "url": f"{host.url}/oai"}
            assert site.client.post("/requests", data=form, headers=site.other).status_code == 201
        waiting = {
            each["source"]: each["id"] for each in site.client.get("/admin", headers=site.admin).json()["requests"]
        }
        refusal = {"decision": "decline", "comment": "Not in scope."}
        site.client.post(f"/admin/requests/{waiting['declined']}", data=refusal, headers=site.admin)
        assert site.client.post("/sources/approved/harvests", headers=site.other).status_code == 403
        assert host.asked == []
        site.client.post(f"/admin/requests/{waiting['approved']}", data={"decision": "approve"}, headers=site.admin)
        eventually(lambda: site.client.get("/sources/approved/submissions", headers=site.other).json())
    assert site.server.get("/search", source="approved").json()["total"] == 1
    assert "Not in scope." in site.client.get("/account", headers=site.other).text
    assert site.server.get("/sources/declined").status_code == 404


def test_sitemaps_list_every_record(demo_server):
    def locations(url):
        return [each.text for each in ElementTree.fromstring(demo_server.get(url).content).iterfind(".//{*}loc")]

    pages = [page for sitemap in locations("/sitemap.xml") for page in locations(sitemap)]
    assert len(pages) == len(demo_server.select("SELECT DISTINCT ?s { ?s schema:isPartOf/^schema:dataset ?catalog }"))
    assert {demo_server.get(page, "text/html").status_code for page in pages} == {200}


def test_completeness_is_told_in_words():
    shares = dict.fromkeys(["conditionsOfAccess", "occurrenceID", "license", "seed_weight"], 1)
    bars = TEMPLATES.get_template("parts.html").module.completeness(shares)
    words = [cell.text.strip() for cell in ElementTree.fromstring(bars)[::3]]
    assert words == ["Conditions of access", "Occurrence ID", "Licence", "Seed weight"]
