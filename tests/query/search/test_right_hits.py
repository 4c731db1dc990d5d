"""What a search finds, in what order, and what it says of each hit. The records are invented."""

import shutil
from pathlib import Path

import pytest

import stook
from support.expeditions import sheets
from support.samples import BASE
from support.taxon_lists import write_taxdump

CASES = Path(__file__).with_name("cases")
ACCESSIONS = """\
INSTCODE,ACCENUMB,ACCENAME,GENUS,SPECIES,ORIGCTY,COLLDATE,DECLATITUDE,DECLONGITUDE,DONORNAME,REMARKS,MLSSTAT
FRA998,26,,Avena,sativa,FRA,19750000,45.1,3.1,,,1
FRA998,A2,Noire,Avena,sativa,FRA,19800601,45.1,3.1,,,0
FRA997,A3,Blanca,Avena,sativa,ESP,19810000,40.5,-3.5,,,1
FRA997,B1,Early,Hordeum,vulgare,ESP,19690000,,,Oat and Maize Institute,,
FRA997,B2,Late,Hordeum,vulgare,,,,,Oates,Studied while growing with maiz,
FRA997,I1,Camote,Ipomoea,batatas,PER,,,,,,
FRA997,P1,Papa,Solanum,tuberosum,PER,,,,,,
UNK000,T1,Red,Lycopersicon,esculentum,,,,,,,
FRA997,W1,Barbu,Triticum,aestivum,,,,,,,
FRA997,Z1,Millo,Zea,mays,,,,,,,
FRA997,R1,Bomba,Oryza,sativa,,,,,,,
"""
WORK = (
    '<dc xmlns="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:d="http://purl.org/dc/elements/1.1/">'
    "<d:title>Una tierra rica</d:title><d:creator>Barbu, Ana</d:creator><d:language>es</d:language>"
    "<d:identifier>10.5555/example</d:identifier><d:date>2001</d:date>"
    "<d:rights>info:eu-repo/semantics/openAccess</d:rights><d:description>Los pueblos del maíz.</d:description></dc>"
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory, first_empty_hub):
    folder = tmp_path_factory.mktemp("right-hits")
    (folder / "bank.csv").write_text(ACCESSIONS)
    (folder / "work.xml").write_text(WORK)
    with stook.Hub(shutil.copytree(first_empty_hub, folder / "hub")) as hub:
        cases = [CASES / "taxon-filter/a.csv", CASES / "maize-stem/a.csv"]
        hub.ingest([folder / "bank.csv", *cases], profile="mcpd", source="bank", title="An invented genebank")
        hub.ingest(folder / "work.xml", profile="gotriple", source="press")
    return folder


@pytest.fixture(scope="module")
def bank(folder):
    with stook.Hub(folder / "hub") as hub:
        yield hub


def numbers(results):
    return [hit.number or hit.source for hit in results.hits]


@pytest.mark.parametrize(
    ("taxon", "found"),
    [
        ("Triticum aestivum", {"1", "W1"}),
        ("Triticum", {"1", "W1"}),
        ("Triticum aestivum subsp. aestivum", {"1"}),
        ("bread wheat", {"1", "W1"}),
        ("Triticum durum", set()),
    ],
)
def test_a_taxon_includes_what_is_within_it(bank, taxon, found):
    assert set(numbers(bank.search(filters={"taxon": taxon}))) == found


def test_the_count_beside_a_taxon_is_what_its_filter_finds(bank):
    counts = bank.search().facets["taxon"]
    assert (counts["Triticum aestivum"], counts["Hordeum"]) == (2, 3)
    assert counts == {taxon: bank.search(filters={"taxon": taxon}).total for taxon in counts}


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("wheat", {"1", "W1"}),
        ("blé tendre", {"1", "W1"}),
        ("whea*", {"1", "W1"}),
        ("avoine spain", {"A3"}),
        ("potatoes", {"P1"}),
        ("sweet potato", {"I1"}),
        ("rice", {"R1"}),
        ("studies grow", {"B2"}),
        ("pueblo", {"press"}),
        ("barbu", {"W1", "press"}),
        ("author:barbu", {"press"}),
        ("name:(barbu OR noire)", {"W1", "A2"}),
        ('taxon:"Avena sativa" -country:france', {"A3"}),
        ("taxon:oat", {"26", "A2", "A3"}),
        ("holder:FRA998", {"26", "A2"}),
        ("Avena sativa L.", {"26", "A2", "A3"}),
        ("avena sativa l.", {"26", "A2", "A3"}),
        ("Avena sativa L. Spain", {"A3"}),
        ("Avena sativa Noire", {"A2"}),
        ("Avena sativa Spain, 1975", set()),
        ("Avena sativa (Noire OR Blanca)", {"A2", "A3"}),
        ('"Avena sativa L."', set()),
        ("Ipomoea batatas (L.) Lam.", {"I1"}),
        ("Hordeum vulgare Roe & Doe, 1992", {"B1", "B2"}),
        ("Hordeum vulgare (Roe, 1992) Late", {"B2"}),
        ("Triticum aestivum L. ssp. aestivum J. Roe", {"1"}),
        ("T. aestivum", {"1", "W1"}),
        ("O. sativa", {"R1"}),
        ("sativa NOT A. sativa", {"R1"}),
        ("oats from Spain", {"A3"}),
        ("pomme de terre", {"P1"}),
        ("from NOT oat", set()),
        ("W 1", {"W1"}),
        ("Barbu A.", {"press"}),
        ("A. Barbu", {"press"}),
        ("Barbu Z.", set()),
        ("doi:10.5555/example", {"press"}),
        ("http://dx.doi.org/10.5555/example", {"press"}),
    ],
)
def test_words_find_what_they_mean(bank, text, found):
    results = bank.search(text)
    assert set(numbers(results)) == found
    assert all(hit.matched for hit in results.hits)


@pytest.mark.parametrize(
    ("filters", "found"),
    [
        ({"country": "peru"}, {"I1", "P1"}),
        ({"country": "PER"}, {"I1", "P1"}),
        ({"country": "pe"}, set()),
        ({"holder": "fra998"}, {"26", "A2"}),
        ({"taxon": "zea mays"}, {"Z1"}),
        ({"taxon": "Zea mays L."}, {"Z1"}),
        ({"year": "1975-1980"}, {"26", "A2"}),
    ],
)
def test_a_filter_may_be_written_as_people_write_it(bank, filters, found):
    assert set(numbers(bank.search(filters=filters))) == found


def test_a_record_ranks_by_what_it_is_before_whom_it_mentions(bank):
    assert [(hit.number, hit.matched) for hit in bank.search("maize").hits] == [
        ("Z1", {"Common name": "<mark>Maize</mark>"}),
        ("B1", {"Donor": "Oat and <mark>Maize</mark> Institute"}),
    ]
    assert numbers(bank.search("oat"))[3:] == ["B1"]


def test_a_donor_is_found_by_its_own_words(bank):
    assert [hit.matched for hit in bank.search("banco maíz").hits] == [
        {"Donor": "<mark>Banco</mark> del <mark>Maíz</mark>"}
    ]


def test_an_accession_is_told_by_its_number_and_taxon_too(bank):
    hits = bank.search(filters={"holder": "FRA998"}, sort="name").hits
    assert [(hit.name, hit.title, hit.number) for hit in hits] == [
        ("26", "26 · Avena sativa", "26"),
        ("Noire", "A2 · Noire · Avena sativa", "A2"),
    ]


@pytest.mark.parametrize(
    ("years", "found"),
    [
        ("1970..1980", ["26", "A2"]),
        ("1981..", ["A3", "press"]),
        ("..1969", ["B1"]),
        (["1969", "1980..1980"], ["B1", "A2"]),
    ],
)
def test_a_range_of_years_includes_both_ends(bank, years, found):
    assert numbers(bank.search(filters={"year": years}, sort="oldest")) == found


def test_records_without_a_date_come_last_in_either_order(bank):
    dated = ["B1", "26", "A2", "A3", "press"]
    assert numbers(bank.search(sort="oldest", size=5)) == dated
    assert numbers(bank.search(sort="newest", size=5)) == dated[::-1]


@pytest.mark.parametrize(
    ("asked", "told"),
    [
        ({"filters": {"year": "1980..1970"}}, "write 1970..1980"),
        ({"filters": {"year": "then..now"}}, "not a range of years"),
        ({"sort": "size"}, "choose one of relevance, name"),
        ({"facet": "colour"}, "there is no facet 'colour'"),
    ],
)
def test_what_cannot_be_asked_is_refused_with_the_remedy(bank, asked, told):
    with pytest.raises(stook.UsageError, match=told):
        bank.search(**asked)


def test_facets_keep_their_codes_and_have_names_beside_them(bank):
    results = bank.search()
    assert results.facets["holder"] == {"FRA997": 8, "FRA998": 2, "FRA999": 2}
    assert results.facets["access"] == {"Included": 2, "Not included": 1, "open access": 1}
    assert results.labels["source"] == {"bank": "An invented genebank"}
    assert results.labels["language"] == {"es": "Spanish"}
    assert results.labels["access"]["Included"] == "In the Multilateral System"


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("tritcum", "triticum"),
        ("avena satvia", "avena sativa"),
        ("barely", "barley"),
        ("tritcum peru", None),
        ("oat", None),
    ],
)
def test_a_slip_gets_a_suggestion_that_finds_something(bank, text, meant):
    assert bank.search(text).suggestion == meant


def test_points_are_those_of_all_hits_and_come_only_when_asked_for(bank):
    assert bank.search("oat", size=1, points=True).points == [(40.5, -3.5, 1), (45.1, 3.1, 2)]
    assert bank.search("oat").points == bank.search("wheat", points=True).points == []


def test_a_shared_thing_has_its_counts_and_points(bank):
    genus = bank._service.searcher().about(f"{BASE}taxa/Avena")
    assert (genus.total, genus.facets["country"], len(genus.points)) == (3, {"France": 2, "Spain": 1}, 2)
    assert numbers(bank._service.searcher().about(f"{BASE}countries/PER")) == ["I1", "P1"]


@pytest.mark.slow
def test_lists_that_are_loaded_after_the_records_reach_them(folder, tmp_path):
    (tmp_path / "wiews.csv").write_text("INSTCODE,FULL_NAME\nFRA998,Invented Seed House\n")
    with stook.Hub(shutil.copytree(folder / "hub", tmp_path / "hub")) as hub:
        hub.load_lookup("taxa", write_taxdump(tmp_path / "taxa"))
        assert numbers(hub.search(filters={"taxon": "Solanum lycopersicum"})) == numbers(hub.search("tomato")) == ["T1"]
        assert set(numbers(hub.search("poaceae"))) == {"26", "A2", "A3", "W1", "1"}
        hub.load_lookup("wiews", tmp_path / "wiews.csv")
        results = hub.search("holder:house")
        assert (results.total, results.labels["holder"]) == (2, {"FRA998": "Invented Seed House"})
        assert hub.check() == []


@pytest.mark.slow
def test_a_sample_has_the_place_and_year_of_its_event_while_it_is_public(hub, tmp_path):
    def found(text="", **filters):
        return sorted(hit.name for hit in hub.search(text, filters=filters).hits)

    tissues = sheets(tmp_path, Tissues=[{"tissueID": "t1", "materialSampleID": "s1"}])
    hub.geome.ingest(
        [*sorted((CASES / "geome-sample-country").iterdir()), *tissues], project="frogs", expedition="trip1"
    )
    assert found(taxon="Rana exempli", country="Peru", year="2020") == found("rana stream") == ["Sample s1"]

    event = {"eventID": "e1", "locality": "A lagoon", "country": "Chile", "yearCollected": "2021"}
    moved = sheets(tmp_path, Events=[event | {"decimalLatitude": "-33.5", "decimalLongitude": "-70.5"}])
    hub.geome.ingest(moved, project="frogs", expedition="trip1")
    assert found(country="Chile", year="2021") == ["Event e1", "Sample s1", "Tissue t1"]
    assert found(country="Peru") == found("stream") == []
    assert hub.search("rana", points=True).points == [(-33.5, -70.5, 1)]
    assert (hub.search("lagon").suggestion, hub.check()) == ("lagoon", [])

    hub.geome.set_expedition("frogs", "trip1", visibility="expedition members")
    assert hub.search(points=True) == hub.search("lagon") == stook.Results(0, [], {}, 1, 20)
