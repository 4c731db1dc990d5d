"""A client that knows no route, and only follows links."""

import json
import re

import pyoxigraph as ox
import pytest

import stook
from stook.output import listings
from support.processes import serving
from support.samples import BASE, ROOT, accession, json_file, resource, tsv_file

HYDRA = "http://www.w3.org/ns/hydra/core#"
ORCID = "0000-0000-0000-001X"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("linked")
    wheats = ["Triticum aestivum", "Triticum aestivum subsp. spelta", "Triticum durum", "Zea mays"]
    held = [resource(number, taxon=wheats[number % 4], countryOfOrigin="France") for number in range(12)]
    with stook.Hub(folder / "hub") as hub:
        hub.ingest(json_file(folder, [*held, resource(99)]), profile="rare", source="crb")
        hub.ingest(json_file(folder, held), profile="rare", source="crb")
        hub.ingest(
            tsv_file(folder, [accession(number, ORIGCTY="FRA") for number in range(4)]), profile="mcpd", source="g"
        )
        work = json.loads((ROOT / "examples/gotriple/openaire.jsonl").read_text().splitlines()[0])
        work["authors"] = [{"fullName": "Example, A.", "pid": {"id": {"scheme": "orcid", "value": ORCID}}}]
        for source in ("works", "copies", "more-copies"):
            hub.ingest(json_file(folder, [work]), profile="openaire", source=source)
    with pytest.MonkeyPatch.context() as patch, serving(folder / "hub") as running:
        patch.setattr(listings, "RECORDS_PER_PAGE", 2)
        yield running


def linked(server, iri, *predicates):
    response = server.get(iri.removeprefix(BASE[:-1]), "text/turtle")
    assert response.status_code == 200, iri
    quads = list(ox.parse(response.text, ox.RdfFormat.TURTLE))
    return [[quad.object.value for quad in quads if quad.predicate.value == each] for each in predicates]


def members(server, page):
    found = []
    while page:
        on_page, following = linked(server, page, f"{HYDRA}member", f"{HYDRA}next")
        assert on_page
        found += on_page
        page = following[0] if following else None
    return sorted(found)


def matching(server, pattern):
    return sorted(row["r"] for row in server.select(f"SELECT DISTINCT ?r {{ ?r schema:isPartOf ?s . {pattern} }}"))


def test_the_catalogue_leads_to_every_record_once(server):
    (collections,) = linked(server, "/catalog", f"{HYDRA}collection")
    assert sorted(record for each in collections for record in members(server, each)) == matching(server, "")


@pytest.mark.parametrize(
    ("thing", "path", "least"),
    [
        ("taxa/Triticum", "schema:taxonomicRange/stook:within", 9),
        ("taxa/Triticum_aestivum", "schema:taxonomicRange/stook:within", 6),
        ("countries/FRA", "schema:countryOfOrigin", 16),
        ("institutes/NLD999", "stook:heldBy", 4),
        ("languages/en", "dcterms:language", 3),
        (f"people/{ORCID}", "dcterms:creator", 3),
    ],
)
def test_a_shared_thing_leads_to_its_records(thing, path, least, server):
    ((collection,),) = linked(server, f"/{thing}", f"{HYDRA}collection")
    found = members(server, collection)

    assert found == matching(server, f"?r {path} <{BASE}{thing}>")
    assert linked(server, collection, f"{HYDRA}totalItems") == [[str(len(found))]]
    assert len(found) >= least


@pytest.mark.parametrize(("start", "count"), [("/sources/crb", 12), ("/taxa/Triticum", 9)])
def test_link_headers_and_pages_lead_the_same_way(start, count, server):
    response = server.get(start, "text/html")
    assert server.get(start).links["contents"] == response.links["contents"]
    found, link = [], response.links["contents"]
    while link:
        assert f'href="{link["url"]}"' in response.text
        response = server.get(link["url"], "text/html")
        found += re.findall(r'href="(/documents/[^"]+)"', response.text)
        link = response.links.get("next")

    assert len(set(found)) == len(found) == count
    assert response.links["up"]["url"] == start


def test_only_sources_and_shared_things_have_lists(server):
    paths = ["sources/none", "taxa/None", "graphs/shared", "sources/crb?after=-1", f"sources/crb?after={2**70}"]
    assert [server.get(f"/records-of/{path}").status_code for path in paths] == [404, 404, 404, 422, 422]
    assert linked(server, "/records-of/sources/crb?after=999999", f"{HYDRA}member", f"{HYDRA}next") == [[], []]


def test_every_graph_and_every_shared_thing_resolves(server):
    graphs = server.select("SELECT DISTINCT ?iri { GRAPH ?iri { ?s ?p ?o } }")
    things = server.select(f"SELECT DISTINCT ?iri {{ GRAPH <{BASE}graphs/shared> {{ ?iri ?p ?o }} }}")

    assert len(graphs) == 11
    for row in graphs + things:
        assert server.get(row["iri"].removeprefix(BASE[:-1])).json()["@id"] == row["iri"]
    assert server.get("/graphs/shared", "text/html").status_code == 200
