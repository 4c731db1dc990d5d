"""Text, place, both spellings of schema.org, whole documents, and graphs named twice."""

import json
from contextlib import closing

import pyoxigraph as ox
import pytest

import stook
from stook.hub.demo import ingest_examples
from stook.hub.queries import QUERY_TYPES, Query
from stook.hub.service import Service
from stook.model.errors import QueryError
from support import stores
from support.samples import BASE, json_file, resources

CRB = f"{BASE}sources/example-crb"
BARBU = f"{BASE}documents/example-crb/EX%20101"
IN_CRB = 'SELECT ?r { ?r text:query "barbu" ; schema:isPartOf <%s> }' % CRB  # noqa: UP031


def described(hub, query):
    return {quad.triple for quad in ox.parse(hub.query(query, format="ntriples"), ox.RdfFormat.N_TRIPLES)}


def test_text_query_finds_what_search_finds(demo_hub):
    found = demo_hub.select('SELECT ?r { ?r text:query "barbu" }')
    assert {row["r"] for row in found} == {hit.id for hit in demo_hub.search("barbu").hits}
    assert demo_hub.select(IN_CRB) == [{"r": BARBU}]


def test_text_query_gives_scores_and_the_best_hits(demo_hub):
    query = 'SELECT * { (?r ?score) text:query ("triticum" %d) } ORDER BY DESC(?score)'
    every, best = ([float(row["score"]) for row in demo_hub.select(query % most)] for most in (100, 2))
    assert len(every) > 2
    assert every[-1] > 0
    assert best == every[:2]


def test_each_record_of_a_work_is_a_hit_of_its_own(demo_hub):
    work = next(hit for hit in demo_hub.search("", size=100).hits if hit.duplicates)
    found = [row["r"] for row in demo_hub.select('SELECT ?r { ?r text:query "*" }')]
    assert {work.id, *work.duplicates} <= set(found)
    assert len(found) == len(set(found)) == sum(source.records for source in demo_hub.sources())


@pytest.mark.parametrize(
    ("pattern", "count"),
    [
        ('?r text:query "nosuchword"', 0),
        (f'<{BARBU}> text:query "barbu"', 1),
        (f'<{BARBU}> text:query "polder"', 0),
        (f'GRAPH <{CRB}> {{ ?r text:query "barbu" ; schema:name ?name }}', 1),
        (f'?r schema:isPartOf <{CRB}> MINUS {{ ?r <http://jena.apache.org/text#query> ("barbu") }}', 5),
        (f'?r schema:isPartOf <{CRB}> FILTER EXISTS {{ ?r text:query "barbu"@fr }}', 1),
        (f'{{ SELECT ?r {{ ?r text:query "barbu" }} }} ?r schema:isPartOf <{CRB}>', 1),
        ('FILTER("text:query" != "") # text:query\n', 1),
    ],
)
def test_text_query_joins_like_any_pattern(pattern, count, demo_hub):
    assert demo_hub.select(f"SELECT (COUNT(*) AS ?n) {{ {pattern} }}") == [{"n": str(count)}]


def test_text_query_works_without_the_planner(demo_data):
    with closing(Service(demo_data)) as service:
        assert service.answer(Query(IN_CRB, *QUERY_TYPES["csv"], plan=False)).body.decode().split() == ["r", BARBU]


@pytest.mark.parametrize("pattern", ["?r text:query ?words", '?r text:query (rdfs:label "x")', '(?r 1) text:query "x"'])
def test_another_form_of_text_query_is_refused(pattern, demo_hub):
    with pytest.raises(QueryError, match=r"as in `\?record text:query"):
        demo_hub.select(f"SELECT * {{ {pattern} }}")


def test_too_many_hits_are_refused_not_cut(demo_data, monkeypatch):
    monkeypatch.setenv("STOOK_MAX_SEARCH_HITS", "3")
    with stook.Hub(demo_data) as hub:
        assert len(hub.select('SELECT * { ?r text:query ("*" 3) }')) == 3
        with pytest.raises(QueryError, match="STOOK_MAX_SEARCH_HITS"):
            hub.select('SELECT * { ?r text:query "*" }')


@pytest.mark.parametrize(
    "condition",
    [
        'geof:distance(?point, "POINT(3.0 44.3)"^^geo:wktLiteral, uom:metre) < 20000',
        'geof:sfWithin(?point, "POLYGON((3 44, 4 44, 4 45, 3 45, 3 44))"^^geo:wktLiteral)',
    ],
)
def test_records_are_found_by_their_published_points(condition, demo_hub):
    query = f"""SELECT ?r {{ ?r schema:isPartOf <{CRB}> ; schema:locationCreated/geo:hasGeometry/geo:asWKT ?point
        FILTER({condition}) }}"""
    assert demo_hub.select(query) == [{"r": BARBU}]


def test_distance_and_containment_of_points(demo_hub):
    (row,) = demo_hub.select("""SELECT * {
        VALUES (?paris ?london) { ("POINT(2.35 48.85)"^^geo:wktLiteral "POINT(-0.12 51.5)"^^geo:wktLiteral) }
        BIND("POLYGON((0 40, 5 40, 5 50, 0 50, 0 40))"^^geo:wktLiteral AS ?box)
        BIND(ROUND(geof:distance(?paris, ?london, uom:metre) / 1000) AS ?km)
        BIND(geof:sfWithin(?paris, ?box) AS ?within) BIND(geof:sfContains(?box, ?london) AS ?contains) }""")
    assert (row["km"], row["within"], row["contains"]) == ("343", "true", "false")


@pytest.mark.parametrize(
    "query",
    [
        'PREFIX schema: <https://schema.org/> SELECT ?n { ?r schema:identifier "EX 101" ; schema:name ?n }',
        'SELECT ?n { ?r <https://schema.org/identifier> "EX 101" ; <https://schema.org/name> ?n }',
    ],
)
def test_the_https_spelling_of_schema_org_means_ours(query, demo_hub):
    assert demo_hub.select(query) == [{"n": "Barbu des Causses"}]


def test_the_https_spelling_in_a_string_stays(demo_hub):
    assert demo_hub.select('SELECT ("<https://schema.org/x>" AS ?s) {}') == [{"s": "<https://schema.org/x>"}]


def test_a_graph_named_twice_counts_once(demo_hub):
    twice = f"PREFIX s: <{BASE}sources/> SELECT (COUNT(*) AS ?n) FROM <{CRB}> FROM s:example-crb"
    assert demo_hub.select(f"{twice} {{ ?r schema:isPartOf ?s }}") == [{"n": "6"}]
    named = f"{twice} FROM NAMED <sources/example-crb> from named # again\n <{CRB}>"
    assert demo_hub.select(f"{named} {{ GRAPH ?g {{ ?r schema:isPartOf ?s }} }}") == [{"n": "6"}]


def test_describe_gives_each_record_with_all_its_parts(demo_hub):
    exported = ox.parse(b"".join(demo_hub.export(format="ntriples")), ox.RdfFormat.N_TRIPLES)
    documents = {quad.triple for quad in exported if quad.subject.value.startswith(f"{BASE}documents/")}
    assert described(demo_hub, 'DESCRIBE ?r { ?r text:query "*" }') == documents
    own = {triple for triple in documents if triple.subject.value.partition("#")[0] == BARBU}
    assert len({triple.subject for triple in own}) > 2
    assert described(demo_hub, f"DESCRIBE <{BARBU}>") == own
    assert described(demo_hub, f"DESCRIBE <{BARBU}> FROM <{BASE}sources/example-lab>") == set()


@pytest.mark.slow
@pytest.mark.parametrize("store", [stores.oxigraph, stores.virtuoso])
def test_an_external_store_reaches_as_far(store, tmp_path, monkeypatch):
    with store(tmp_path) as (url, environment):
        for name, value in environment.items():
            monkeypatch.setenv(name, value)
        with stook.Hub(tmp_path / "outside", store=url) as hub:
            list(ingest_examples(hub))
            hub.ingest(json_file(tmp_path, resources(1500, description="Plentiful")), profile="rare", source="many")
            assert hub.select(IN_CRB) == [{"r": BARBU}]
            count = 'SELECT (COUNT(*) AS ?n) { (?r ?score) text:query "%s" . ?r <https://schema.org/name> ?name }'
            assert [hub.select(count % word) for word in ("plentiful", "nosuchword")] == [[{"n": "1500"}], [{"n": "0"}]]
            assert any("#" in triple.subject.value for triple in described(hub, f"DESCRIBE <{BARBU}>"))
            assert any("@type" in node for node in json.loads(hub.query(f"DESCRIBE <{BARBU}>", format="jsonld")))
