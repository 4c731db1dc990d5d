import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stook.profile.normalise.outcomes import Derived
from stook.profile.normalise.taxa import epithet, lineage, parts_taxa, sample_taxa, scientific_name, taxa
from stook.profile.normalise.taxa.crops import crops
from support.samples import ROOT, accession, json_file, resource, tsv_file

MARITIMA = "Beta vulgaris subsp. maritima"
SCIENTIFIC_NAMES = [
    ("Zea mays L.", "Zea mays", "species"),
    ("Populus ×generosa A.Henry", "Populus generosa", "species"),
    ("Mentha x piperita L. nothosubsp. citrata", "Mentha piperita subsp. citrata", "subspecies"),
    ("× Triticosecale rimpaui Wittm.", "Triticosecale rimpaui", "species"),
    ("Vitis vinifera L. ssp. sylvestris (Gmel.) Hegi", "Vitis vinifera subsp. sylvestris", "subspecies"),
    ("Beta vulgaris subsp.maritima", MARITIMA, "subspecies"),
    ("Beta vulgaris subsp maritima", MARITIMA, "subspecies"),
    ("Beta vulgaris maritima", MARITIMA, "subspecies"),
    ("Brassica oleracea capitata", "Brassica oleracea var. capitata", "variety"),
    ("Hordeum vulgare L. convar. distichon (L.) Alef.", "Hordeum vulgare convar. distichon", "convariety"),
    ("Aus bus subvar. cus", "Aus bus subvar. cus", "subvariety"),
    ("Fagus sylvatica L. forma purpurea (Aiton) C.K.Schneid.", "Fagus sylvatica f. purpurea", "form"),
    ("Tectona grandis L. f.", "Tectona grandis", "species"),
    ("Pseudomonas syringae pv. tomato", "Pseudomonas syringae pv. tomato", "pathovar"),
    ("Canis lupus familiaris", "Canis lupus familiaris", None),
    ("Rana (Lithobates) clamitans", "Rana clamitans", "species"),
    ("Acer campestre de Candolle", "Acer campestre", "species"),
    ("Malus domestica 'Belle de Boskoop'", "Malus domestica", "species"),
    ("Xylella fastidiosa", "Xylella fastidiosa", "species"),
    ("Xanthium strumarium", "Xanthium strumarium", "species"),
    ("Lonicera xylosteum", "Lonicera xylosteum", "species"),
    ("Theobroma cacao", "Theobroma cacao", "species"),
    ("Sorghum bicolor", "Sorghum bicolor", "species"),
    ("Pera glabrata", "Pera glabrata", "species"),
    ("Aloe vera", "Aloe vera", "species"),
    ("Alternaria tomato", "Alternaria tomato", "species"),
]
LOOSER_NAMES = [
    ("Triticum aestivum l.", "Triticum aestivum", "species"),
    ("ZEA MAYS", "Zea mays", "species"),
    ("Zea Mays", "Zea mays", "species"),
    ("Zea L. mays", "Zea mays", "species"),
    ("BETA VULGARIS L. SUBSP. MARITIMA (L.) ARCANG.", MARITIMA, "subspecies"),
    ("Beta vulgaris Subspecies Maritima", MARITIMA, "subspecies"),
    ("AVENA STRIGOSA SCHREB", "Avena strigosa", "species"),
    ("Fragaria xananassa", "Fragaria ananassa", "species"),
    ("MENTHA X PIPERITA", "Mentha piperita", "species"),
    ("XTriticosecale", "Triticosecale", "genus"),
    ("xAgropogon littoralis", "Agropogon littoralis", "species"),
    ("Isoëtes lacustris", "Isoëtes lacustris", "species"),
    ("Vitis sp.", "Vitis", "genus"),
    ("Capsella bursa pastoris", "Capsella bursa-pastoris", "species"),
    ("Triticum aestivum or durum", "Triticum", "genus"),
    ("Triticum aestivum / T. durum", "Triticum", "genus"),
    ("Trifolium spp.", "Trifolium", "genus"),
    ("Quercus cf. robur", "Quercus", "genus"),
    ("Quercus cf.robur", "Quercus", "genus"),
    ("Quercus robur cf.", "Quercus", "genus"),
    ("Quercus robur aff. subsp. broteroana", "Quercus robur", "species"),
    ("Vitis hybrid", "Vitis", "genus"),
    ("Acer de Candolle", "Acer", "genus"),
    ("Poaceae sp.", "Poaceae", None),
    ("Clematis 'Sapphire Indigo'", "Clematis", "genus"),
    ("Beta vulgaris cv.esculentum", "Beta vulgaris", "species"),
    ("Solanum tuberosum var. Desiree", "Solanum tuberosum", "species"),
    ("Brassica oleracea Capitata Group", "Brassica oleracea", "species"),
    ("Brassica rapa group spring turnip", "Brassica rapa", "species"),
    ("Zea mays sweet corn", "Zea mays", "species"),
    ("Salmonella enterica serovar Typhi", "Salmonella enterica", "species"),
    ("Fusarium oxysporum f. sp. lycopersici", "Fusarium oxysporum", "species"),
    ("Tobamovirus tabaci", "Tobamovirus tabaci", "species"),
    ("Populus nigra x Populus alba", "Populus nigra x Populus alba", "hybrid"),
]


def linked(derived):
    """The names from the highest taxon down, and the codes of the remarks."""
    value, remarks = derived if isinstance(derived, Derived) else (derived, [])
    return [taxon["name"] for taxon in value["all"]], [remark.code for _, remark in remarks]


@pytest.mark.parametrize(("name", "taxon", "rank"), SCIENTIFIC_NAMES + LOOSER_NAMES)
def test_a_name_stands_for_its_taxon(name, taxon, rank):
    assert lineage(name)[-1] == (taxon, rank)
    assert lineage(name)[0].name == taxon.split()[0]


def test_scientific_names_are_read_as_gbif_reads_them():
    nameparser = pytest.importorskip("nameparser", reason="GBIF's parser has no wheel for this platform")
    names = [name for name, _, _ in SCIENTIFIC_NAMES] + [taxon for crop in crops() for taxon in crop.taxa]
    ours = {name: re.sub(r" \w+\.", "", lineage(name)[-1].name) for name in names}
    assert ours == {name: nameparser.parse(name).canonical_name_minimal() for name in names}


@pytest.mark.parametrize(
    ("name", "kept", "rank"),
    [
        ("Tobacco Mosaic Virus", "Tobacco mosaic virus", None),
        ("POTATO VIRUS X", "Potato virus X", None),
        ("Tomato leaf curl New Delhi virus", "Tomato leaf curl New Delhi virus", None),
        ("Citrus exocortis viroid", "Citrus exocortis viroid", None),
        ("Escherichia phage T4", "Escherichia phage T4", None),
        ("Aster yellows phytoplasma", "Aster yellows phytoplasma", None),
        ("'Candidatus Phytoplasma solani' Quaglino et al. 2013", "Candidatus Phytoplasma solani", "species"),
        ("Candidatus Phytoplasma sp.", "Candidatus Phytoplasma", None),
        ("Triticum aestivum × Secale cereale", "Triticum aestivum x Secale cereale", "hybrid"),
        ("Triticum aestivum x S. cereale", "Triticum aestivum x S. cereale", "hybrid"),
        ("TRITICUM X SECALE", "Triticum x Secale", "hybrid"),
        ("16S consortium", "16S consortium", None),
        ("Not identified", "Not identified", None),
        ("Influenza A", "Influenza A", None),
        ("Triticum aestivum or Hordeum vulgare", "Triticum aestivum or Hordeum vulgare", None),
        ("ATCC 11775", "ATCC 11775", None),
        ("Bread Wheat", "Bread wheat", None),
        ("ble tendre", "Blé tendre", None),
        ("Maize", "Maize", None),
        ("Sweet potato", "Sweet potato", None),
        ("Pomme de terre", "Pomme de terre", None),
        ("Winter barley", "Winter barley", None),
        ("Rainbow trout", "Rainbow trout", None),
        ("Chêne sessile", "Chêne sessile", None),
        ("Laurier des bois", "Laurier des bois", None),
        ("Пшеница мягкая", "Пшеница мягкая", None),
        ("uncultured Bacillus", "Uncultured Bacillus", None),
    ],
)
def test_what_is_no_binomial_is_kept_whole_with_no_parent(name, kept, rank):
    assert lineage(name) == ((kept, rank),)


def test_no_name_of_a_crop_invents_a_taxon_and_each_of_its_taxa_is_read_as_written():
    assert len(crops()) >= 150
    assert [name for crop in crops() for name in crop.names if [each.rank for each in lineage(name)] != [None]] == []
    assert [taxon for crop in crops() for taxon in crop.taxa if lineage(taxon)[-1].name != taxon] == []


def test_the_table_of_the_manual_is_right():
    rows = re.findall(r"^\| `(.+)` \| (.+) \|(.*)\|$", (ROOT / "docs/taxa.md").read_text(), re.MULTILINE)
    assert len(rows) > 10
    for name, taxon, parent in rows:
        assert ["", *(each.name for each in lineage(name))][-2:] == [parent.strip(), taxon]


@pytest.mark.parametrize(
    "parts",
    [
        ("ZEA", "MAYS"),
        ("Zea", "Mays"),
        ("Zea", "Zea mays"),
        ("Zea", "ZEA MAYS"),
        ("Zea", "Z. mays"),
        ("Zea", "mays L."),
        ("Zea L.", "mays"),
        ("Zea mays", "mays"),
        (None, "Zea mays"),
        ("Zea", "mays", "B73"),
        ("Zea", "mays", "PALOMA"),
        ("Zea", "mays", "Paloma"),
    ],
)
def test_parts_meet_in_the_node_of_the_whole_name(parts):
    assert parts_taxa(*parts)["named"] == ["Zea_mays"]


@pytest.mark.parametrize(
    ("parts", "names", "codes"),
    [
        (("Beta", "vulgaris L.", "MARITIMA"), ["Beta", "Beta vulgaris", MARITIMA], ["repaired"]),
        (("Beta", "Vulgaris maritima"), ["Beta", "Beta vulgaris", MARITIMA], ["repaired"]),
        (("Beta", "VULGARIS", "SSP.MARITIMA"), ["Beta", "Beta vulgaris", MARITIMA], []),
        (("Lycopersicon", "Solanum lycopersicum"), ["Solanum", "Solanum lycopersicum"], ["name-mismatch"]),
        (("Lycopersicon", "S. lycopersicum"), ["Lycopersicon"], ["name-mismatch"]),
        (("Triticosecale", "x Triticosecale rimpaui"), ["Triticosecale", "Triticosecale rimpaui"], []),
        (("Tobamovirus", "Tobacco mosaic virus"), ["Tobacco mosaic virus"], []),
        (("Candidatus Phytoplasma", "solani"), ["Candidatus Phytoplasma solani"], []),
        (("Triticum", "Bread wheat"), ["Triticum"], []),
        (("Vitis", "Cabernet Sauvignon"), ["Vitis"], []),
        (("Vitis", "unknown"), ["Vitis"], []),
        (("Wheat", "durum"), ["Wheat durum"], ["not-recognised"]),
    ],
)
def test_parts_that_overlap_or_disagree(parts, names, codes):
    assert linked(parts_taxa(*parts)) == (names, codes)


@pytest.mark.parametrize(
    ("word", "rank"),
    [("Wheat", None), ("Maïs", None), ("Manioc", None), ("Sorghum", "genus"), ("AVENA", "genus"), ("Cassis", "genus")],
)
def test_a_crop_in_the_field_for_the_genus_is_no_genus_unless_it_is_both(word, rank):
    assert [taxon.get("rank") for taxon in parts_taxa(word)["all"]] == [rank]


def test_an_animal_keeps_its_three_names():
    assert sample_taxa(None, "Litoria", "verreauxii", "alpina", None)["named"] == ["Litoria_verreauxii_alpina"]


@pytest.mark.parametrize(
    ("genus", "species", "name", "alone"),
    [
        ("Manihot", "Manihot esculenta", "Manihot esculenta", "esculenta"),
        ("Lycopersicon", "Solanum lycopersicum", "Solanum lycopersicum", "lycopersicum"),
        ("Zea", "Z. mays", "Zea mays", "mays"),
        ("Avena", "sativa L.", "Avena sativa L.", "sativa"),
        ("Populus", "x generosa", "Populus x generosa", "generosa"),
        (None, "mays", "mays", "mays"),
        ("Vitis", "sp.", "Vitis sp.", None),
        ("Vitis", None, "Vitis", None),
    ],
)
def test_the_whole_name_and_the_epithet_from_parts(genus, species, name, alone):
    assert (scientific_name(genus, species), epithet(genus, species)) == (name, alone)


PIECES = st.sampled_from(
    [
        "Zea",
        "mays",
        "x",
        "X",
        "×",
        "sp.",
        "var.",
        "f.",
        "cf.",
        "L.",
        "(",
        "'",
        "_",
        ".",
        "?",
        "Ca.",
        "de",
        "wheat",
        "virus",
        "MAYS",
        "Z.",
        "é",
    ]
    + [" "] * 9
)
TEXTS = st.lists(PIECES, max_size=8).map("".join)


@given(TEXTS, TEXTS, TEXTS)
def test_any_text_gives_taxa_with_names_or_none(genus, species, below):
    for derived in (taxa(genus), parts_taxa(genus, species, below)):
        value = derived.value if isinstance(derived, Derived) else derived
        assert not value or all(taxon["name"] and " " not in taxon["slug"] for taxon in value["all"])


@pytest.mark.parametrize("piece", ["x ", "x Aus ", "var.", "a-", "(", "de ", "alba "])
def test_a_very_long_name_is_read_in_time(piece):
    assert linked(parts_taxa("Zea", "mays", piece * 30_000))[0]


def test_spellings_meet_in_a_hub_and_nothing_is_invented(hub, tmp_path):
    parts = [
        ("x Triticosecale", "", ""),
        ("X Triticosecale", "sp.", ""),
        ("xTriticosecale", "", ""),
        ("Triticosecale", "", ""),
        ("x Triticosecale", "rimpaui", ""),
        *(("Avena", "strigosa", below) for below in ("subsp. agraria", "subsp. AGRARIA", "agraria", "ssp.agraria")),
        *(("Beta", "vulgaris", below) for below in ("subsp. maritima", "subsp.maritima", "maritima")),
        ("Lycopersicon", "Solanum lycopersicum", ""),
    ]
    rows = [
        accession(n, GENUS=genus, SPECIES=species, SUBTAXA=below) for n, (genus, species, below) in enumerate(parts)
    ]
    report = hub.ingest(tsv_file(tmp_path, rows), profile="eurisco", source="passport")
    names = ["× Triticosecale Wittm.", "Candidatus Phytoplasma solani", "Tobacco mosaic virus", "Bread wheat"]
    hub.ingest(
        json_file(tmp_path, [resource(n, taxon=name) for n, name in enumerate(names)]), profile="rare", source="s"
    )

    found = hub.select(
        """SELECT ?name ?rank ?parent (COUNT(?record) AS ?records) {
          ?taxon a schema:Taxon ; schema:name ?name
          OPTIONAL { ?taxon schema:taxonRank ?rank } OPTIONAL { ?taxon schema:parentTaxon/schema:name ?parent }
          OPTIONAL { ?record schema:taxonomicRange ?taxon }
        } GROUP BY ?name ?rank ?parent"""
    )
    assert {(row["name"], row.get("rank"), row.get("parent"), int(row["records"])) for row in found} == {
        ("Triticosecale", "genus", None, 5),
        ("Triticosecale rimpaui", "species", "Triticosecale", 1),
        ("Avena", "genus", None, 0),
        ("Avena strigosa", "species", "Avena", 0),
        ("Avena strigosa subsp. agraria", "subspecies", "Avena strigosa", 4),
        ("Beta", "genus", None, 0),
        ("Beta vulgaris", "species", "Beta", 0),
        (MARITIMA, "subspecies", "Beta vulgaris", 3),
        ("Solanum", "genus", None, 0),
        ("Solanum lycopersicum", "species", "Solanum", 1),
        ("Candidatus Phytoplasma solani", "species", None, 1),
        ("Tobacco mosaic virus", None, None, 1),
        ("Bread wheat", None, None, 1),
    }
    assert hub.select("SELECT ?name { ?taxon a schema:Taxon ; schema:alternateName ?name }") == [
        {"name": "x Triticosecale"}
    ]
    mismatches = [(f.level, f.field, f.value) for f in report.findings if f.code == "name-mismatch"]
    assert mismatches == [("warning", "GENUS", "Lycopersicon")]
    _, by_crop = re.findall(r"```sparql\n(.+?)```", (ROOT / "docs/taxa.md").read_text(), re.DOTALL)
    assert len(hub.select(by_crop.replace("avoine", "betterave"))) == 3


def test_a_comma_parts_species_and_not_authors():
    assert taxa("Triticum aestivum, Hordeum vulgare")["named"] == ["Triticum_aestivum", "Hordeum_vulgare"]
    assert taxa("Canis lupus Linnaeus, 1758")["named"] == ["Canis_lupus"]
