import json

import pytest

import stook
from stook.output.reports import as_text
from support.brapi import Brapi, linked_entities
from support.hosts import hosting
from support.samples import resource

TOKEN = "invented-secret"


@pytest.fixture(autouse=True)
def token(monkeypatch):
    monkeypatch.setenv("LAB_TOKEN", TOKEN)


def test_a_token_opens_a_source_and_is_written_nowhere(hub, host, data, caplog):
    server = Brapi(linked_entities(), version=2)
    echo = {"metadata": {"status": [{"messageType": "ERROR", "message": f"{TOKEN} may not read this"}]}}
    server.fails["studies/s1"] = echo
    host.answer = lambda asked: server(asked) if asked.headers.get("authorization") == f"Bearer {TOKEN}" else (401, "")
    hub.add_source("s", profile="brapi", url=f"{host.url}/v2/")
    assert "--token-variable" in "".join(as_text(hub.harvest("s")))
    hub.add_source("s", profile="brapi", url=f"{host.url}/v2/", token_variable="LAB_TOKEN")
    report = hub.harvest("s")

    assert report.status == "published"
    assert "[token] may not read" in str(report.as_dict())
    assert TOKEN not in str(report.as_dict()) + caplog.text
    assert [path for path in data.rglob("*") if path.is_file() and TOKEN.encode() in path.read_bytes()] == []


def test_a_redirect_takes_the_token_to_the_same_origin_only(hub, host):
    with hosting(lambda asked: json.dumps([resource()])) as other:
        targets = {"/a.json": "/b.json", "/b.json": f"{other.url}/c.json"}
        host.answer = lambda asked: (302, "", {"Location": targets[asked.path]})
        hub.add_source("s", profile="rare", url=f"{host.url}/a.json", token_variable="LAB_TOKEN")
        assert hub.harvest("s").counts.added == 1

    sent = [asked.headers.get("authorization") for asked in (*host.asked, *other.asked)]
    assert sent == [f"Bearer {TOKEN}", f"Bearer {TOKEN}", None]


@pytest.mark.parametrize(("value", "cause"), [("", "is not set"), ("two\nlines", "has a space")])
def test_a_variable_with_no_usable_token_fails_the_harvest(value, cause, hub, host, monkeypatch):
    monkeypatch.setenv("LAB_TOKEN", value)
    hub.add_source("s", profile="gotriple", url=host.url, token_variable="LAB_TOKEN")
    assert (hub.harvest("s").status, host.asked) == ("aborted", [])
    assert "LAB_TOKEN" in hub.sources()[0].harvest.cause
    assert cause in hub.sources()[0].harvest.cause


def test_a_token_given_in_place_of_its_variable_is_refused_and_not_repeated(hub, host):
    with pytest.raises(stook.UsageError, match="name of the environment variable") as refusal:
        hub.add_source("s", profile="gotriple", url=host.url, token_variable=TOKEN)
    assert TOKEN not in str(refusal.value)
