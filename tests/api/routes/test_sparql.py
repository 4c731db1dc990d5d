import socket
import threading
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from functools import partial
from http.client import HTTPConnection
from urllib.parse import quote

import psutil
import pytest
import rdflib
import uvicorn
from rdflib.plugins.stores.sparqlstore import SPARQLStore
from SPARQLWrapper import CSV, JSON, POST, POSTDIRECTLY, TURTLE, XML, SPARQLWrapper

from stook.model.limits import Limits
from stook_api.long_urls import protocol_for
from support.processes import eventually, run, serving, serving_process
from support.samples import BASE, json_file, resources

NAME = 'SELECT ?name { ?r schema:identifier "EX 101" ; schema:name ?name }'
COUNT = "SELECT (COUNT(*) AS ?n) %s { ?r schema:isPartOf ?source }"
ENDLESS = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }"
LAB = f"{BASE}sources/example-lab"


@pytest.mark.parametrize("direct", [None, False, True])
def test_sparqlwrapper_queries_by_get_and_both_posts(direct, demo_server):
    client = SPARQLWrapper(f"{demo_server.url}/sparql", returnFormat=JSON)
    if direct is not None:
        client.setMethod(POST)
    if direct:
        client.setRequestMethod(POSTDIRECTLY)
    client.setQuery(NAME)
    assert client.queryAndConvert()["results"]["bindings"][0]["name"]["value"] == "Barbu des Causses"
    client.setReturnFormat(XML)
    assert "Barbu des Causses" in client.queryAndConvert().toxml()
    client.setReturnFormat(CSV)
    assert client.queryAndConvert() == b"name\r\nBarbu des Causses\r\n"
    client.setReturnFormat(TURTLE)
    client.setQuery(f"DESCRIBE <{BASE}taxa/Zea_mays>")
    assert b'"Zea mays"' in client.queryAndConvert()


def test_rdflib_uses_the_endpoint_as_a_store(demo_server):
    graph = rdflib.Graph(SPARQLStore(f"{demo_server.url}/sparql"), identifier=LAB)
    assert len(list(graph.subjects(rdflib.URIRef("http://schema.org/isPartOf"), None))) == 4


@pytest.mark.parametrize(
    "media_type",
    [
        "text/turtle",
        "application/ld+json",
        "application/rdf+xml",
        "application/n-triples",
        "application/n-quads",
        "application/trig",
    ],
)
def test_a_graph_comes_in_each_rdf_format(media_type, demo_server):
    response = demo_server.get("/sparql", media_type, query=f"DESCRIBE <{BASE}taxa/Zea_mays>")
    assert response.headers["content-type"].startswith(media_type)
    found = rdflib.Dataset().parse(data=response.text, format=media_type)
    expected = rdflib.Graph().parse(data=demo_server.get("/taxa/Zea_mays", "text/turtle").text, format="turtle")
    assert set(found.triples((None, None, None))) == set(expected)


def test_json_ld_has_the_type_keyword_and_each_node_once(demo_server):
    (node,) = demo_server.get("/sparql", "application/ld+json", query=f"DESCRIBE <{BASE}taxa/Zea_mays>").json()
    assert "http://schema.org/Taxon" in node["@type"]
    assert str(rdflib.RDF.type) not in node
    odd = demo_server.get("/sparql", "application/ld+json", query='CONSTRUCT { <a:b> a "text", <a:c> } {}').json()
    assert odd == [{"@id": "a:b", "@type": ["a:c"], str(rdflib.RDF.type): [{"@value": "text"}]}]


def test_the_plan_is_shown_and_can_be_switched_off(demo_server, demo_data):
    shown = demo_server.get("/sparql", query=NAME, explain="on")
    assert shown.headers["content-type"].startswith("text/plain")
    assert '?r schema:identifier "EX 101" .  # about 1 row' in shown.text
    assert demo_server.select(shown.text) == demo_server.select(NAME)
    assert "planning is switched off" in demo_server.get("/sparql", query=NAME, explain="on", plan="off").text
    assert demo_server.get("/sparql", query=NAME, plan="off").json() == demo_server.get("/sparql", query=NAME).json()
    assert demo_server.get("/sparql", query=NAME, plan="never").status_code == 400
    page = demo_server.client.post("/sparql?format=html", data={"query": NAME, "explain": "on"})
    assert "# about 1 row" in page.text
    assert page.headers["content-type"].startswith("text/html")
    assert run("query", NAME, "--explain", f"--data={demo_data}").stdout == shown.text
    assert "switched off" in run("query", NAME, "--explain", "--no-plan", f"--data={demo_data}").stdout


@pytest.mark.slow
def test_a_get_may_be_as_long_as_a_query(demo_data, monkeypatch):
    monkeypatch.setattr(uvicorn, "Config", partial(uvicorn.Config, http=protocol_for(Limits())))

    def get(characters):
        query = "ASK {} #".ljust(characters, "🌾")
        with closing(HTTPConnection(server.url.removeprefix("http://"))) as connection:
            connection.request("GET", f"/sparql?query={quote(query)}")
            return connection.getresponse().status

    with serving(demo_data) as server:
        assert [get(10), get(200_000), get(200_001)] == [200, 200, 413]


def test_negotiation_follows_quality_and_refuses_what_cannot_be_had(demo_server):
    accept = "text/csv;q=0.5, text/tab-separated-values, */*;q=0.1"
    assert demo_server.get("/sparql", accept, query=NAME).text == '?name\n"Barbu des Causses"\n'
    assert demo_server.get("/sparql", "image/png", query=NAME).status_code == 406


def test_the_dataset_is_the_union_unless_the_query_or_the_request_names_one(demo_server, demo_hub):
    def count(query, **parameters):
        return int(demo_server.get("/sparql", "text/csv", query=query, **parameters).text.split()[1])

    assert count(COUNT % "") == sum(source.records for source in demo_hub.sources())
    assert count(COUNT % f"FROM <{LAB}>") == 4
    assert count(COUNT % f"FROM <{LAB}>", **{"default-graph-uri": f"{BASE}sources/example-crb"}) == 6
    assert count(COUNT % "", **{"named-graph-uri": LAB}) == 0


def test_the_endpoint_describes_itself_and_allows_other_origins(demo_server):
    response = demo_server.client.get("/sparql", headers={"Accept": "text/turtle", "Origin": "http://127.0.0.1:1"})
    assert "sd:UnionDefaultGraph" in response.text
    assert response.headers["access-control-allow-origin"] == "*"


@pytest.mark.parametrize(
    ("query", "status", "code"),
    [
        ("SELECT", 400, "bad-query"),
        ("# comment\nPREFIX x: <x> DROP ALL", 400, "update-refused"),
        ("ASK " + "{" * 5000 + "}" * 5000, 400, "query-too-deep"),
        ("ASK {} #" + "x" * 200_000, 413, "query-too-long"),
        ("ASK { FILTER(" + "1+" * 90_000 + "1) }", 422, "worker-died"),
    ],
    ids=lambda value: str(value)[:16],
)
def test_a_refusal_is_a_problem_and_the_server_goes_on(query, status, code, demo_server):
    response = demo_server.client.post("/sparql", data={"query": query})
    assert (response.status_code, response.json()["code"]) == (status, code)
    assert response.headers["content-type"] == "application/problem+json"
    assert demo_server.select(NAME) == [{"name": "Barbu des Causses"}]


def test_service_makes_no_connection(demo_server):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        query = f"ASK {{ SERVICE SILENT <http://127.0.0.1:{listener.getsockname()[1]}/> {{ ?s ?p ?o }} }}"
        assert demo_server.get("/sparql", query=query).json()["code"] == "service-refused"
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()


@pytest.mark.slow
def test_a_timeout_ends_the_worker_and_a_full_queue_answers_503(demo_data):
    with serving_process(
        demo_data, STOOK_MAX_QUERY_SECONDS="3", STOOK_QUERY_WORKERS="1", STOOK_QUERY_QUEUE="0"
    ) as server:
        with ThreadPoolExecutor() as threads:
            slow = threads.submit(server.get, "/sparql", query=ENDLESS)
            (worker,) = eventually(psutil.Process(server.process.pid).children)
            busy = server.get("/sparql", query=NAME)
            assert (busy.status_code, busy.headers["retry-after"]) == (503, "1")
            assert "STOOK_QUERY_QUEUE" in busy.text
            assert (slow.result().status_code, slow.result().json()["code"]) == (504, "timeout")
            assert "shares no variable" in slow.result().json()["detail"]
        assert not worker.is_running()
        assert server.select(NAME)


@pytest.mark.slow
def test_one_address_leaves_a_worker_to_the_others(demo_data):
    with (
        ThreadPoolExecutor() as threads,
        serving_process(demo_data, STOOK_QUERY_WORKERS="2", STOOK_QUERY_QUEUE="2") as server,
    ):
        greedy = [threads.submit(server.get, "/sparql", query=ENDLESS) for _ in range(3)]
        assert "half of the limit of 2 (STOOK_QUERY_QUEUE)" in next(as_completed(greedy)).result().text
        other = server.client.get("/sparql", params={"query": NAME}, headers={"X-Forwarded-For": "192.0.2.1"})
        assert (other.status_code, sum(each.done() for each in greedy)) == (200, 1)
        server.process.kill()


def test_too_much_memory_or_too_long_an_answer_is_refused_not_cut(demo_data):
    with serving(demo_data, STOOK_MAX_QUERY_MEMORY_BYTES="200000000", STOOK_MAX_RESULT_BYTES="9000") as server:
        sorted_product = "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i } ORDER BY ?c"
        assert server.get("/sparql", query=sorted_product).json()["code"] == "out-of-memory"
        assert server.get("/sparql", query="SELECT * { ?s ?p ?o }").json()["code"] == "result-too-large"
        assert server.select(NAME)


@pytest.mark.slow
def test_readers_see_the_old_state_or_the_new_while_submissions_go_on(hub, data, tmp_path):
    def submit(edition):
        records = resources(60 + edition, description=str(edition))
        hub.ingest(json_file(tmp_path, records), profile="rare", source="s")

    submit(0)
    with serving(data) as server:
        writer = threading.Thread(target=lambda: [submit(edition) for edition in range(1, 6)])
        writer.start()
        query = "SELECT ?d (COUNT(*) AS ?n) { ?r a stook:GeneticResource ; schema:description ?d } GROUP BY ?d"
        while writer.is_alive():
            (row,) = server.select(query)
            assert int(row["n"]) == 60 + int(row["d"])
        assert server.select(query) == [{"d": "5", "n": "65"}]
        eventually(lambda: len(list((data / "generations").iterdir())) == 1)
