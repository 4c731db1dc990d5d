import struct

import pyoxigraph as ox
import pytest

import stook
from stook.hub.demo import ingest_examples
from stook.query.sparql.saved import saved_queries
from support import stores
from support.hosts import hosting
from support.processes import eventually, run, serving
from support.samples import json_file, resource, resources

AWKWARD = 'Quotes " and \\ and } } ; DROP ALL #\nBlé 小麦 🌾'
RECORDS = "SELECT ?g ?s ?p ?o { GRAPH ?g { ?s ?p ?o } FILTER (CONTAINS(STR(?s), '/documents/')) }"


def graph(hub):
    """Stores differ in how they spell numbers and truth. Virtuoso keeps a point's degrees in single precision."""

    def value(text):
        if text.startswith("POINT("):
            return repr([struct.pack("f", float(number)) for number in text.strip("POINT()").split()])
        try:
            return repr(float({"true": "1", "false": "0"}.get(text, text)))
        except ValueError:
            return text

    return sorted((row["g"], row["s"], row["p"], value(row["o"])) for row in hub.select(RECORDS))


@pytest.mark.slow
@pytest.mark.parametrize("store", [stores.oxigraph, stores.virtuoso])
def test_an_external_store_holds_the_same_graph(store, hub, tmp_path, monkeypatch):
    with store(tmp_path) as (url, environment):
        for name, value in environment.items():
            monkeypatch.setenv(name, value)
        with stook.Hub(tmp_path / "outside", store=url) as outside:
            for each in (hub, outside):
                list(ingest_examples(each))
                odd = resource(description=AWKWARD, collectLatitude="1.50", collectLongitude="-0.000001")
                each.ingest(
                    json_file(tmp_path, [odd, *resources(30, description="Old")[2:]]), profile="rare", source="crb"
                )
            assert graph(outside) == graph(hub)
            assert outside.check() == []
            for name in ("records-by-species", "records-by-federation", "wheatis"):
                assert outside.select(saved_queries()[name].text) == hub.select(saved_queries()[name].text)
            for each in (hub, outside):
                each.ingest(json_file(tmp_path, resources(20)), profile="rare", source="crb")
                each.geome.set_expedition("example", "causses-2021", visibility="project members")
                for source in ("NLD", "example-press", "example-station"):
                    each.remove_source(source)
            assert (graph(outside), outside.check()) == (graph(hub), [])
            assert '"boolean":true' in outside.query("ASK { ?s a schema:Taxon }")
            built = outside.query("CONSTRUCT WHERE { ?s schema:name 'Resource 7' }", format="ntriples")
            assert len(list(ox.parse(built, ox.RdfFormat.N_TRIPLES))) == 1
            assert not list((tmp_path / "outside").glob("generations/*/graph"))
            outside.rebuild(store="embedded")
    assert (graph(outside), outside.check()) == (graph(hub), [])
    outside.close()


@pytest.mark.slow
def test_a_store_that_goes_away_in_a_publish_catches_up(hub, data, tmp_path):
    port, names = stores.free_port(), "SELECT DISTINCT ?name { ?s a stook:GeneticResource ; schema:description ?name }"
    with stores.oxigraph(tmp_path, port) as (url, _):
        done = run(
            "ingest",
            json_file(tmp_path, resources(5, description="Old")),
            "--profile=rare",
            "--source=crb",
            "--store",
            url,
            "--data",
            data,
        )
        assert done.returncode == 0
    hub.ingest(json_file(tmp_path, resources(5, description="New")), profile="rare", source="crb")
    with serving(data) as server:
        assert server.get("/sparql", query=names).status_code == 503
        assert (server.get("/health").json()["status"], server.get("/documents/crb/EX 1").json()["description"]) == (
            "store behind",
            "New",
        )
        with stores.oxigraph(tmp_path, port):
            eventually(lambda: server.get("/health").json()["status"] == "ok")
            assert (server.select(names), hub.check()) == ([{"name": "New"}], [])


@pytest.mark.slow
@pytest.mark.parametrize("failing", range(1, 4))
def test_a_publish_that_breaks_off_at_any_request_is_finished_later(data, tmp_path, monkeypatch, failing):
    held, left = ox.Store(), [-1]

    def store(asked):
        if asked.headers.get("authorization") != "Basic dXNlcjpzZWNyZXQ=":
            return 401, "", {"WWW-Authenticate": 'Basic realm="store"'}
        held.update(asked.body.decode())
        left[0] -= 1
        return (500, "Done, but the answer is lost.") if left[0] == 0 else ""

    monkeypatch.setenv("STOOK_STORE_USER", "user")
    monkeypatch.setenv("STOOK_STORE_PASSWORD", "secret")
    with hosting(store) as host, stook.Hub(data, store=f"{host.url}/sparql") as hub:
        hub.ingest(json_file(tmp_path, resources(5, description="Old")), profile="rare", source="crb")
        left[0] = failing
        hub.ingest(json_file(tmp_path, resources(4, description="New")), profile="rare", source="crb")
        assert left[0] == 0
        hub.ingest(json_file(tmp_path, [resource(9)]), profile="rare", source="other")
        assert set(held) == set(ox.parse(b"".join(hub.export()), ox.RdfFormat.N_QUADS))


def store_at(held, root, graph_store):
    """Answers only at the addresses that a dataset of Fuseki, or Oxigraph behind a proxy, has."""

    def answer(asked):
        if asked.path == f"{root}/update":
            held.update(asked.body.decode())
        elif asked.path == f"{root}/{graph_store}":
            held.load(asked.body, ox.RdfFormat.TURTLE, to_graph=ox.NamedNode(asked.query["graph"]))
        else:
            return 404, "No endpoint"
        return ""

    return answer


@pytest.mark.slow
@pytest.mark.parametrize(("graph_store", "tried"), [("data", {"data"}), ("store", {"data", "store"})])
def test_the_graph_store_under_a_path_is_fusekis_or_else_oxigraphs(data, tmp_path, graph_store, tried):
    held = ox.Store()
    with hosting(store_at(held, "/ds", graph_store)) as host, stook.Hub(data, store=f"{host.url}/ds/query") as hub:
        hub.ingest(json_file(tmp_path, resources(3)), profile="rare", source="crb")
        assert set(held) == set(ox.parse(b"".join(hub.export()), ox.RdfFormat.N_QUADS))
    assert {asked.path.removeprefix("/ds/") for asked in host.asked} == {"update", *tried}


def test_a_hub_that_remembers_oxigraphs_address_for_fuseki_reaches_it(data, tmp_path, monkeypatch):
    held = ox.Store()
    with hosting(store_at(held, "/ds", "data")) as host:
        with monkeypatch.context() as patch:
            patch.setenv("STOOK_STORE_GRAPH_URL", f"{host.url}/ds/store")
            with stook.Hub(data, store=f"{host.url}/ds/query") as hub:
                hub.ingest(json_file(tmp_path, resources(2)), profile="rare", source="crb")
        with stook.Hub(data) as hub:
            hub.ingest(json_file(tmp_path, resources(3)), profile="rare", source="crb")
            assert set(held) == set(ox.parse(b"".join(hub.export()), ox.RdfFormat.N_QUADS))


@pytest.mark.slow
def test_a_proxy_setting_that_cannot_be_used_is_named(data, tmp_path):
    proxy = {"all_proxy": "socks4://127.0.0.1:9", "no_proxy": "", "NO_PROXY": ""}
    with hosting(store_at(ox.Store(), "/ds", "data")) as host:
        with stook.Hub(data, store=f"{host.url}/ds/query") as hub:
            hub.ingest(json_file(tmp_path, resources(1)), profile="rare", source="crb")
        for command in (["query", "ASK {}"], ["rebuild"]):
            said = run(*command, "--data", data, **proxy).stderr
            assert ("all_proxy" in said, "Traceback" in said) == (True, False)
