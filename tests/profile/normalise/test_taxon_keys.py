"""How the names and identifiers of a list of taxa are read."""

import pytest

from stook.profile.normalise.taxa.identifiers import taxon_iri
from stook.profile.normalise.taxa.keys import name_key, without_authors


@pytest.mark.parametrize(
    ("listed", "key"),
    [
        ("Fragaria × ananassa", "fragaria ananassa"),
        ("x Triticosecale", "triticosecale"),
        ("Aedes (Stegomyia) aegypti", "aedes aegypti"),
        ("Aedes (Stegomyia)", "aedes (stegomyia)"),
        ("Beta vulgaris ssp. maritima", "beta vulgaris maritima"),
        ("Beta vulgaris subsp. vulgaris var. altissima", "beta vulgaris var. altissima"),
        ("Zea sp. 12", "zea sp. 12"),
        ("Fusarium oxysporum f. sp. cubense", "fusarium oxysporum f. sp. cubense"),
    ],
)
def test_a_key_drops_only_what_does_not_change_the_taxon(listed, key):
    assert name_key(listed) == key


@pytest.mark.parametrize(
    ("whole", "bare"),
    [
        ("Beta vulgaris L. subsp. maritima (L.) Arcang.", "Beta vulgaris subsp. maritima"),
        ("Canis lupus familiaris Linnaeus, 1758", "Canis lupus familiaris"),
        ("Aedes (Stegomyia) aegypti (Linnaeus, 1762)", "Aedes aegypti"),
        ("×Triticosecale Wittm. ex A.Camus", "x Triticosecale"),
        ("Poa annua Hook. f. & de Vries", "Poa annua"),
        ("Malus domestica 'Gala'", None),
        ("Quercus cf. robur L.", None),
        ("Potato virus Y", None),
        ("Escherichia coli K-12", None),
        ("Triticum aestivum x Secale cereale", None),
    ],
)
def test_only_authors_are_taken_from_a_name(whole, bare):
    assert without_authors(whole) == (bare or whole)


def test_a_taxons_identifier_has_one_iri_however_it_is_spelled():
    spellings = ["NCBITaxon:4565", "NCBI:txid4565", "https://www.ncbi.nlm.nih.gov/Taxonomy/Browser/wwwtax.cgi?id=4565"]
    assert set(map(taxon_iri, spellings)) == {"http://purl.obolibrary.org/obo/NCBITaxon_4565"}
    assert taxon_iri("http://gbif.org/species/7") == "https://www.gbif.org/species/7"
    assert [taxon_iri(text) for text in ("4565", "ciradTaxon:23-E", "http://a b")] == [None, None, None]
