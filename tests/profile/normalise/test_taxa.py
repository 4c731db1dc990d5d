import pytest

from stook.profile.normalise.taxa import lineage, parts_taxa


@pytest.mark.parametrize(
    ("name", "taxon", "rank"),
    [
        ("Zea mays L.", "Zea mays", "species"),
        ("ZEA MAYS", "Zea mays", "species"),
        ("Triticum aestivum l.", "Triticum aestivum", "species"),
        ("Populus ×generosa A.Henry", "Populus x generosa", "species"),
        ("Vitis vinifera L. ssp. sylvestris (Gmel.) Hegi", "Vitis vinifera subsp. sylvestris", "subspecies"),
        ("Vitis sp.", "Vitis", "genus"),
        ("Acer campestre de Candolle", "Acer campestre", "species"),
        ("Populus nigra x Populus alba", "Populus nigra x Populus alba", "hybrid"),
        ("16S consortium", "16S consortium", None),
    ],
)
def test_a_name_stands_for_its_taxon(name, taxon, rank):
    assert lineage(name)[-1] == (taxon, rank)


@pytest.mark.parametrize("parts", [("ZEA", "MAYS"), ("Zea", "Mays"), ("Zea", "Zea mays"), ("Zea", "mays L.")])
def test_parts_meet_in_the_node_of_the_whole_name(parts):
    assert parts_taxa(*parts)["named"] == ["Zea_mays"]
