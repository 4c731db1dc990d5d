import csv
import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stook
from support.processes import run
from support.samples import json_file, resource, resources

RECORDS = [
    resource(1, identifier="BRFM 902", name="Trametes", description="A fungus growing on beeches.", taxon="Trametes"),
    resource(2, identifier="BRFM 903", name="Other", description="Sampled near BRFM, at plot 902."),
    resource(3, identifier="WIPO:0000070", name="Yellow rust score", description="How wheat suffers."),
    resource(4, identifier="10.15454/1.4921786297749812E12", name="Blé tendre", description="Rust, not yellow."),
    resource(5, name="Wheat", description="A landrace <b>& more</b>.", taxon="Triticum aestivum"),
]


@pytest.fixture(scope="module")
def filled(tmp_path_factory):
    folder = tmp_path_factory.mktemp("search")
    with stook.Hub(folder / "hub") as hub:
        hub.ingest(json_file(folder, RECORDS), profile="rare", source="crb")
        yield hub


def keys(results):
    return [hit.key for hit in results.hits]


@pytest.mark.parametrize("key", ["BRFM 902", "WIPO:0000070", "10.15454/1.4921786297749812E12"])
def test_an_identifier_as_typed_comes_first(filled, key):
    assert keys(filled.search(key))[0] == key


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("BLE", {"10.15454/1.4921786297749812E12", "EX 5"}),
        ("grow beech", {"BRFM 902"}),
        ('"yellow rust"', {"WIPO:0000070"}),
        ("yellow rust", {"WIPO:0000070", "10.15454/1.4921786297749812E12"}),
        ("trame*", {"BRFM 902"}),
        ("landrace OR fungus", {"EX 5", "BRFM 902"}),
        ("rust AND NOT wheat", {"10.15454/1.4921786297749812E12"}),
        ("(landrace OR fungus) beeches", {"BRFM 902"}),
        ("triticum", {"EX 5"}),
        ("brfm903", {"BRFM 903"}),
        ("identifier:BRFM903", {"BRFM 903"}),
        ("nothing-like-it", set()),
    ],
)
def test_words_phrases_prefixes_and_operators(filled, text, found):
    assert set(keys(filled.search(text))) == found


def test_a_name_weighs_more_than_a_description(filled):
    assert keys(filled.search("wheat")) == ["EX 5", "WIPO:0000070"]


def test_a_highlight_marks_the_words_and_escapes_the_rest(filled):
    assert filled.search("landraces").hits[0].highlight == "A <mark>landrace</mark> &lt;b&gt;&amp; more&lt;/b&gt;."


@given(st.text('"()*:-+\\/[]{}~^!&| ANDORT\x00é\ud800.a', max_size=30))
def test_odd_punctuation_is_never_an_error(filled, text):
    assert 0 <= filled.search(text).total <= len(RECORDS)


def test_a_facet_filters_and_still_offers_its_other_values(filled):
    results = filled.search(filters={"taxon": ["Trametes"]})
    assert keys(results) == ["BRFM 902"]
    assert results.facets["taxon"] == {"Zea mays": 3, "Trametes": 1, "Triticum aestivum": 1}
    assert results.facets["source"] == {"crb": 1}


def test_pages_together_hold_every_hit_once(filled):
    found = [key for page in (1, 2, 3) for key in keys(filled.search(page=page, size=2))]
    assert sorted(found) == sorted(record["identifier"] for record in RECORDS)


def test_the_index_follows_each_submission(hub, tmp_path):
    hub.ingest(json_file(tmp_path, resources(3, description="Before")), profile="rare", source="crb")
    hub.ingest(json_file(tmp_path, resources(2, description="Afterwards")), profile="rare", source="crb")
    assert (hub.search("before").total, hub.search("afterwards").total, hub.check()) == (0, 2, [])


def dublin_core(folder, title, language, description):
    (folder / "work.xml").write_text(
        '<dc xmlns="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:d="http://purl.org/dc/elements/1.1/">'
        f"<d:title>{title}</d:title><d:creator>Example Institute</d:creator><d:language>{language}</d:language>"
        f"<d:identifier>10.5555/example</d:identifier><d:description>{description}</d:description></dc>"
    )
    return folder / "work.xml"


def test_words_are_stemmed_in_the_language_of_the_record(hub, tmp_path):
    hub.ingest(dublin_core(tmp_path, "Essai", "fr", "Les chevaux mangeaient."), profile="gotriple", source="press")
    assert hub.search("cheval manger").total == 1


def test_duplicates_are_folded_and_come_back_when_the_first_goes(hub, tmp_path):
    for source in ("a", "b"):
        hub.ingest(dublin_core(tmp_path, "Barley", "en", "A work."), profile="gotriple", source=source)
    (hit,) = hub.search("barley").hits
    assert len(hit.duplicates) == 1
    assert hub.search("barley", filters={"source": ["b"]}).total == 1
    hub.remove_source(hit.source)
    assert [(each.id, each.duplicates) for each in hub.search("barley").hits] == [(hit.duplicates[0], [])]


def test_the_route_and_the_command_agree(demo_server, demo_data):
    answer = demo_server.get("/search", q="wheat", federation="WheatIS").json()
    printed = json.loads(run("search", "wheat", "--filter=federation=WheatIS", "--json", "--data", demo_data).stdout)
    assert answer == printed
    assert answer["total"] > 0
    rows = list(csv.DictReader(io.StringIO(demo_server.get("/search", format="csv").content.decode("utf-8-sig"))))
    assert len(rows) == demo_server.get("/search").json()["total"]
