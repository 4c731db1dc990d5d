import csv
import io
import json

import openpyxl
import pytest

from support.processes import run

PAGE = {"Accept": "text/html"}


def rows(response):
    return list(csv.reader(io.StringIO(response.content.decode("utf-8-sig"))))


def test_an_unknown_parameter_is_named_in_every_form_of_answer(demo_server):
    answer = demo_server.get("/search", q="wheat", contry="France").json()
    assert (answer["unknown"], answer["total"]) == (["contry"], demo_server.get("/search", q="wheat").json()["total"])
    assert "no filter called &#34;contry&#34;" in demo_server.get("/search", contry="France", format="html").text
    assert demo_server.get("/search", contry="France", format="csv").headers["Unknown-Parameters"] == "contry"


def test_the_forms_of_the_page_lead_to_plain_addresses(demo_server):
    sent = {"q": "bread wheat", "in_field": "taxon", "year_from": "1970", "year_to": "1980"}
    response = demo_server.client.get("/search", params=sent, headers=PAGE, follow_redirects=False)
    assert response.headers["Location"] == "/search?q=taxon%3A%28bread+wheat%29&year=1970..1980"


@pytest.mark.parametrize(
    "asked", [{"year": "1980..x"}, {"sort": "x"}, {"points": "x"}, {"facet": "x"}, {"q": "a", "in_field": "x"}]
)
def test_a_wrong_value_is_refused_by_name(demo_server, asked):
    response = demo_server.get("/search", **asked)
    assert (response.status_code, "x'" in response.text) == (400, True)


def test_all_values_of_a_facet_can_be_had(demo_server):
    first, every = (demo_server.get("/search", **more).json()["facets"]["type"] for more in ({}, {"facet": "type"}))
    assert len(first) == 12 < len(every)
    known = set(every) - {"Unknown"}
    assert f"Type: {len(known)} values" in demo_server.get("/search", facet="type", format="html").text


def test_the_page_suggests_and_maps(demo_server):
    assert 'Did you mean <a href="/search?q=triticum">' in demo_server.get("/search", q="tritcum", format="html").text
    assert "<circle" in demo_server.get("/search", q="triticum", format="html").text


def test_the_short_table_keeps_its_columns_in_their_places(demo_server):
    released = "id name description federation source pillar type taxon country year language licence author"
    assert rows(demo_server.get("/search", format="csv"))[0] == [*released.split(), "holder", "access"]


def test_a_search_downloads_with_the_columns_of_its_profile(demo_server):
    asked = {"federation": "EURISCO", "sort": "name"}
    numbers = [hit["number"] for hit in demo_server.get("/search", **asked).json()["hits"]]
    header, *table = rows(demo_server.get("/search", format="csv", columns="profile", **asked))
    assert [row[header.index("ACCENUMB")] for row in table] == numbers != []
    workbook = openpyxl.load_workbook(io.BytesIO(demo_server.get("/search", format="xlsx", **asked).content))
    header, *table = workbook.active.values
    assert [row[header.index("ACCENUMB")] for row in table] == numbers


@pytest.mark.slow
def test_the_command_takes_what_the_route_takes(demo_server, demo_data):
    flags = ["--filter=year=1900..", "--sort=oldest", "--facet=type", "--points", "--json", "--data", demo_data]
    answer = demo_server.get("/search", year="1900..", sort="oldest", facet="type", points="true").json()
    assert json.loads(run("search", *flags).stdout) == answer
    assert answer["points"]
    assert "  Common name: Wheat\n" in run("search", "wheat", "--data", demo_data).stdout
