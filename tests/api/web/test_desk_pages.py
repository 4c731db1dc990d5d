"""The desk's description and its question before a rollback, and the size of pages whatever a provider sends."""

import re
from html import unescape

import pytest

import stook
from stook import Counts, Finding, Level, Report
from stook.pipeline.report.files import keep_report
from support.samples import json_file, resources

PAGE = {"Accept": "text/html"}
MOST_BYTES = 300_000
# Each of these characters takes five bytes on a page.
HEAVY = '"' * 3000

pytestmark = pytest.mark.slow


def test_a_description_is_changed_in_part_and_published(site):
    path = "/sources/example-crb/description"
    form = {"title": "Seeds", "licence": "", "keywords": "oat\r\n rye \r\noat", "contact": "Desk <desk@example.org>"}
    held = site.client.post(path, data=form | {"keep_last_good": "true"}, headers=site.owner).json()
    assert held.items() >= (form | {"keywords": "oat\nrye", "provider": "Stook examples"}).items()
    assert held["keep_last_good"]
    query = "SELECT ?k { ?s schema:name 'Seeds' ; dcat:keyword ?k ; schema:contactPoint/schema:name 'Desk' }"
    assert {"oat", "rye"} <= {row["k"] for row in site.server.select(query)}
    assert not site.server.select("SELECT ?l { ?s schema:name 'Seeds' ; schema:license ?l }")

    refused = site.client.post(path, data={"title": "Typed", "homepage": "nowhere"}, headers=site.owner | PAGE)
    assert (refused.status_code, 'value="Typed"' in refused.text) == (400, True)
    assert "cannot be a home page" in refused.text
    assert site.client.post(path, data={"title": "x" * 301}, headers=site.owner).status_code == 400
    assert site.client.get(path, headers=site.owner).json() == held

    expedition = "/sources/example.causses-2021/description"
    assert site.client.post(expedition, data={"title": "Other"}, headers=site.admin).status_code == 400
    assert site.client.post(expedition, data={"keywords": "karst"}, headers=site.admin).json()["keywords"] == "karst"


def test_a_rollback_is_described_and_a_diff_is_paged_by_size(site, tmp_path):
    with stook.Hub(site.data) as hub:
        first = hub.ingest(json_file(tmp_path, resources(60, description=f"a{HEAVY}")), profile="rare", source="big")
        changed = resources(62, description=f"b{HEAVY}", countryOfOrigin=HEAVY, countryOfCollect=HEAVY)[1:]
        hub.ingest(json_file(tmp_path, changed), profile="rare", source="big")
    plan = site.client.get("/sources/big/rollback", headers=site.admin).json()
    assert plan == {"to": first.submission, "counts": {"added": 1, "changed": 59, "removed": 2}}

    query, keys = "", []
    while query is not None:
        page = site.client.get(f"/sources/big/diff{query}", headers=site.admin | PAGE)
        assert len(page.content) < MOST_BYTES
        keys.append(re.findall(r"<b>(EX \d+)</b>", page.text))
        following = re.search(r'rel="next" href="([^"]+)"', page.text)
        query = following and unescape(following[1])
    assert len(keys) > 1
    assert [key for some in keys for key in some] == sorted(f"EX {number}" for number in range(62))


def test_no_page_of_a_report_grows_with_its_findings(site):
    address = site.client.post("/validate?profile=rare", content=b"[]").headers["content-location"]
    kept = site.data / address.lstrip("/")

    def finding(number, causes):
        cause, text = f"{number % causes}{HEAVY}", f"{number}{HEAVY}"
        return Finding(Level.ERROR, "bad-format", text, file=text, line=number, record=text, field=cause, value=text)

    findings = [finding(number, 25) for number in range(200)] + [finding(number, 1) for number in range(200)]
    keep_report(Report("validated", Counts(400, 0, 400), findings, "rare"), kept)
    for query in ("", "?page=2", "?cause=1", "?cause=1&page=2", "?cause=1&value=1", "?by_row=1&page=4", "?format=html"):
        page = site.client.get(address + query, headers=PAGE)
        assert (page.status_code, len(page.content) < MOST_BYTES) == (200, True), query
    beyond = ("?page=3", "?cause=26", "?cause=1&value=999", "?by_row=1&page=5", "?page=-1")
    assert {site.client.get(address + query, headers=PAGE).status_code for query in beyond} == {404}

    many = (Finding(Level.ERROR, "bad-format", "Invented.", "a.csv", line, value="JYV") for line in range(1, 100_001))
    keep_report(Report("validated", Counts(100_000, 0, 100_000), list(many), "rare"), kept)
    page = site.client.get(address, headers=PAGE)
    assert (len(page.content) < 20_000, "100,000 rows" in page.text) == (True, True)
