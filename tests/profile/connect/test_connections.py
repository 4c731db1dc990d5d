"""What the hub adds to records, asked for as a user would."""

import json
import tarfile

import pytest

import stook
from stook.model.documents import Document
from stook.profile.connect import connected
from support.expeditions import PLACE, sheets
from support.oai import record, xml_file
from support.samples import BASE, ROOT, accession, json_file, resource, tsv_file

ORCID = "0000-0002-1825-0097"
EU = "http://publications.europa.eu/resource/authority"
GERMPLASM = {
    "germplasmDbId": "g1",
    "germplasmName": "Epi Test",
    "germplasmPUI": "https://doi.org/10.5555/EX1",
    "accessionNumber": "W1",
    "instituteCode": "FRA999",
    "instituteName": "An invented genebank",
    "genus": "Triticum",
    "species": "aestivum",
}
PASSPORT = {"INSTCODE": "FRA999", "ACCENUMB": "W 1", "GENUS": "Triticum", "SPECIES": "aestivum"}
SITE = {"ORIGCTY": "PER", "DECLATITUDE": "-13.50", "DECLONGITUDE": "-72", "COLLDATE": "197904--"}
ENTRY = {"name": "Trial 1", "url": "https://x.example/1", "description": "Invented.", "entryType": "Phenotyping"}


def product(number, name, date):
    author = {"fullname": name, "rank": 1, "pid": {"id": {"scheme": "orcid", "value": ORCID}}}
    return {"id": f"w{number}", "maintitle": f"Work {number}", "author": [author], "publicationdate": date}


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mixed")
    with stook.Hub(folder / "hub") as hub:
        rows = [PASSPORT | SITE | {"PUID": "10.5555/EX1", "SUBTAXA": "subsp. spelta"}]
        works = [product(1, "Carberry, J.", "2016"), product(2, "Carberry, Josiah", "2017-05")]
        entry = ENTRY | {"node": "N", "databaseName": "D", "species": "Zea mays", "annotationId": ["GO:0009414", "X:1"]}
        for source, profile, file in (
            ("e", "mcpd", tsv_file(folder, rows)),
            ("b", "brapi", json_file(folder, [GERMPLASM], "germplasm.json")),
            ("r", "rare", json_file(folder, [resource(identifier="doi:10.5555/EX1", taxon="Triticum aestivum")])),
            ("o", "openaire", json_file(folder, works, "works.json")),
            ("f", "faidare", json_file(folder, [entry], "entries.json")),
            ("d", "gotriple", xml_file(folder, record("k", date="2018-02-03", language="fra"))),
        ):
            assert hub.ingest(file, profile=profile, source=source).counts.rejected == 0
        events = sheets(folder, Events=[PLACE | {"eventID": "E1", "monthCollected": "7"}])
        hub.geome.ingest(events, project="p", expedition="trip")
        yield hub


def rows(hub, pattern):
    found = hub.select(f"SELECT * {{ {pattern} }}")
    return sorted(tuple(row[name].removeprefix(BASE) for name in sorted(row)) for row in found)


def test_one_date_compares_whatever_the_precision(mixed):
    dates = [date for (date,) in rows(mixed, "[] stook:date ?d")]
    assert dates == ["1979-04-01", "2008-07-01", "2016-01-01", "2017-05-01", "2018-02-03"]
    assert len(rows(mixed, '?r stook:date ?d FILTER(?d >= "2015-01-01"^^xsd:date)')) == 3


def test_every_record_and_shared_thing_has_one_label(mixed):
    things = f"{{ ?s schema:isPartOf ?source }} UNION {{ GRAPH <{BASE}graphs/shared> {{ ?s a ?class }} }}"
    counts = mixed.select(
        f"SELECT ?s (COUNT(DISTINCT ?l) AS ?n) {{ {things} OPTIONAL {{ ?s rdfs:label ?l }} }} GROUP BY ?s"
    )
    assert len(counts) > 15
    assert {row["n"] for row in counts} == {"1"}


def test_a_point_is_a_geometry(mixed):
    assert rows(mixed, "[] schema:locationCreated/geo:hasGeometry/geo:asWKT ?w") == [("POINT(-72 -13.5)",)]


def test_a_doi_is_one_iri_and_the_records_of_one_material_link_both_ways(mixed):
    assert len(rows(mixed, "?r schema:sameAs <https://doi.org/10.5555/ex1>")) == 3
    pairs = rows(mixed, "?a ^schema:isPartOf/stook:sameMaterialAs/schema:isPartOf ?b")
    assert [a[-1] + b[-1] for a, b in pairs] == ["be", "br", "eb", "er", "rb", "re"]


def test_an_institute_is_one_node_and_no_holder_is_doubled(mixed):
    assert rows(mixed, "[] stook:heldBy ?i") == [("institutes/FRA999",)] * 2
    assert len(rows(mixed, "?r a stook:Germplasm ; schema:maintainer ?m")) == 1


def test_an_orcid_is_one_person_with_the_fullest_name(mixed):
    found = rows(mixed, "[] dcterms:creator ?a . ?a schema:name ?b ; schema:sameAs ?c")
    assert found == [(f"people/{ORCID}", "Josiah Carberry", f"https://orcid.org/{ORCID}")] * 2
    assert len(rows(mixed, "?r schema:author ?a . ?a schema:sameAs ?orcid")) == 2


def test_countries_languages_and_terms_link_to_their_authorities(mixed):
    assert rows(mixed, "[] schema:countryOfOrigin/schema:sameAs ?a") == [(f"{EU}/country/PER",)]
    assert rows(mixed, "[] dcterms:language [ rdfs:label ?a ; schema:sameAs ?b ]") == [("French", f"{EU}/language/FRA")]
    assert rows(mixed, "[] schema:about/schema:sameAs ?a") == [("http://purl.obolibrary.org/obo/GO_0009414",)]


def test_a_subspecies_is_within_its_species(mixed):
    assert len(rows(mixed, '?r schema:taxonomicRange/stook:within/schema:name "Triticum aestivum"')) == 3


@pytest.mark.slow
@pytest.mark.parametrize(
    ("other", "links"),
    [({"ACCENUMB": "w1"}, 2), ({"GENUS": "Zea"}, 0), ({"INSTCODE": "FRA998"}, 0), ({"ACCENUMB": "W 10"}, 0)],
)
def test_a_holding_is_its_institute_number_and_genus(other, links, hub, tmp_path):
    hub.ingest(tsv_file(tmp_path, [PASSPORT]), profile="mcpd", source="a")
    hub.ingest(tsv_file(tmp_path, [PASSPORT | other]), profile="mcpd", source="b")
    assert len(rows(hub, "?a stook:sameMaterialAs ?b")) == links


def test_a_private_sample_is_never_linked(hub, tmp_path):
    hub.ingest(tsv_file(tmp_path, [PASSPORT]), profile="mcpd", source="a")
    sample = {"materialSampleID": "S1", "eventID": "E1", "phylum": "Tracheophyta", "genus": "Triticum"}
    sample |= {"institutionCode": "FRA999", "catalogNumber": "W 1"}
    files = sheets(tmp_path, Events=[PLACE | {"eventID": "E1"}], Samples=[sample])
    assert hub.geome.ingest(files, project="p", expedition="trip", private=True).counts.accepted == 2
    for visibility, links in (("project members", 0), ("anyone", 2), ("project members", 0)):
        hub.geome.set_expedition("p", "trip", visibility=visibility)
        assert len(rows(hub, "?a stook:sameMaterialAs ?b")) == links
    assert "p.trip" not in json.dumps(hub.document("a", "FRA999:W 1:Triticum"))
    assert hub.check() == []


def test_what_a_whole_collection_shares_links_nothing(hub, tmp_path):
    for source in "ab":
        table = [accession(f"{source}{number}", PUID="10.5555/collection") for number in range(11)]
        hub.ingest(tsv_file(tmp_path, table), profile="mcpd", source=source)
    assert rows(hub, "?a stook:sameMaterialAs ?b") == []


def test_connecting_twice_changes_nothing():
    triples = '<urn:r> <http://schema.org/name> "x" .\n<urn:r> <http://schema.org/inLanguage> "en" .\n'
    once = connected(Document.of(triples, "", [], {}, ""), "urn:r")
    assert (once.triples.count("\n"), connected(once, "urn:r")) == (4, once)


def test_the_folder_of_version_1_gains_the_new_triples_also_in_its_history(tmp_path):
    with tarfile.open(ROOT / "tests/stored/version-1.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    with stook.Hub(tmp_path / "hub") as hub:
        for _ in range(2):
            records = rows(hub, "?r schema:isPartOf []")
            assert records == rows(hub, "?r schema:isPartOf [] ; rdfs:label []") != []
            assert rows(hub, "?t a schema:Taxon") == rows(hub, "?t stook:within ?t") != []
            hub.rollback("crb")
        assert hub.check() == []


def test_an_acronym_or_a_missing_number_is_not_enough(hub, tmp_path):
    holdings = {
        "a": [("INRA", "1", "mays"), ("INRA", "2", "mays"), ("FRA999", "s.n.", "mays")],
        "b": [("INRA", "1", "diploperennis"), ("INRA", "2", "mays"), ("FRA999", "s.n.", "mays")],
    }
    for source, own in holdings.items():
        keys = "instituteCode", "accessionNumber", "species"
        germplasm = [
            {
                "germplasmDbId": str(number),
                "germplasmName": "Invented",
                "genus": "Zea",
                **dict(zip(keys, each, strict=True)),
            }
            for number, each in enumerate(own)
        ]
        assert (
            hub.ingest(json_file(tmp_path, germplasm, "germplasm.json"), profile="brapi", source=source).counts.added
            == 3
        )
    assert rows(hub, "[] dwc:catalogNumber ?n ; stook:sameMaterialAs []") == [("2",), ("2",)]


def test_a_licence_has_one_iri_in_any_profile_and_in_the_catalogue(hub, tmp_path):
    spellings = ["http://creativecommons.org/licenses/by/4.0", "https://creativecommons.org/licenses/by/4.0/legalcode"]
    study = {"studyDbId": "s1", "studyName": "Invented", "license": spellings[0]}
    hub.ingest(json_file(tmp_path, [study], "study.json"), profile="brapi", source="s", licence=spellings[1])
    found = rows(hub, "[] schema:license ?a ; triple:originalLicense ?b")
    assert found == [("https://creativecommons.org/licenses/by/4.0/", spelling) for spelling in spellings]
