import json
import re

import pyoxigraph as ox
import pytest
import rdflib
from pyld import jsonld

from support.processes import serving
from support.samples import BASE, accession, exported, json_file, resource, triples, tsv_file

DOCUMENT = "/documents/example-crb/EX%20101"
AWKWARD_KEYS = ["a/b/", "10.1/x?y=1#z", "é 中", "100%25", "..", "...", "a//b", "a\nb", "a+b", "x.jsonld"]


def expanded_offline(document):
    def refuse(url, options):
        raise AssertionError(f"{url} was asked for")

    quads = jsonld.to_rdf(document, {"format": "application/n-quads", "documentLoader": refuse})
    return triples(quads, ox.RdfFormat.N_QUADS)


@pytest.mark.slow
def test_every_document_expands_to_exactly_its_triples_in_the_store(demo_server):
    records = [row["r"] for row in demo_server.select("SELECT ?r { ?r stook:federation ?f ; schema:isPartOf ?s }")]
    assert len(records) >= 10
    for iri in records:
        own = f'CONSTRUCT {{ ?s ?p ?o }} {{ ?s ?p ?o FILTER(?s = <{iri}> || STRSTARTS(STR(?s), "{iri}#")) }}'
        stored = triples(demo_server.get("/sparql", "application/n-triples", query=own).text)
        assert expanded_offline(demo_server.get(iri.removeprefix(BASE)).json()) == stored


def test_a_document_reads_as_plain_json(demo_server):
    response = demo_server.get(DOCUMENT)
    document = response.json()

    assert response.headers["content-type"] == "application/ld+json"
    assert (document["name"], document["url"]) == ("Barbu des Causses", "https://crb.example.org/resource/EX-101")
    assert document["locationCreated"]["geo"]["latitude"] == "44.31"
    assert document["taxonomicRange"] == [f"{BASE}taxa/Triticum_aestivum"]


@pytest.mark.parametrize("media_type", ["text/turtle", "application/n-triples", "application/rdf+xml"])
def test_the_other_formats_hold_the_same_triples(media_type, demo_server):
    found = triples(demo_server.get(DOCUMENT, media_type).text, ox.RdfFormat.from_media_type(media_type))
    assert found == expanded_offline(demo_server.get(DOCUMENT).json())


def test_an_unchanged_document_answers_304_for_its_own_format_only(demo_server):
    etag = demo_server.client.head(DOCUMENT).headers["etag"]
    assert demo_server.client.get(DOCUMENT, headers={"If-None-Match": f'"x", W/{etag}'}).status_code == 304
    assert demo_server.client.get(DOCUMENT, headers={"If-None-Match": etag, "Accept": "text/turtle"}).status_code == 200


def test_awkward_keys_resolve_and_a_removed_record_is_gone(hub, data, tmp_path):
    records = [resource(number, identifier=key) for number, key in enumerate(AWKWARD_KEYS)]
    hub.ingest(json_file(tmp_path, [*records, resource(99)]), profile="rare", source="s")
    with serving(data) as server:
        assert server.get("/documents/s/EX%2099").status_code == 200
        hub.ingest(json_file(tmp_path, records), profile="rare", source="s")

        rows = server.select("SELECT ?r ?key { ?r a stook:GeneticResource ; schema:identifier ?key }")
        assert {server.get(row["r"].removeprefix(BASE)).json()["identifier"] for row in rows} == set(AWKWARD_KEYS)
        assert [server.get(f"/documents/s/EX%20{number}").status_code for number in (99, 98)] == [410, 404]


@pytest.mark.parametrize("path", ["/taxa/Zea_mays", "/countries/FRA", "/terms/pillar", "/terms/federation/wheatis"])
def test_what_records_link_to_resolves(path, demo_server):
    assert demo_server.get(path).json()["@id"].endswith(path)


def test_the_catalogue_is_dcat_and_its_downloads_work(demo_server, demo_hub):
    graph = rdflib.Graph().parse(data=demo_server.get("/catalog").text, format="json-ld")
    catalog, dataset = rdflib.URIRef(f"{BASE}catalog"), rdflib.URIRef(f"{BASE}sources/example-lab")
    assert {rdflib.DCAT.Catalog, rdflib.URIRef("http://schema.org/DataCatalog")} == set(
        graph.objects(catalog, rdflib.RDF.type)
    )
    assert dataset in graph.objects(catalog, rdflib.DCAT.dataset)
    assert graph.value(dataset, rdflib.VOID.entities).value == 4
    for name in ("title", "description", "publisher", "license", "issued", "modified"):
        assert graph.value(dataset, rdflib.DCTERMS[name])

    downloads = list(graph.objects(dataset, rdflib.DCAT.distribution))
    assert len(downloads) == 3
    for download in downloads:
        url = graph.value(download, rdflib.DCAT.downloadURL)
        assert url.startswith(demo_server.url)
        response = demo_server.get(str(url))
        format = ox.RdfFormat.from_media_type(response.headers["content-type"])
        assert triples(response.text, format) == exported(demo_hub, "example-lab")


def test_the_whole_hub_as_jsonld_is_the_whole_store(demo_hub):
    stored = triples(demo_hub.query("CONSTRUCT WHERE { ?s ?p ?o }", format="ntriples"))
    assert expanded_offline(json.loads(b"".join(demo_hub.export(format="jsonld")))) == stored


def test_the_iri_of_a_misread_name_leads_to_the_right_taxon(hub, data, tmp_path):
    moved = {
        "x_Triticosecale_sp.": "Triticosecale",
        "X_Triticosecale_Wittm.": "Triticosecale",
        "Xtriticosecale": "Triticosecale",
        "Xagropogon": "Agropogon",
        "Populus_x_generosa": "Populus_generosa",
        "Tobacco": "Tobacco_mosaic_virus",
        "Tobacco_mosaic": "Tobacco_mosaic_virus",
        "Beta_vulgaris_maritima": "Beta_vulgaris_subsp._maritima",
        "Candidatus": "Candidatus_Phytoplasma_solani",
        "Bl%C3%A9": "Bl%C3%A9_tendre",
    }
    names = ["x Triticosecale", "xAgropogon", "Populus x generosa", "Tobacco mosaic virus", "Beta vulgaris maritima"]
    names += ["Candidatus Phytoplasma solani", "Blé tendre", "Potato virus X", "Potato virus Y", "Erica carnea"]
    names += ["Quercus robur x Q. alba", "Citrus tristeza virus"]
    records = [resource(number, taxon=name) for number, name in enumerate(names)]
    hub.ingest(json_file(tmp_path, records), profile="rare", source="s")
    with serving(data) as server:

        def answer(slug):
            response = server.client.get(f"/taxa/{slug}", follow_redirects=False)
            return response.status_code, response.headers.get("location")

        assert {old: answer(old) for old in moved} == {old: (301, f"/taxa/{new}") for old, new in moved.items()}
        assert {answer(new) for new in moved.values()} == {(200, None)}
        assert answer("Tobacco?format=turtle") == (301, "/taxa/Tobacco_mosaic_virus?format=turtle")
        assert answer("Potato") == (300, None)
        assert server.get("/taxa/Potato").json() == {"choices": ["/taxa/Potato_virus_X", "/taxa/Potato_virus_Y"]}
        unknown = ["Xerica", "Quercus_robur", "Citrus", "Beta_nana", "Beta_B73", "x_Festulolium", "Tob", "_", "X"]
        assert {slug: answer(slug)[0] for slug in unknown} == dict.fromkeys(unknown, 404)


def test_oai_pmh_gives_a_record_without_what_the_hub_adds(hub, data, tmp_path):
    hub.ingest(tsv_file(tmp_path, [accession(PUID="doi:10.18730/EXAMPLE")]), profile="mcpd", source="s")
    with serving(data) as server:
        text = server.get("/oai", verb="ListRecords", metadataPrefix="oai_dc").text
        (row,) = server.select("SELECT ?doi { [] a stook:Accession ; schema:sameAs ?doi }")

    assert row["doi"] == "https://doi.org/10.18730/example"
    assert sorted(re.findall("<dc:identifier>(.*?)<", text)) == ["1", "doi:10.18730/EXAMPLE"]
