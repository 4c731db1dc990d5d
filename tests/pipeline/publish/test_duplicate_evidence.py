"""Which invented records are taken for one work. Each scene has its own words, so that one hub holds them all."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stook
from stook.pipeline.publish.duplicates.evidence import Evidence, Title
from stook.pipeline.publish.duplicates.grouping import differ, works
from support.oai import record, xml_file


def work(title, creator="Roe, Ann", date="2020", **more):
    return {"title": title, "creator": creator, "date": date} | more


def editorial(creator, date, source):
    return work("Editorial", creator, date, source=source)


LONG = "Hedges of the northern {} valleys"
# The records of the sources a, b and c, and the links between them.
SCENES = {
    "chapters": (
        [work("Oats", identifier="10.1000/book"), work("Rye", identifier="10.1000/book")],
        [work("Rye", identifier="10.1000/book"), work("Grain of the north", identifier="10.1000/book")],
        ["b0>a1"],
    ),
    "review": (
        [work("Mills", identifier="10.1000/m"), work("Orchards", "Poe, Bo", identifier="10.1000/o")],
        [work("Two books reviewed", "Zed, Di", identifier=["10.1000/r", "10.1000/m", "10.1000/o"])],
        [],
    ),
    "editorials": (
        [editorial("Novak, Ana", "2020-03-01", "A; 1"), editorial("Novak, Ana", "2020-09-01", "A; 2")],
        [editorial("Novak, Andrej", "2020-06-01", "B"), editorial("Novak, Ana", "2020", "B")],
        [],
    ),
    "one editorial": (
        [editorial("Kos, Ivo", "2020-03-01", "A; 1")],
        [editorial("Kos, I.", "2020-03-01", "A; 1")],
        ["b0>a0"],
    ),
    "prefaces under an issue's doi": (
        [work("Vorwort", "Lang, Eva", identifier="10.1000/issue")],
        [work("Vorwort", "Kurz, Udo", identifier="10.1000/issue")],
        [],
    ),
    "given names": ([work(LONG.format("given"), "Roe, Ann")], [work(LONG.format("given"), "Roe, Andrew")], []),
    "an initial between two names": (
        [work(LONG.format("bridged"), "Roe, Ann")],
        [work(LONG.format("bridged"), "Roe, Andrew")],
        [work(LONG.format("bridged"), "Roe, A.")],
        [],
    ),
    "thesis and article": (
        [work(LONG.format("typed"), type="thesis")],
        [work(LONG.format("typed"), type="article")],
        [],
    ),
    "online first": (
        [work(LONG.format("dated"), date="2020-02-03")],
        [work(LONG.format("dated"), date="2020-11")],
        ["b0>a0"],
    ),
    "short title, other month": ([work("Field notes", date="2020-02")], [work("Field notes", date="2020-11")], []),
    "subtitle": (
        [work("Wet meadows", identifier="10.1000/s")],
        [work("Wet meadows: a history", identifier="10.1000/s")],
        ["b0>a0"],
    ),
    "numbered parts": (
        [work(LONG.format("numbered") + ", part 1", identifier="10.1000/p")],
        [work(LONG.format("numbered") + ", part 2", identifier="10.1000/p")],
        [],
    ),
    "translation": (
        [work("Dry stone walls", identifier="10.1000/t", language="en")],
        [work("Murs en pierre sèche", identifier="10.1000/t", language="fr")],
        ["b0>a0"],
    ),
    "handle": (
        [work("Ponds", date="2018", identifier="https://hdl.handle.net/20.500.1/7")],
        [work("Ponds", date="2019", identifier="hdl:20.500.1/7")],
        ["b0>a0"],
    ),
    "two handles": ([work("Dykes", identifier="hdl:20.500.1/8")], [work("Dykes", identifier="hdl:20.500.1/9")], []),
    "titles in another order": (
        [work(["Old barns", "Vieilles granges"])],
        [work(["Vieilles granges", "Old barns"])],
        ["b0>a0"],
    ),
    "one letter": (
        [work("Microeconomic effects of the euro", identifier="10.1000/e")],
        [work("Macroeconomic effects of the euro", identifier="10.1000/e")],
        [],
    ),
    "a book, its chapter and its review": (
        [work("Roman roads of Gaul", identifier="10.1000/g", type="book")],
        [work("Roman roads of Gaul: an introduction", identifier="10.1000/g", type="bookPart")],
        [work("Roman roads of Gaul", "Zed, Di", identifier="10.1000/g", type="Book review")],
        [],
    ),
    "chapters in two languages": (
        [work("Salt and its trade", identifier="10.1000/l", language="en", type="bookPart")],
        [work("Les routes du vin", identifier="10.1000/l", language="fr", type="bookPart")],
        [],
    ),
    "a column in each issue": (
        [work("Letter from the President of the Society", source="Bulletin; Vol 3 No 1")],
        [work("Letter from the President of the Society", source="Bulletin; Vol 3 No 3")],
        [],
    ),
    "signs": ([work("A first course in C")], [work("A first course in C++")], []),
    "anonymous": ([work(LONG.format("nameless"), "Anonyme")], [work(LONG.format("nameless"), "Anonyme")], []),
    "a crowd": (
        [work(f"Entry {number}", identifier="10.1000/lexicon") for number in range(60)],
        [work("Entry 7", identifier="10.1000/lexicon")],
        ["b0>a7"],
    ),
}


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    folder = tmp_path_factory.mktemp("works")
    with stook.Hub(folder / "hub") as hub:
        for position, source in enumerate("abc"):
            held = {scene: parts[position] for scene, parts in SCENES.items() if position < len(parts) - 1}
            records = [record(f"{scene}/{n}", **each) for scene, own in held.items() for n, each in enumerate(own)]
            assert hub.ingest(xml_file(folder, *records), profile="gotriple", source=source).counts.rejected == 0
        yield hub


@pytest.fixture(scope="module")
def links(library):
    query = "SELECT * { ?copy triple:isDuplicateOf ?work ; dcterms:identifier ?from . ?work dcterms:identifier ?to }"
    found = {scene: [] for scene in SCENES}
    for row in library.select(query):
        scene = row["from"].partition("/")[0]
        found[scene].append(f"{short(row['copy'], row['from'])}>{short(row['work'], row['to'])}")
    return found


def short(iri, key):
    return iri.split("/")[-2] + key.partition("/")[2]


@pytest.mark.parametrize("scene", SCENES)
def test_records_are_joined_only_when_the_evidence_agrees(scene, links):
    assert sorted(links[scene]) == SCENES[scene][-1]


def test_search_shows_the_record_that_matched(library):
    def shown(text, **filters):
        results = library.search(text, filters=filters)
        assert results.total == len(results.hits)
        return [(hit.source, hit.name, len(hit.duplicates)) for hit in results.hits]

    assert shown("walls") == shown("10.1000/t")[:1] == [("a", "Dry stone walls", 1)]
    assert shown("pierre") == [("b", "Murs en pierre sèche", 1)]
    assert shown("ponds", source="b") == [("b", "Ponds", 1)]
    assert {source for source, *_ in shown("roe -entry", source="b")} == {"b"}
    assert len(shown("editorial")) == 5
    assert library.search("ponds").facets["source"] == {"a": 1, "b": 1}
    assert library.check() == []


def test_a_change_of_evidence_alone_makes_and_breaks_a_link(hub, tmp_path):
    def submit(source, title):
        hub.ingest(
            xml_file(tmp_path, record("k", title=title, identifier="10.1000/x")), profile="gotriple", source=source
        )
        return hub.search("").total

    assert [submit("a", "Oats"), submit("b", "Rye"), submit("b", "Oats"), submit("a", "Barley")] == [1, 2, 1, 2]
    assert hub.check() == []


def evidence(title, doi, author):
    dois = frozenset(filter(None, [doi]))
    empty = dict.fromkeys(["handles", "issns", "issues", "issue_numbers", "kinds"], frozenset())
    return Evidence(
        dois, frozenset([title]), (Title((title,), None, "LATIN"),), ((author, "roe"),), "2020", dois, **empty
    )


@given(
    st.lists(st.builds(evidence, *map(st.sampled_from, ("tu", ["", "x", "y"], ["a", "ann", "andrew"]))), max_size=7),
    st.randoms(),
)
def test_no_work_holds_records_that_differ_whatever_their_numbers(records, random):
    found = works(dict(enumerate(records)))
    assert sorted(number for each in found for number in each) == list(range(len(records)))
    assert not any(differ(records[one], records[other]) for each in found for one in each for other in each)

    order = random.sample(range(len(records)), len(records))
    again = works({new: records[old] for new, old in enumerate(order)})
    assert {frozenset(order[new] for new in each) for each in again} == set(found)
