import itertools
import operator
import random
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stook
from support.expeditions import locals_of, network, sheets, written

EVENTS = [
    {
        "eventID": "e1",
        "locality": "New Caledonia",
        "country": "France",
        "yearCollected": "2008",
        "decimalLatitude": "-21.5",
        "decimalLongitude": "165",
    },
    {"eventID": "e3", "locality": "Bali", "country": "Indonesia", "yearCollected": "2017", "col1": "10"},
    {"eventID": "e4", "locality": "Coastal Oregon", "country": "Japan", "yearCollected": "unknown", "col1": "9"},
]
SAMPLES = [
    {
        "materialSampleID": "LACM:DISCO:1",
        "eventID": "e1",
        "phylum": "Chordata",
        "genus": "Acanthurus",
        "specificEpithet": "olivaceus",
        "text": "many donkeys",
    },
    {
        "materialSampleID": "b",
        "eventID": "e3",
        "genus": "Linckia",
        "specificEpithet": "laevigata",
        "text": 'some and value"1',
        "dateIdentified": "2020-03-01",
    },
    {"materialSampleID": "c", "eventID": "e4", "genus": "X", "text": "Japan valley test"},
    {"materialSampleID": "d", "eventID": "e4", "phylum": "Chordata"},
]
A = "LACM:DISCO:1"


@pytest.fixture(scope="module")
def filled(tmp_path_factory):
    folder, own = tmp_path_factory.mktemp("queries"), network()
    own["entities"][0]["attributes"].append({"column": "col1", "uri": "col1", "dataType": "INTEGER"})
    own["entities"][1]["attributes"].append({"column": "text", "uri": "text"})
    (folder / "CO1.fasta").write_text(">tb\nACGT")
    (folder / "reads.txt").write_text("ta.fq")
    library = {"libraryStrategy": "WGS", "librarySource": "OTHER", "librarySelection": "PCR", "libraryLayout": "single"}
    library |= {"platform": "ILLUMINA", "instrumentModel": "Any", "designDescription": "None", "bioSample": "SAMN0"}
    files = sheets(
        folder,
        Events=EVENTS,
        Samples=SAMPLES,
        Tissues=[{"tissueID": "ta", "materialSampleID": A}, {"tissueID": "tb", "materialSampleID": "b"}],
        sample_photos=[{"materialSampleID": "c", "originalUrl": "https://example.org/c"}],
        event_photos=[{"eventID": "e3", "originalUrl": "https://example.org/e", "photographer": "Team"}],
    )
    with stook.Hub(folder / "hub") as hub:
        files += [folder / "CO1.fasta", folder / "reads.txt"]
        report = hub.geome.ingest(
            files, project="one", expedition="acaach_CyB_JD", network=written(folder, own), metadata=library
        )
        assert list(report.findings) == []
        files = sheets(folder, Events=EVENTS[1:2], Samples=[{"materialSampleID": "z", "eventID": "e3"}])
        hub.geome.ingest(files, project="two", expedition="myExpedition")
        hub.geome.set_expedition("two", "myExpedition", metadata={"A b": "yes", "name": "Deep water"})
        yield hub


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("*", f"{A} b c d z"),
        ("japan", "c d"),
        ("text:japan", "c"),
        ("donkey", A),
        ("text:val*", "b c"),
        ("caledon*", A),
        ("new caledonia", A),
        ("caledonia chordata", ""),
        ("coastal oregon", "c d"),
        ("ACGT", ""),
        ("Chordata", f"{A} d"),
        ("_expeditions_:myExpedition and not japan", "z"),
        ("_expeditions_:[myExpedition, none]", "z"),
        ("_projects_:1", f"{A} b c d"),
        ("_projects_:2,7", "z"),
        ("_projects_: [1, 2 ]", f"{A} b c d z"),
        ("_exists_:phylum", f"{A} d"),
        ("_exists_: [phylum, specificEpithet]", f"{A} b d"),
        ("_exists_:phylum and _exists_:genus", A),
        ("_exists_:eventID and _exists_:tissueID", f"{A} b"),
        ('text:"%test"', "c"),
        ('text::"%TEST"', "c"),
        ('text::"test"', ""),
        ('text:"n vAll_y"', "c"),
        ("col1:[1 TO 10]", "b c d z"),
        ("col1:[9 TO 10}", "c d"),
        ("col1:{9 TO 10}", ""),
        ("col1:{* TO 100}", "b c d z"),
        ("col1:[* TO 10}", "c d"),
        ("col1 > 9", "b z"),
        ("col1 = 09", ""),
        ("genus <> X", f"{A} b"),
        ("not genus = X", f"{A} b"),
        ("genus < B", A),
        ("dateIdentified >= 2020-02-29", "b"),
        ("not yearCollected < 2010", "b z"),
        (f'materialSampleID = "{A}"', A),
        (r"materialSampleID = LACM\:DISCO\:1", A),
        (r'text = "some and value\"1"', "b"),
        (r'text = " some and value\"1"', ""),
        ('genus = "X\' OR 1=1 --"', ""),
        ("_select_:[fastqMetadata] ", f"{A} b c d z"),
        (
            "_select_:[fastqMetadata] _expeditions_:[acaach_CyB_JD,acajap_CyB_JD]"
            " AND _projects_:[1] AND yearCollected=2008",
            A,
        ),
        ('yearCollected >= 2017 and country = "Indonesia"', "b z"),
        ("genus = Acanthurus AND specificEpithet = olivaceus AND _exists_:bioSample", A),
        ("(genus = Linckia AND specificEpithet = laevigata) AND fastaSequence.marker = CO1", "b"),
        ("_projects_:2 and _expeditions_:[myExpedition] _select_:[Event,Sample] ", "z"),
        ("_select_:[Event,Sample,Tissue] _projects_:1", f"{A} b c d"),
        ("_exists_:Event.decimalLongitude and _exists_:Event.decimalLatitude", A),
        ("_exists_:Sample_Photo.photoID", "c"),
        ('Sample.genus = "X"', "c"),
        ("Event.yearCollected >= 2000", f"{A} b z"),
        ("Event_Photo.photographer = Team", "b"),
        ('genus = Linckia and not text::"%test" or japan and not (chordata or not valley)', "b c"),
        ("_select_:entity _exists_:col1 _select_:e2", "b c d z"),
        ("Expedition.name:deep", "z"),
        ('Expedition."A b" = yes', "z"),
        ("Expedition['A b'] = yes or _exists_:Expedition[\"none\"]", "z"),
    ],
)
def test_a_query(filled, query, found):
    assert locals_of(filled, "Sample", query) == found.split()


def test_selected_entities_come_across_the_tree(filled):
    found = filled.geome.records("fastaSequence", "_select_:[Event, Event_Photo] marker = CO1 _select_:Sample_Photo")
    assert {alias: [row["eventID"] for row in rows] for alias, rows in found.items() if alias != "fastaSequence"} == {
        "Event": ["e3"],
        "Event_Photo": ["e3"],
        "Sample_Photo": [],
    }
    assert [len(filled.geome.records("Sample", page=page, limit=3).get("Sample", [])) for page in range(3)] == [3, 2, 0]


@pytest.mark.parametrize(
    ("query", "character"),
    [
        ("not not x", 5),
        ("text:new caledonia", 10),
        ('"new caledonia"', 1),
        ("genus = a genus = b", 11),
        ("genus = LACM:DISCO", 13),
        ('col1 > "1"', 8),
        ("col1:[* TO *]", 12),
        ("col1 > many", 1),
        ("_projects_:one", 12),
        ("_select_:Event and genus = X", 16),
        ("not _select_:Event", 5),
        ("japan and nothing = 1", 11),
        ("Nothing.genus = 1", 1),
        ("(japan", 7),
    ],
)
def test_an_error_points_at_the_character(filled, query, character):
    with pytest.raises(stook.QueryError, match=f"^At character {character}:"):
        filled.geome.records("Sample", query)


@given(
    st.lists(
        st.sampled_from(
            [*'()[]{}":*=<>\\, \0', " and ", " or ", "not ", "genus", "col1", "_exists_:", " TO ", "1", "(" * 99]
        )
    ).map("".join)
)
@settings(max_examples=400)
def test_any_text_gives_records_or_a_refusal(filled, text):
    try:
        assert len(locals_of(filled, "Sample", text)) <= 5
    except stook.QueryError as error:
        refusal = error.code
        assert refusal == "bad-query"


@pytest.fixture(scope="module")
def generated(tmp_path_factory):
    folder, pick = tmp_path_factory.mktemp("generated"), random.Random(1).choice
    events = [
        {
            "eventID": f"e{n}",
            "locality": pick(WORDS),
            "country": "Fiji",
            "yearCollected": "2000",
            "monthCollected": pick(["", "2", "10", "unknown"]),
        }
        for n in range(6)
    ]
    samples = [
        {"materialSampleID": f"s{n:02}", "eventID": pick(events)["eventID"], "genus": pick(["", *WORDS])}
        for n in range(25)
    ]
    tissues = [
        {"tissueID": f"t{n}", "materialSampleID": pick(samples)["materialSampleID"], "tissueType": pick(["", *WORDS])}
        for n in range(25)
    ]
    with stook.Hub(folder / "hub") as hub:
        hub.geome.ingest(
            sheets(folder, Events=events, Samples=samples, Tissues=tissues), project="p", expedition="trip"
        )
        joined = [
            next(each for each in events if each["eventID"] == sample["eventID"]) | tissue | sample
            for sample in samples
            for tissue in [each for each in tissues if each["materialSampleID"] == sample["materialSampleID"]] or [{}]
        ]
        yield hub, joined


WORDS = ["reef", "Red reef", "lagoon", "fin"]
ORDER = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "<>": operator.ne}


def cell(column, test):
    """SQL's logic has a third value, None, for a cell that is empty."""
    return lambda row: test(row[column]) if row.get(column) else None


def clauses():
    for column, word in itertools.product(("locality", "genus", "tissueType"), ("reef", "red", "fin")):
        yield f"{column}:{word}", cell(column, lambda text, word=word: word in text.lower().split())
        yield (
            f"{column}:{word[:2]}*",
            cell(column, lambda text, word=word: bool(re.search(rf"\b{word[:2]}", text, re.I))),
        )
        yield f'{column}::"%{word}"', cell(column, lambda text, word=word: text.lower().endswith(word))
        yield f"_exists_:{column}", lambda row, column=column: bool(row.get(column))
        yield word, lambda row, word=word: word in f"{row['locality']} {row['genus']}".lower().split()
        for sign, test in ORDER.items():
            yield f"{column} {sign} {word}", cell(column, lambda text, test=test, word=word: test(text, word))
    for sign in ("<", ">="):
        yield (
            f"monthCollected {sign} 3",
            cell("monthCollected", lambda text, sign=sign: ORDER[sign](int(text), 3) if text.isdigit() else None),
        )


def combined(word, deciding):
    def join(members):
        def test(row):
            values = [member(row) for _, member in members]
            return deciding if deciding in values else None if None in values else not deciding

        return "(" + f" {word} ".join(text for text, _ in members) + ")", test

    return join


def negated(member):
    return f"(not {member[0]})", lambda row: None if member[1](row) is None else not member[1](row)


QUERIES = st.recursive(
    st.sampled_from(list(clauses())),
    lambda inner: (
        inner.map(negated)
        | st.lists(inner, min_size=2, max_size=3).map(combined("and", False))
        | st.lists(inner, min_size=2, max_size=3).map(combined("OR", True))
    ),
    max_leaves=6,
)


@pytest.mark.slow
@given(QUERIES)
@settings(max_examples=400)
def test_generated_queries_agree_with_a_plain_evaluator(generated, query):
    (hub, joined), (text, test) = generated, query
    assert locals_of(hub, "Sample", text) == sorted({row["materialSampleID"] for row in joined if test(row)})
