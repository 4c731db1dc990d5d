"""The catalogue and the service description, as portals and query editors read them."""

import re

import pyoxigraph as ox
import pyshacl
import pytest
import rdflib

import stook
from stook.hub import linked_data
from stook.hub.service import Service
from stook.query.sparql.saved import saved_queries
from support.processes import serving
from support.samples import BASE, ROOT, accession, json_file, resource, triples, tsv_file

OUTSIDE_SHAPES = ["dcat-ap-3.0.1-shapes.ttl", "dcat-ap-3.0.1-range.ttl", "googleRequired.ttl"]
EU = "http://publications.europa.eu/resource/authority"
PREFIXES = {
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "sd": "http://www.w3.org/ns/sparql-service-description#",
    "sh": "http://www.w3.org/ns/shacl#",
    "void": "http://rdfs.org/ns/void#",
}
# An editor asks for the graph first and optionally, so a partition that no named graph leads to would be missed.
COMPLETIONS = """SELECT ?class ?property {
  OPTIONAL { ?named sd:graph/void:classPartition ?partition }
  ?partition void:class ?class ; void:propertyPartition/void:property ?property }"""
EXAMPLES = (
    "SELECT ?title ?text { ?q a sh:SPARQLExecutable ; rdfs:comment ?title ; sh:select|sh:ask|sh:construct ?text }"
)
DECLARATIONS = "SELECT ?prefix ?namespace { ?declaration sh:prefix ?prefix ; sh:namespace ?namespace }"


def of_source(hub, source, path):
    return sorted(row["value"] for row in hub.select(f"SELECT ?value {{ <{BASE}sources/{source}> {path} ?value }}"))


def catalog_graph(hub):
    return hub.query(f"CONSTRUCT {{ ?s ?p ?o }} {{ GRAPH <{BASE}catalog> {{ ?s ?p ?o }} }}", format="ntriples")


def assert_counts_are_true(hub):
    def rows(query):
        return sorted(tuple(sorted(row.items())) for row in hub.select(query))

    counted = f"FILTER(?g != <{BASE}catalog>)"
    assert rows("SELECT ?g ?c ?n { ?g void:classPartition [ void:class ?c ; void:entities ?n ] }") == rows(
        f"SELECT ?g ?c (COUNT(*) AS ?n) {{ GRAPH ?g {{ ?s a ?c }} {counted} }} GROUP BY ?g ?c"
    )
    assert rows(
        "SELECT ?g ?p ?n { [] sd:graph ?g . ?g void:propertyPartition [ void:property ?p ; void:triples ?n ] }"
    ) == (rows(f"SELECT ?g ?p (COUNT(*) AS ?n) {{ GRAPH ?g {{ ?s ?p ?o }} {counted} }} GROUP BY ?g ?p"))
    nested = "void:class ?c ; void:propertyPartition [ void:property ?p ; void:triples ?n ]"
    unlinked = "FILTER(?p NOT IN (stook:sameMaterialAs, triple:isDuplicateOf))"
    assert rows(f"SELECT ?g ?c ?p ?n {{ ?g void:classPartition [ {nested} ] }}") == rows(
        f"SELECT ?g ?c ?p (COUNT(*) AS ?n) {{ GRAPH ?g {{ ?s a ?c ; ?p ?o }} {counted} {unlinked} }} GROUP BY ?g ?c ?p"
    )


def test_the_catalogue_has_no_violation_of_dcat_ap_or_of_googles_shapes(corpus, hub, data, tmp_path):
    accessions = tsv_file(tmp_path, [accession(ORIGCTY="FRA", COLLDATE="1975----")])
    hub.ingest(accessions, profile="mcpd", source="bare")
    hub.ingest(accessions, profile="mcpd", source="in-words", licence="Ask us", contact="Seed desk")
    details = {"licence": "https://example.org/licence", "homepage": "https://example.org/", "keywords": ["maize"]}
    hub.add_source("empty", profile="gotriple", url="https://example.org/oai", contact="a@example.org", **details)
    hub.ingest(ROOT / "examples/gotriple/openaire.jsonl", profile="openaire", source="works")
    shapes = rdflib.Graph()
    for name in OUTSIDE_SHAPES:
        shapes.parse(corpus / "outside-shapes" / name)
    with serving(data) as server:
        served = [server.get(path).text for path in ("/catalog", "/sources/bare", "/sources/empty")]

    graphs = [rdflib.Graph().parse(data=text, format="json-ld") for text in served]
    for graph in (*graphs, rdflib.Graph().parse(data=catalog_graph(hub), format="nt")):
        conforms, _, report = pyshacl.validate(graph, shacl_graph=shapes)
        assert conforms, report


@pytest.mark.slow
def test_keywords_and_coverage_follow_the_records_and_the_counts_stay_true(hub, tmp_path):
    oats = accession(1, GENUS="Avena", SPECIES="sativa", ORIGCTY="FRA", COLLDATE="1975----")
    maize = accession(2, ORIGCTY="MEX", COLLDATE="20010203")
    hub.ingest(tsv_file(tmp_path, [oats, maize]), profile="mcpd", source="s")
    hub.ingest(tsv_file(tmp_path, [oats]), profile="mcpd", source="copy")

    assert (
        of_source(hub, "s", "dcat:keyword")
        == of_source(hub, "s", "schema:keywords")
        == ["Avena", "Avena sativa", "Zea"]
    )
    assert of_source(hub, "s", "dcterms:spatial") == [f"{EU}/country/FRA", f"{EU}/country/MEX"]
    assert of_source(hub, "s", "schema:temporalCoverage") == ["1975/2001"]
    assert_counts_are_true(hub)

    hub.ingest(tsv_file(tmp_path, [maize]), profile="mcpd", source="s", allow_shrink=True)
    hub.remove_source("copy")

    assert of_source(hub, "s", "dcat:keyword") == ["Zea"]
    assert of_source(hub, "s", "schema:spatialCoverage") == [f"{BASE}countries/MEX"]
    assert of_source(hub, "s", "dcterms:temporal/(dcat:startDate|dcat:endDate)") == ["2001"]
    assert_counts_are_true(hub)
    by_changes = catalog_graph(hub)
    assert not re.search("copy|FRA", by_changes)
    hub.rebuild()
    assert triples(catalog_graph(hub)) == triples(by_changes)


def test_the_counts_of_the_examples_are_true(demo_hub):
    assert_counts_are_true(demo_hub)


def test_a_steward_gives_a_contact_keywords_and_a_home_page_and_can_take_them_back(hub, tmp_path):
    def ingest(**details):
        hub.ingest(json_file(tmp_path, [resource()]), profile="rare", source="s", **details)

    ingest(
        contact="Seed desk <seeds@example.org>",
        keywords=["maize, sweet", " landrace "],
        homepage="https://example.org/",
    )
    ingest()

    assert of_source(hub, "s", "dcat:contactPoint/(vcard:fn|vcard:hasEmail)") == [
        "Seed desk",
        "mailto:seeds@example.org",
    ]
    assert of_source(hub, "s", "dcat:keyword") == ["landrace", "maize, sweet"]
    assert of_source(hub, "s", "schema:url") == of_source(hub, "s", "dcat:landingPage") == ["https://example.org/"]
    assert hub.sources()[0].keywords == ["maize, sweet", "landrace"]
    for wrong in ({"contact": "Desk <seeds at example.org>"}, {"homepage": "javascript:alert(1)"}):
        with pytest.raises(stook.UsageError, match="cannot be a"):
            ingest(**wrong)

    ingest(contact="", keywords=[], homepage="")

    assert of_source(hub, "s", "dcat:contactPoint|dcat:landingPage") == []
    assert of_source(hub, "s", "dcat:keyword") == ["Zea", "Zea mays"]
    assert of_source(hub, "s", "schema:url") == [f"{BASE}sources/s"]


def test_an_editor_finds_completions_examples_and_prefixes_in_the_store_and_the_description(demo_hub, demo_data):
    service, store = Service(demo_data), ox.Store()
    description = linked_data.service_description(service)
    service.close()
    store.load(description.serialised("application/ld+json"), ox.RdfFormat.JSON_LD)

    def answer(query):
        described = {tuple(term.value for term in row) for row in store.query(query, prefixes=PREFIXES)}
        assert {frozenset(row) for row in described} == {frozenset(row.values()) for row in demo_hub.select(query)}
        return described

    schema = "http://schema.org/"
    assert {(f"{schema}Taxon", f"{schema}parentTaxon"), (f"{schema}Place", f"{schema}geo")} <= answer(COMPLETIONS)
    assert (f"{schema}Taxon", f"{schema}geo") not in answer(COMPLETIONS)
    assert ("schema", schema) in answer(DECLARATIONS)
    examples = dict(answer(EXAMPLES))
    assert examples.keys() == {query.title for query in saved_queries().values()}
    for text in examples.values():
        # This store knows no prefix, so a query that did not declare its own would not parse.
        ox.Store().query(text)
