"""What is published of the taxa that are in use."""

import json
import random
import tarfile

import pytest

import stook
from stook.model import vocabulary
from stook.pipeline.publish import publishing
from stook.pipeline.publish.privacy import set_private
from stook.storage.data_folder import DataFolder
from support import taxon_lists as lists
from support.samples import ROOT
from support.taxon_lists import shared_graph, values, within

NCBI = "http://purl.obolibrary.org/obo/NCBITaxon_"
MULBERRY, GANNET = [NCBI + "3497"], [NCBI + "37577"]


@pytest.fixture
def submit(hub, tmp_path):
    def ingest(source, *taxa):
        report = hub.ingest(lists.write_resources(tmp_path / f"{source}.json", *taxa), profile="rare", source=source)
        assert report.counts.accepted == len(taxa)

    return ingest


@pytest.fixture
def listed(hub, tmp_path):
    hub.load_lookup("taxa", lists.write_taxdump(tmp_path / "list"))


@pytest.mark.slow
def test_a_homonym_is_linked_only_while_all_its_public_records_agree(hub, listed, submit, data):
    submit("a", ("Morus", "Plantae"))
    assert values(hub, "Morus", "schema:sameAs") == MULBERRY
    submit("b", ("Morus", "Animalia"))
    assert (values(hub, "Morus", "schema:sameAs"), within(hub, "Morus")) == ([], ["Morus"])
    folder = DataFolder(data)
    with folder.writing() as ledger, publishing(folder, ledger):
        set_private(ledger, "a", True)
    assert values(hub, "Morus", "schema:sameAs") == GANNET
    submit("c", ("Morus", "Consortium"))
    assert values(hub, "Morus", "schema:sameAs") == []


def test_a_genus_that_two_kingdoms_share_leads_no_species_astray(hub, listed, submit):
    submit("a", ("Morus alba", "Consortium"), ("Sula bassana", "Animalia"), ("Drosophila virilis", "Animalia"))
    assert values(hub, "Morus", "schema:sameAs") == MULBERRY
    assert within(hub, "Sula_bassana") == ["Metazoa", "Morus", "Morus bassanus", "Sula", "Sula bassana", "Sulidae"]
    above = values(hub, "Sula_bassana", "stook:within/schema:sameAs")
    assert GANNET[0] in above
    assert MULBERRY[0] not in above
    assert values(hub, "Drosophila", "schema:sameAs") == [NCBI + "7215"]
    submit("b", ("Morus bassanus", "Animalia"), ("Morus rubra", "Plantae"))
    assert values(hub, "Morus", "schema:sameAs") == []
    assert within(hub, "Morus_rubra") == ["Moraceae", "Morus", "Morus rubra", "Viridiplantae"]
    assert within(hub, "Morus_bassanus") == ["Metazoa", "Morus", "Morus bassanus", "Sulidae"]
    assert values(hub, "Morus", "schema:parentTaxon") == []


def test_an_accession_is_a_plant(hub, listed, tmp_path):
    file = lists.write_table(tmp_path / "p.tsv", "INSTCODE ACCENUMB GENUS", [("FRA999", "1", "Morus")])
    hub.ingest(file, profile="mcpd", source="p")
    assert values(hub, "Morus", "schema:sameAs") == MULBERRY


def test_a_list_of_one_kingdom_does_not_take_the_genus_of_another(hub, submit, tmp_path):
    hub.load_lookup("taxa", lists.write_taxdump(tmp_path / "plants", lists.TAXA[:18]))
    submit("a", ("Morus bassanus", "Animalia"), ("Avena sativa", "Plantae"), ("Avena sativa", "Bacteria"))
    assert within(hub, "Morus_bassanus") == ["Morus", "Morus bassanus"]
    assert values(hub, "Morus", "schema:sameAs") == []
    assert values(hub, "Avena_sativa", "stook:within/schema:sameAs") == [
        NCBI + n for n in ("33090", "4479", "4496", "4498")
    ]


def test_crops_are_asked_for_by_any_of_their_names_without_a_list(hub, submit):
    taxa = ("Avena sativa L.", "Avena sativa subsp. nuda", "Avena fatua", "Oats", "Avena")
    submit("a", *((taxon, "Plantae") for taxon in taxa))
    expected = dict.fromkeys(("oat", "avoine", "avena"), sorted(taxa))
    for word, names in (expected | {"common oat": ["Avena sativa L.", "Avena sativa subsp. nuda"]}).items():
        rows = hub.select(
            "SELECT DISTINCT ?name { ?record schema:taxonomicRange/stook:crop/(skos:prefLabel|skos:altLabel) ?label ;"
            f' dwc:scientificName ?name FILTER(lcase(str(?label)) = "{word}") }} ORDER BY ?name'
        )
        assert [row["name"] for row in rows] == names
    assert vocabulary.concept("https://w3id.org/stook/terms/crop/oat").label == "Oat"


@pytest.mark.slow
def test_a_supplied_identifier_is_the_taxons_while_nothing_says_otherwise(hub, tmp_path):
    def supply(source, species, identifier):
        taxon = {"genus": "Triticum", "species": species, "taxonIds": [{"sourceName": "NCBI", "taxonId": identifier}]}
        (tmp_path / "germplasm.json").write_text(json.dumps([{"germplasmDbId": "1", "germplasmName": "A", **taxon}]))
        hub.ingest(tmp_path / "germplasm.json", profile="brapi", source=source)

    supply("a", "aestivum", NCBI + "4565")
    assert hub.select("SELECT ?iri { ?r <http://rs.tdwg.org/dwc/iri/toTaxon> ?iri }") == [{"iri": NCBI + "4565"}]
    assert values(hub, "Triticum_aestivum", "schema:sameAs") == [NCBI + "4565"]
    supply("b", "aestivum", "4498")
    supply("c", "cf. durum", "4567")
    assert values(hub, "Triticum_aestivum", "schema:sameAs") == values(hub, "Triticum", "schema:sameAs") == []
    hub.remove_source("a")
    assert values(hub, "Triticum_aestivum", "schema:sameAs") == [NCBI + "4498"]
    hub.load_lookup("taxa", lists.write_taxdump(tmp_path / "list"))
    assert values(hub, "Triticum_aestivum", "schema:sameAs") == [NCBI + "4565"]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_any_order_of_lists_and_changes_gives_the_graph_of_the_last_state(hub, submit, tmp_path, seed):
    chance = random.Random(seed)
    names = ["Morus", "Morus alba", "Morus rubra", "Sula bassana", "Morus bassanus", "Moraceae", "Triticum vulgare"]
    files = [lists.write_taxdump(tmp_path / "all"), lists.write_taxdump(tmp_path / "plants", lists.TAXA[:18])]
    held = {}
    for step in range(12):
        source = chance.choice("abc")
        if step % 4 == 1:
            hub.load_lookup("taxa", last := files[(seed + step // 4) % 2])
        elif source in held and chance.random() < 0.3:
            hub.remove_source(source, purge=True)
            del held[source]
        else:
            held[source] = [(name, chance.choice(["Plantae", "Animalia"])) for name in chance.sample(names, 2)]
            submit(source, *held[source])
    changed = shared_graph(hub)
    assert hub.check() == []
    hub.rebuild()
    assert shared_graph(hub) == changed
    for source in held:
        hub.remove_source(source, purge=True)
    assert shared_graph(hub) == []
    hub.load_lookup("taxa", last)
    submit("z", *(taxon for taxa in held.values() for taxon in taxa))
    assert shared_graph(hub) == changed


def test_the_records_of_version_1_settle_a_homonym_too(tmp_path):
    with tarfile.open(ROOT / "tests/stored/version-1.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    insect = ["9", "33208", "genus", "Triticum"]
    with stook.Hub(tmp_path / "hub") as hub:
        hub.load_lookup("taxa", lists.write_taxdump(tmp_path / "list", [*lists.TAXA, insect]))
        assert values(hub, "Triticum", "schema:sameAs") == [NCBI + "4564"]
        assert values(hub, "Triticum_aestivum", "stook:crop/skos:prefLabel").count("Bread wheat") == 1
