import pytest

from stook.query.sparql.saved import saved_queries

ANSWERS = {
    "collected-in-box": ["Barbu des Causses | 44.31 | 3.18", "Peuplier du Gué | 45.1 | 9.7"],
    "entry-types": [
        "EXAMPLE-LAB | Gene annotation | 1",
        "EXAMPLE-LAB | Linkage map | 1",
        "EXAMPLE-LAB | Phenotyping study | 1",
        "EXAMPLE-LAB | QTL | 1",
        "example-station | Germplasm | 2",
        "example-station | Phenotyping study | 2",
    ],
    "genus": [
        "Barbu des Causses | Triticum aestivum",
        "Barbu des Causses | Triticum aestivum",
        "Grano del Colle | Triticum turgidum subsp. durum",
        "QTL_rust_2B | Triticum aestivum",
        "QTL_rust_2B | Triticum turgidum",
        "Rain-out shelter 2021 | Triticum aestivum",
        "Rouge de l'Atlas | Triticum turgidum subsp. durum",
        "Sample EX001 | Triticum aestivum",
        "TRIAL_drought_2021 | Triticum aestivum",
        "Witte Polder | Triticum aestivum",
    ],
    "germplasm-of-studies": [
        "Cold chamber 2022 | Example field station | 1",
        "Rain-out shelter 2021 | Example field station | 1",
    ],
    "holders": ["Forest BRC - Orléans | Peuplier du Gué"],
    "material-by-pillar": ["Pilier Plante | Budstick/Cutting | 2", "Pilier Plante | Seed | 4"],
    "ontology-term": ["TRIAL_drought_2021 | crop yield"],
    "records-by-country": [
        "France | 3",
        "Netherlands | 2",
        "Peru | 2",
        "German Democratic Republic | 1",
        "Italy | 1",
        "Morocco | 1",
        "Tunisia | 1",
    ],
    "records-by-federation": [
        "FAIDARE | 11",
        "GEOME | 7",
        "RARe | 6",
        "EURISCO | 5",
        "WheatIS | 4",
        "Darwin Core | 3",
        "GoTriple | 3",
    ],
    "records-by-species": [
        "Triticum aestivum | 7",
        "Zea mays | 5",
        "Triticum turgidum | 3",
        "Vitis vinifera | 3",
        "Hordeum vulgare | 2",
        "Aegilops geniculata | 1",
        "Armeria welwitschii | 1",
        "Crambe maritima | 1",
        "Crithmum maritimum | 1",
        "Populus nigra | 1",
    ],
    "sources": [
        "NLD | Example national inventory (invented) | eurisco | 5",
        "example-aggregator | Example aggregator (invented) | openaire | 1",
        "example-crb | Example crop resource centre (invented) | rare | 6",
        "example-lab | Example plant data lab (invented) | faidare | 4",
        "example-press | Example university press (invented) | gotriple | 2",
        "example-shore | Example shore survey (invented) | dwc | 3",
        "example-station | Example breeding station (invented) | brapi | 7",
        "example.causses-2021 | Example field survey (invented) | geome | 7",
    ],
    "species": [
        "accession | Witte Polder",
        "entry | QTL_rust_2B",
        "entry | TRIAL_drought_2021",
        "germplasm | Barbu des Causses",
        "publication | Seed keepers of the limestone plateau",
        "resource | Barbu des Causses",
        "sample | Sample EX001",
        "study | Rain-out shelter 2021",
    ],
    "wheatis": [
        "Barbu des Causses | Germplasm",
        "QTL_rust_2B | QTL",
        "Rain-out shelter 2021 | Phenotyping study",
        "TRIAL_drought_2021 | Phenotyping study",
    ],
    "without-origin": ["EX 105 | Peuplier du Gué"],
}


@pytest.mark.parametrize("name", saved_queries())
def test_a_saved_query_gives_its_answer_on_the_examples(name, demo_hub):
    rows = demo_hub.select(saved_queries()[name].text)
    assert [" | ".join(value for value in row.values() if not value.startswith("http")) for row in rows] == ANSWERS[
        name
    ]
