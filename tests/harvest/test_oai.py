import json
import re
import subprocess
import threading
from html import unescape

import pytest
import tenacity

import stook
from stook.output.reports import as_text
from support.oai import deletion, error, page, record, repository
from support.processes import STOOK, eventually, run
from support.samples import validate, values

A, B, C = map(record, "abc")
ALL = {"": page(A, token="2"), "2": page(B, token="3"), "3": page(C, token="")}


@pytest.fixture
def harvest(hub, host):
    hub.add_source("s", profile="gotriple", url=f"{host.url}/oai?verb=Identify")

    def harvest(pages, full=False, **behaviour):
        host.answer = repository(dict(pages), **behaviour)
        host.asked.clear()
        return hub.harvest("s", full=full)

    return harvest


def held(hub):
    return "".join(values(hub, "dcterms:identifier"))


def lists(host, name):
    return [asked.query.get(name) for asked in host.asked if asked.query["verb"] == "ListRecords"]


def remarks(report):
    return [finding.code for finding in report.findings if finding.code != "missing-recommended"]


def test_a_later_harvest_asks_for_changes_and_applies_deletions(harvest, hub, host):
    assert harvest(ALL).counts.added == 3
    assert host.asked[0].headers["user-agent"].startswith("Stook/")
    counts = harvest({"": page(record("a", title="New"), deletion("b"), deletion("never held"))}).counts

    assert lists(host, "from") == ["2024-05-10T11:59:59Z"]
    assert (counts.read, counts.changed, counts.removed) == (1, 1, 1)
    assert values(hub, "schema:name") == ["New", "Work c"]
    assert hub.check() == []


def test_a_full_harvest_removes_what_has_vanished(harvest, hub, host):
    harvest(ALL, deletions="no")
    assert remarks(harvest({"": error("noRecordsMatch")}, deletions="no")) == ["deletions-unreported"]
    assert held(hub) == "abc"
    harvest({"": page(A)}, full=True)
    assert (lists(host, "from"), held(hub)) == ([None], "a")


def test_a_repository_that_reports_no_deletions_is_harvested_in_full_now_and_then(harvest, data, host, monkeypatch):
    harvest(ALL, deletions="no")
    monkeypatch.setenv("STOOK_FULL_HARVEST_DAYS", "0")
    host.answer = repository({"": page(A)}, deletions="no")
    with stook.Hub(data) as later:
        assert later.harvest("s").counts.removed == 2


def test_the_richest_format_that_works_is_taken(harvest, host):
    first = {"": lambda asked: error("cannotDisseminateFormat") if asked.query["metadataPrefix"] == "qdc" else page(A)}
    harvest(first, formats=("marc21", "oai_dc", "edm", "qdc"))
    assert lists(host, "metadataPrefix") == ["qdc", "edm"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pages", "codes"),
    [
        ({"2": page(record("b", title="A\x1aB\ufffe"), token="3")}, ["control-character"]),
        ({"2": [(500, ""), (429, ""), ALL["2"]]}, []),
        ({"2": [ALL["2"].partition("<metadata>")[0] + "<metadata>", ALL["2"]]}, []),
        ({"2": [(200, ALL["2"][:50], {"Content-Length": 9999}), ALL["2"]]}, []),
        ({"2": ["<html><body>Down for maintenance</body></html>", ALL["2"]]}, []),
        ({"2": page(token="e"), "e": page(token="f"), "f": ALL["2"]}, []),
        ({"3": page(C, token=" \n ")}, []),
        ({"2": [error("badResumptionToken"), ALL["2"]]}, ["harvest-adjusted"]),
        ({"2": page(B, token="a+b/c=&d"), "a+b/c=&d": ALL["3"]}, []),
        ({"2": page(B, token="a%7Cb"), "a|b": ALL["3"]}, []),
        ({"2": [page(B, token="2"), page(C)]}, []),
        ({"3": page(C, token="4"), "4": (422, error("noRecordsMatch"), {"Retry-After": "600"})}, []),
        ({"3": page(C, record("a", title="Changed meanwhile"))}, []),
        ({"3": page(C, "<record><header><identifier>d</identifier></header><metadata/></record>")}, ["no-metadata"]),
    ],
    ids=[
        "control characters",
        "passing errors",
        "cut-off page",
        "dropped connection",
        "not OAI-PMH",
        "empty pages",
        "blank final token",
        "forgotten token",
        "plus in token",
        "encoded token",
        "token as cursor",
        "noRecordsMatch at the end",
        "record sent twice",
        "empty metadata",
    ],
)
def test_a_misbehaviour_loses_no_record(pages, codes, harvest, hub):
    report = harvest(ALL | pages)
    assert (report.status, remarks(report), held(hub)) == ("published", codes, "abc")


@pytest.mark.parametrize("wraps", [True, False])
def test_a_list_that_never_ends_is_published_once_it_has_brought_all_that_it_announced(wraps, harvest, hub, host):
    series = [(A, B), (C,)] * 20 if wraps else [(A, B), (C,), *[()] * 38]
    report = harvest({str(n or ""): page(*records, token=str(n + 1), size=3) for n, records in enumerate(series)})

    assert (report.status, report.counts.read, held(hub)) == ("published", 3, "abc")
    assert (report.findings[0].level, "never ends" in report.findings[0].message) == ("warning", True)
    assert len(lists(host, "verb")) < 10


def in_formats(**pages):
    return {"": lambda asked: pages[asked.query["metadataPrefix"]]}


def test_plain_dublin_core_is_taken_when_the_richer_format_lacks_what_is_mandatory(harvest, hub, host):
    pages = in_formats(qdc=page(*(record(key, creator=[]) for key in "abc")), oai_dc=page(A, B, C))
    report = harvest(pages, formats=("oai_dc", "qdc"))
    assert (remarks(report), report.counts.read, held(hub)) == (["harvest-adjusted"], 3, "abc")
    harvest(pages, formats=("oai_dc", "qdc"))
    assert lists(host, "metadataPrefix") == ["oai_dc"]


def test_the_richer_format_stays_when_the_plain_one_is_no_better(harvest, hub):
    poor = record("b", creator=[])
    report = harvest(in_formats(qdc=page(record("a", title="Rich"), poor), oai_dc=page(A, poor)), formats=["qdc"])
    assert values(hub, "schema:name") == ["Rich"]
    assert "--metadata-prefix oai_dc" in "".join(as_text(report))


@pytest.mark.slow
@pytest.mark.parametrize("full", [False, True])
@pytest.mark.parametrize(
    "damaged",
    [B.replace("</dc:title>", ""), B.replace("<header>", "<header"), B.partition("</dc:creator>")[0]],
    ids=["element left open", "no identifier", "broken off"],
)
def test_a_record_beyond_repair_keeps_its_published_version(damaged, full, harvest, hub):
    harvest(ALL)
    report = harvest({"": page(record("a", title="New"), damaged, token="2"), "2": page(C, record("d"))}, full=full)

    assert (report.status, report.counts.rejected, report.counts.removed) == ("published", 1, 0)
    assert values(hub, "schema:name") == ["New", "Work b", "Work c", "Work d"]
    assert hub.check() == []


def test_damage_to_a_known_record_does_not_stop_the_removal_of_another(harvest, hub):
    harvest(ALL)
    harvest({"": page(A, B.replace("</dc:title>", ""))}, full=True)
    assert held(hub) == "ab"


def test_a_token_is_followed_whatever_damage_stands_before_it(harvest, hub):
    first = page(A, "<br><b>Oops</b> & more", B, token="x&y").replace("&amp;", "&")
    assert (harvest({"": first, "x&y": page(C)}).status, held(hub)) == ("published", "abc")


def endless(asked):
    return page(token=asked.query["resumptionToken"] + "+")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pages", "cause"),
    [
        ({"2": (500, "")}, "HTTP 500"),
        ({"2": (403, "")}, "HTTP 403"),
        ({"2": ALL["2"][:-40]}, "cut off"),
        ({"2": page(B, token="2")}, "never ends"),
        ({"2" + "+" * count: endless for count in range(51)}, "never ends"),
        ({"2": error("badResumptionToken")}, "badResumptionToken"),
        ({"2": (503, "", {"Retry-After": "86400"})}, "STOOK_MAX_RETRY_AFTER_SECONDS"),
        ({"2": (302, "", {"Location": "/oai?verb=ListRecords&resumptionToken=2"})}, "redirects over"),
    ],
)
def test_a_harvest_that_fails_publishes_nothing_and_keeps_its_position(pages, cause, harvest, hub, host):
    harvest({"": page(record("x"))})
    report = harvest({token: text.replace("2024", "2025") for token, text in ALL.items()} | pages)
    (source,) = hub.sources()

    assert (report.status, held(hub), source.harvest.state) == ("aborted", "x", "failed")
    assert cause in source.harvest.cause
    harvest({"": page(A, B, C), "2": error("badResumptionToken")})
    assert (list(filter(None, lists(host, "from"))), held(hub)) == (["2024-05-10T11:59:59Z"], "abcx")
    assert hub.sources()[0].harvest.state == "ok"


@pytest.mark.slow
def test_a_killed_harvest_goes_on_from_its_last_token(harvest, hub, host, data):
    release = threading.Event()
    host.answer = repository(ALL | {"3": lambda asked: release.wait(30) and ALL["3"]})
    with subprocess.Popen([*STOOK, "harvest", "s", "--data", data]) as process:
        eventually(lambda: "3" in lists(host, "resumptionToken"))
        assert hub.sources()[0].harvest.state == "running"
        process.kill()
    release.set()

    assert (hub.sources()[0].harvest.state, held(hub)) == ("new", "")
    harvest(ALL)
    assert (lists(host, "resumptionToken"), held(hub)) == (["3"], "abc")


def test_a_list_that_breaks_off_removes_nothing(harvest, hub):
    harvest(ALL)
    report = harvest({"": page(A, token="2", size=3), "2": error("noRecordsMatch")}, full=True)
    assert (remarks(report), held(hub)) == (["list-incomplete"], "abc")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("behaviour", "refusal", "asked"),
    [
        ({"granularity": "YYYY-MM-DD"}, None, ["2024-05-09"]),
        ({"Identify": (504, "")}, None, ["2024-05-09"]),
        ({}, lambda since: "T" in since and error("badArgument"), ["2024-05-10T11:59:59Z", "2024-05-09"]),
        ({}, lambda since: since and (422, "Unprocessable"), ["2024-05-10T11:59:59Z", "2024-05-09", None]),
    ],
)
def test_dates_are_sent_as_the_server_takes_them(behaviour, refusal, asked, harvest, hub, host):
    harvest({"": page(A)})
    harvest({"": lambda each: (refusal and refusal(each.query.get("from", ""))) or page(A, B)}, **behaviour)
    assert (lists(host, "from"), held(hub)) == (asked, "ab")


@pytest.mark.slow
@pytest.mark.parametrize(("name", "status"), [("kept", "published"), ("gone", "aborted")])
def test_a_vanished_set_is_not_taken_for_no_change(name, status, harvest, hub, host):
    hub.add_source("s", profile="gotriple", url=host.url, sets=[name, "kept"])
    harvest({"": lambda asked: page(A, record(asked.query["set"]))})
    assert held(hub) == "".join(sorted({"a", name, "kept"}))
    assert harvest({"": error("noRecordsMatch")}).status == status


def test_retry_after_is_waited_for(harvest, monkeypatch):
    pauses = []
    monkeypatch.setattr(tenacity.nap.time, "sleep", pauses.append)
    harvest({"": [(503, "", {"Retry-After": "7"}), (429, ""), page(A)]})
    assert pauses == [7, 0.002]


def test_a_redirect_is_followed_on_the_same_host_but_not_to_a_private_one(harvest, hub, host):
    def moved(to):
        return {
            "": lambda asked: page(A) if asked.path == "/new" else (301, "", {"Location": f"{to}/new?verb=ListRecords"})
        }

    report = harvest(moved(host.url.replace("127.0.0.1", "localhost")))
    assert "not a public host" in report.findings[-1].message
    assert "/new" not in [asked.path for asked in host.asked]
    assert harvest(moved(host.url)).counts.added == 1


def test_a_page_over_the_size_limit_fails_the_harvest(host, data):
    host.answer = repository({"": page(*[A] * 100)})
    assert (
        run("source", "add", "s", "--profile=gotriple", "--url", host.url, "--kind=oai", "--data", data).returncode == 0
    )
    result = run("harvest", "s", "--json", "--data", data, STOOK_MAX_PAGE_BYTES="5000")

    assert (result.returncode, json.loads(result.stdout)["findings"][0]["code"]) == (3, "harvest-failed")
    assert re.search("failed +never .*STOOK_MAX_PAGE_BYTES", run("source", "list", "--data", data).stdout)


@pytest.mark.parametrize("chain", ["asu", "calpoly", "datacite", "dryad", "spdataverse", "doab", "pcurio", "mla"])
def test_recordings_are_harvested_like_the_same_files(chain, corpus, harvest):
    files = sorted((corpus / "oai").glob(f"{chain}-*.xml"))
    pages, token = {}, ""
    for file in files:
        pages[token] = file.read_bytes()
        match = re.search(r"<resumptionToken[^>/]*>([^<]+)<", file.read_text())
        token = unescape(match[1].strip()) if match else None
    report, expected = harvest(pages | {token: error("noRecordsMatch")}), validate(files, profile="gotriple")

    assert (report.counts.read, report.counts.accepted) == (expected.counts.read, expected.counts.accepted)
    assert report.counts.read > 0
