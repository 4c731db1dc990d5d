"""Each kind of record has its own page."""

import re
import shutil
import tarfile

import pytest

from stook.model.errors import ProfileError
from stook.profile import bundled_names, load_profile
from support.processes import serving
from support.samples import BASE, ROOT, exported
from support.shown import Shown

ARTICLE = "/documents/example-press/oai:press.example.org:1"


def page_named(server, name):
    query = f'SELECT ?record {{ ?record schema:name "{name}" ; schema:isPartOf ?source }}'
    return Shown(server, "/" + server.select(query)[0]["record"].removeprefix(BASE))


def test_an_accession_shows_its_number_holder_taxon_and_origin(demo_server):
    page = page_named(demo_server, "Witte Polder")

    assert page.heading == ("Accession", "EXG 0001 · Witte Polder · Triticum aestivum")
    assert page.rows == {
        "Accession number": "EXG 0001",
        "Holder": "NLD999",
        "Taxon": "Triticum aestivum",
        "Crop": "bread wheat",
        "Other names": "Polder White",
        "Country of origin": "Netherlands",
        "Biological status": "Traditional cultivar/landrace",
        "Date": "1986",
        "Site": "Polder farm",
        "Country": "Netherlands",
        "Coordinates": "52.503333, 5.758333",
        "Elevation (m)": "-3",
        "Acquired": "1987-06-15",
        "Obtained from": "Field",
        "Storage": "Medium termLong term",
        "Dataset": "NLD",
        "Remarks": "Invented example",
    }
    assert [page.href(name) for name in ("NLD999", "Netherlands")] == ["/institutes/NLD999", "/countries/NLD"]
    assert len(page.tree.xpath("//svg/circle")) == 1


def test_what_stands_for_no_value_has_no_row_but_is_among_the_statements(demo_server):
    page = page_named(demo_server, "Morado del Valle")
    everything = page.follow("All statements").text

    assert not re.search("unknown|UNK000", page.text, re.IGNORECASE)
    assert "Unknown" in everything and "UNK000" in everything


def test_a_publication_has_a_byline_a_date_a_licence_and_its_full_text(demo_server):
    page = Shown(demo_server, ARTICLE)

    assert page.heading == ("Publication", "Seed keepers of the limestone plateau")
    assert page.texts("//p[@class='byline']") == ["Example Rural History Group"]
    assert page.texts("//p[@class='summary']/span")[:2] == ["article", "2021-03-15"]
    assert page.href("Full text") == "https://press.example.org/1.pdf"
    assert page.href("CC BY 4.0") == "https://creativecommons.org/licenses/by/4.0/"
    assert page.href("10.0000/example.1") == "https://doi.org/10.0000/example.1"
    assert demo_server.get(page.href("Example Rural History Group")).json()["total"] == 1
    assert demo_server.get(page.href("landraces")).json()["total"] >= 1
    copy = page.follow("Seed Keepers of the Limestone Plateau")
    assert copy.href("Seed keepers of the limestone plateau") == ARTICLE


def test_a_study_has_its_providers_words_and_leads_to_its_trial_and_location(demo_server):
    page = page_named(demo_server, "Rain-out shelter 2021")

    assert page.texts("//p[@class='prose']") == ["Yield of wheat landraces under drought. Invented example."]
    assert "is a study" not in page.text
    assert (page.rows["Start"], page.rows["Country"]) == ("2020-10-20", "France")
    assert page.tree.xpath("//svg/circle")
    trial, location = page.follow("Example stress network"), page.follow("Example field station")
    assert (trial.heading[0], location.heading[0]) == ("Trial", "Location")
    assert location.rows["Coordinates"] == "45.77, 3.14"
    assert trial.href("Cold chamber 2022") == location.href("Cold chamber 2022") is not None


def test_the_records_that_refer_to_a_record_can_be_listed(demo_server):
    location = page_named(demo_server, "Example field station")
    listing = Shown(demo_server, f"/records-of{location.path}")

    assert listing.texts("//main//li") == ["Rain-out shelter 2021", "Cold chamber 2022"]
    assert demo_server.get(f"/records-of{location.path}x").status_code == 404


def test_a_tissue_and_its_sample_have_their_events_place_and_year(demo_server):
    tissue = page_named(demo_server, "Tissue EX001.1")
    sample = tissue.follow("Sample EX001 · Triticum aestivum")
    event = sample.follow("Event causse1 · Edge of a wheat field on the plateau")

    assert [page.heading[0] for page in (sample, event)] == ["Sample", "Collecting event"]
    for page in (tissue, sample, event):
        assert [page.rows[label] for label in ("Country", "Coordinates", "Year")] == ["France", "44.31, 3.18", "2021"]
        assert page.tree.xpath("//svg/circle")


def test_every_bundled_profile_has_a_page_of_its_own(demo_server):
    found = demo_server.select("SELECT ?record { ?record stook:federation ?any }")
    pages = [Shown(demo_server, "/" + iri.removeprefix(BASE)) for iri in {row["record"] for row in found}]

    kinds = {"Accession", "Genetic resource", "Germplasm", "Data entry", "Publication", "Occurrence", "Study"}
    assert kinds <= {page.heading[0] for page in pages}
    assert [page.path for page in pages if re.search("is germplasm|undefined|UNK000", page.text)] == []


@pytest.mark.slow
def test_an_occurrence_says_each_thing_once_and_in_words(hub, data, tmp_path):
    (tmp_path / "snail.csv").write_text(
        "occurrenceID,basisOfRecord,scientificName,countryCode,language,license,datasetName,datasetID\n"
        "S:1,HumanObservation,Helix exempli,ES,en,https://creativecommons.org/licenses/by/2.0/uk/,Snails,D1\n"
    )
    hub.ingest(tmp_path / "snail.csv", profile="dwc", source="snails")
    with serving(data) as server:
        page = Shown(server, "/documents/snails/S:1")

    assert page.rows == {
        "Taxon": "Helix exempli",
        "Basis of record": "Human observation",
        "Country": "Spain",
        "Dataset": "Snails",
        "Dataset's identifier": "D1",
        "Licence": "CC BY 2.0 UK",
        "Identifier": "S:1",
        "Language": "English",
    }


def test_search_offers_no_unknown_type_though_it_still_filters(demo_server):
    assert "Unknown" not in Shown(demo_server, "/search?q=Morado").text
    assert "Unknown" not in Shown(demo_server, "/search?facet=type").text
    assert Shown(demo_server, "/search?type=Unknown").href("EXG 0004 · Morado del Valle · Zea mays")


def counts_on(page, facet):
    return page.texts(f"//section[h3 = 'By {facet}']//li")


def test_a_taxon_has_all_that_is_within_it(demo_server):
    lowest = page_named(demo_server, "Grano del Colle").follow("Triticum turgidum subsp. durum")
    genus = lowest.follow("Triticum")
    within = demo_server.select('SELECT DISTINCT ?r { ?r schema:taxonomicRange/stook:within/schema:name "Triticum" }')

    assert lowest.texts("//p[@class='summary']/span") == ["subspecies", "within Triticum › Triticum turgidum"]
    assert genus.heading == ("Taxon", "Triticum")
    assert f"{len(within)} records" in genus.texts("//h2")
    assert demo_server.get(genus.href("Search and download them")).json()["total"] == len(within)
    assert "Italy 1" in counts_on(genus, "country")
    assert demo_server.get(genus.href("Italy")).json()["total"] == 1
    assert len(genus.tree.xpath("//svg/circle")) > 1


def test_an_institute_and_a_country_have_counts_a_map_and_their_records(demo_server):
    institute, country = Shown(demo_server, "/institutes/NLD999"), Shown(demo_server, "/countries/PER")

    assert (institute.heading, country.heading) == (("Institute", "NLD999"), ("Country", "Peru"))
    assert "Unknown" not in institute.text and counts_on(country, "country") == []
    assert "5 records" in institute.texts("//h2")
    assert counts_on(institute, "country")[0] == "Netherlands 2"
    assert counts_on(institute, "source") == ["Example national inventory (invented) 5"]
    for page in (institute, country):
        assert page.href("EXG 0004 · Morado del Valle · Zea mays") and page.tree.xpath("//svg/circle")


def test_a_source_offers_the_downloads_that_it_has(demo_server):
    home = Shown(demo_server, "/")
    inventory = home.follow("Example national inventory (invented)")
    press = home.follow("Example university press (invented)")

    assert (inventory.rows["Licence"], inventory.rows["Profile"]) == ("CC0 1.0", "EURISCO")
    for label in ("Excel", "CSV", "Darwin Core Archive", "N-Quads", "Turtle"):
        assert "attachment" in demo_server.get(inventory.href(label)).headers["content-disposition"]
    assert press.href("CSV") and not press.href("Darwin Core Archive")
    assert demo_server.get("/?page=2", "text/html").status_code == 404


@pytest.mark.slow
def test_records_stored_by_the_first_version_get_todays_pages(tmp_path):
    with tarfile.open(ROOT / "tests/stored/version-1.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    with serving(tmp_path / "hub") as server:
        record = server.select("SELECT ?record { ?record a stook:GeneticResource ; schema:taxonomicRange ?any }")[0]
        page = Shown(server, "/documents/" + record["record"].partition("/documents/")[2])

    assert page.heading[0] == "Genetic resource"
    assert {"Identifier", "Taxon"} <= page.rows.keys()


@pytest.fixture
def herbarium(tmp_path):
    return shutil.copytree(ROOT / "examples/herbarium-profile", tmp_path / "profile")


def declare(profile, text):
    (profile / "profile.yml").write_text(text + (ROOT / "examples/herbarium-profile/profile.yml").read_text())


def test_a_page_of_ones_own_shows_at_once_and_changes_no_record(hub, data, herbarium):
    hub.ingest(ROOT / "examples/herbarium.csv", profile=herbarium, source="sheets")
    before, path = exported(hub, "sheets"), "/documents/sheets/H0001"
    with serving(data) as server:
        plain = Shown(server, path)
        examples = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/pages.md").read_text(), re.DOTALL)
        headings = []
        for example in examples:
            declare(herbarium, example)
            counts = hub.reprocess("sheets", profile=herbarium).counts
            assert (counts.added, counts.changed, counts.removed) == (0, 0, 0)
            headings.append(Shown(server, path).heading)

    assert plain.heading == ("Sheet", "Triticum aestivum")
    assert (plain.rows["Identifier"], plain.rows["Condition"]) == ("H0001", "good")
    assert [kind for kind, _ in headings] == ["Accession", "Herbarium sheet", "Fruit tree"]
    assert headings[1][1] == "H0001 · Triticum aestivum"
    assert exported(hub, "sheets") == before


@pytest.mark.parametrize(
    ("page", "line", "cause"),
    [
        ("schema:BioChemEntity: acession", 2, "there is no page 'acession'; choose from record, accession"),
        ("schema:Book: publication", 2, "the mapping gives no record the class schema:Book"),
        ("Sheet: record", 2, "'Sheet' has no predefined prefix"),
        ("schema:BioChemEntity:\n    titel: schema:name", 3, "unknown key 'titel'"),
        ("schema:BioChemEntity:\n    text: $(notes)", 3, "there is no field 'notes'"),
        ("schema:BioChemEntity:\n    sections:\n      A:\n        B: ex:b", 5, "'ex:b' has no predefined prefix"),
    ],
)
def test_a_mistake_in_a_page_is_refused_with_its_line(page, line, cause, herbarium):
    declare(herbarium, f"pages:\n  {page}\n")
    with pytest.raises(ProfileError, match=re.escape(f"profile.yml:{line}: {cause}")):
        load_profile(herbarium)


def test_the_bundled_profiles_have_no_mistake_in_their_pages():
    assert [str(each) for name in bundled_names() for each in load_profile(name).mistakes] == []
