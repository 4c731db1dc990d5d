"""Obvious queries that once misled, and the ways round the traps that docs/sparql.md names."""

import re

from support.oai import record, xml_file
from support.samples import BASE, ROOT, accession, json_file, tsv_file

TRAPS = (ROOT / "docs/sparql.md").read_text().partition("## Traps")[2]
PASSPORT = {"INSTCODE": "FRA999", "ACCENUMB": "W 1", "GENUS": "Triticum", "SPECIES": "aestivum"}
ORCID = "0000-0002-1825-0097"
WHEAT = "http://purl.obolibrary.org/obo/NCBITaxon_4565"


def test_from_a_source_finds_the_names_of_taxa_once_the_shared_graph_is_named(hub, tmp_path):
    hub.ingest(tsv_file(tmp_path, [PASSPORT]), profile="mcpd", source="example-crb")
    hub.ingest(tsv_file(tmp_path, [accession()]), profile="mcpd", source="other")
    (query,) = re.findall(r"```sparql\n(.*?)```", TRAPS, re.S)

    assert hub.select(query) == [{"name": "Triticum aestivum"}]
    assert hub.select(query.replace(f"FROM <{BASE}graphs/shared>", "")) == []


def test_a_year_a_month_and_a_day_are_all_found_by_the_one_date_and_by_their_year(hub, tmp_path):
    works = [record(date, date=date) for date in ("2020", "2020-05", "2020-05-04", "2014")]
    hub.ingest(xml_file(tmp_path, *works), profile="gotriple", source="d")

    for pattern in (
        'stook:date ?x FILTER(?x >= "2015-01-01"^^xsd:date)',
        "schema:datePublished ?x FILTER(YEAR(?x) >= 2015)",
    ):
        assert hub.select(f"SELECT (COUNT(*) AS ?n) {{ ?work a triple:Document ; {pattern} }}") == [{"n": "3"}]


def test_an_orcid_in_a_dublin_core_name_is_one_person_with_both_works(hub, tmp_path):
    works = [record(key, creator=f"Carberry, Josiah (https://orcid.org/{ORCID})") for key in "12"]
    hub.ingest(xml_file(tmp_path, *works), profile="gotriple", source="o")

    counts = hub.select("SELECT ?who (COUNT(*) AS ?n) { ?work a triple:Document ; dcterms:creator ?who } GROUP BY ?who")
    assert counts == [{"who": f"{BASE}people/{ORCID}", "n": "2"}]
    assert hub.select(f"SELECT * {{ <{BASE}people/{ORCID}> schema:position ?position }}") == []


def test_the_taxon_identifier_of_one_source_serves_the_records_of_another(hub, tmp_path):
    germplasm = {"germplasmDbId": "g1", "germplasmName": "Epi Test", "genus": "Triticum", "species": "aestivum"}
    germplasm["taxonIds"] = [{"sourceName": "ncbiTaxon", "taxonId": WHEAT}]
    hub.ingest(tsv_file(tmp_path, [PASSPORT]), profile="mcpd", source="e")
    hub.ingest(json_file(tmp_path, [germplasm], "germplasm.json"), profile="brapi", source="b")

    found = hub.select(
        f"SELECT ?s {{ [] schema:taxonomicRange/schema:sameAs <{WHEAT}> ; schema:isPartOf ?s }} ORDER BY ?s"
    )
    assert found == [{"s": f"{BASE}sources/b"}, {"s": f"{BASE}sources/e"}]


def test_the_unknown_institute_can_be_left_out(hub, tmp_path):
    hub.ingest(tsv_file(tmp_path, [accession(1), accession(2, DONORCODE="FRA999")]), profile="eurisco")
    leaving_out = re.search(r"`(FILTER[^`]*UNK000[^`]*)`", TRAPS)[1]
    query = "SELECT ?code { [] germplasm:donorInstituteID ?code %s }"

    assert {row["code"] for row in hub.select(query % "")} == {"FRA999", "UNK000"}
    assert {row["code"] for row in hub.select(query % leaving_out)} == {"FRA999"}
