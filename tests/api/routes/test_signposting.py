"""The Link header of a record's page, as FAIR Signposting asks for it."""

import json
import re
from collections import defaultdict

from support.processes import serving
from support.samples import BASE, ROOT, json_file, resource

ARTICLE = "/documents/example-press/oai:press.example.org:1"


def signposts(server, path):
    found = defaultdict(list)
    for link in server.get(path, "text/html").headers["link"].split(", "):
        url, relation, media_type = re.fullmatch(r'<([^<>]+)>; rel="([\w-]+)"(?:; type="(.+)")?', link).groups()
        found[relation].append({"url": url, "type": media_type})
    return found


def targets(server, path):
    return {relation: [link["url"] for link in links] for relation, links in signposts(server, path).items()}


def test_a_work_is_cited_by_its_doi_and_names_its_licence_and_source(demo_server):
    found = targets(demo_server, ARTICLE)

    assert found["cite-as"] == ["https://doi.org/10.0000/example.1"]
    assert found["license"] == ["https://creativecommons.org/licenses/by/4.0/"]
    assert found["collection"] == [f"{BASE}sources/example-press"]
    assert {"https://schema.org/AboutPage", "http://schema.org/ScholarlyArticle"} <= set(found["type"])
    assert "author" not in found


def test_each_description_is_of_the_record_and_has_the_type_that_its_link_says(demo_server):
    links = signposts(demo_server, ARTICLE)["describedby"]

    assert [link["type"] for link in links] == ["application/ld+json", "text/turtle"]
    for link in links:
        response = demo_server.get(link["url"], "text/html")
        assert response.headers["content-type"].startswith(link["type"])
        assert "Seed keepers of the limestone plateau" in response.text


def test_a_record_with_no_other_identifier_is_cited_by_its_own_iri(hub, data, tmp_path):
    hub.ingest(json_file(tmp_path, [resource(identifier='é>; rel="x", <y')]), profile="rare", source="crb")
    iri = hub.document("crb", 'é>; rel="x", <y')["@id"]
    with serving(data) as server:
        found = targets(server, iri.removeprefix(BASE))

    assert found["cite-as"] == [iri]
    assert set(found) == {"cite-as", "collection", "describedby", "type"}


def test_an_author_is_named_by_orcid(hub, data, tmp_path):
    work = json.loads((ROOT / "examples/gotriple/openaire.jsonl").read_text().splitlines()[0])
    orcid = "0000-0000-0000-001X"
    work["authors"] = [{"fullName": "Example, A.", "pid": {"id": {"scheme": "orcid", "value": orcid}}}]
    hub.ingest(json_file(tmp_path, [work]), profile="openaire", source="works")
    with serving(data) as server:
        assert targets(server, f"/documents/works/{work['id']}")["author"] == [f"https://orcid.org/{orcid}"]


def test_a_source_points_to_its_dumps_its_licence_and_the_catalogue(demo_server):
    found = targets(demo_server, "/sources/example-crb")

    assert found["cite-as"] == [f"{BASE}sources/example-crb"]
    assert found["license"] == ["https://creativecommons.org/publicdomain/zero/1.0/"]
    assert found["collection"] == [f"{BASE}catalog"]
    assert {"https://schema.org/AboutPage", "http://schema.org/Dataset"} <= set(found["type"])
    links = signposts(demo_server, "/sources/example-crb")
    assert len(links["item"]) == 4
    for link in links["item"] + links["describedby"]:
        assert demo_server.get(link["url"]).headers["content-type"].startswith(link["type"])


def test_a_country_is_not_cited_by_an_authoritys_entry(demo_server):
    assert targets(demo_server, "/countries/FRA")["cite-as"] == [f"{BASE}countries/FRA"]
