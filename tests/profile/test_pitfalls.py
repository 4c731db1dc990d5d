"""What a profile or a file could once lose or get wrong without a word. All data is invented."""

import json
import shutil
import zipfile
from pathlib import Path

import pytest

from stook.model.errors import ProfileError
from stook.model.limits import Limits
from stook.output.tables.sheets import sheet_of
from stook.pipeline.submit.trial import trial
from stook.profile import load_profile
from stook.profile.draft import draft
from stook.profile.lexical_forms import is_of_type
from stook.read import Input
from stook.read.guarded_cells import unguarded

HERBARIUM = Path(__file__).parents[2] / "examples" / "herbarium-profile"
SHEET = "barcode,species,condition,collectors\nH0001,Zea mays,good,A B\n"
NAME = "[schema:name, $(species)]"


def written(path, text):
    path.write_text(text)
    return path


def tried(path, profile, number=1):
    return trial(Input(path, path.name), profile, number, "https://hub.example.org/")


def edited(tmp_path, old, new):
    folder = shutil.copytree(HERBARIUM, tmp_path / "profile")
    for file in folder.iterdir():
        file.write_text(file.read_text().replace(old, new))
    return load_profile(folder)


def drafted(tmp_path, records):
    path = written(tmp_path / "in.json", json.dumps(records))
    (tmp_path / "draft").mkdir()
    for name, text in draft(Input(path, path.name), "draft").files.items():
        written(tmp_path / "draft" / name, text)
    return path, load_profile(tmp_path / "draft")


def said(outcome):
    return [(each.level.value, each.code, each.field) for each in outcome.findings]


def test_nested_values_come_back_from_a_download(tmp_path):
    authors = [{"name": "A", "mails": ["x", "y"], "at": {"name": "U"}}, {"name": "B"}]
    path, profile = drafted(tmp_path, [{"id": 1, "authors": authors}, {"id": 2}])
    first = tried(path, profile)
    ((key, cell),) = sheet_of(profile, [first.normalised]).rows
    again = tried(written(tmp_path / "out.tsv", f"id\tauthors\n{key}\t{cell}\n"), profile)
    assert again.normalised["authors"] == authors
    assert again.triples == first.triples

    as_text = tried(written(tmp_path / "text.csv", "id,authors\n1,Anna\n"), profile)
    assert said(as_text) == [("warning", "bad-format", "authors")]


def test_a_list_cell_that_is_too_deep_stays_text():
    cell = "list:" + "[" * 100 + '"a"' + "]" * 100
    assert unguarded(cell, Limits().max_nesting) is cell


@pytest.mark.parametrize(
    "record",
    [
        {"title": "one", "Title": "two"},
        {"Title": "one", "title": "two"},
        {"a.b": "one", "a": {"b": "two"}},
        {"a.b": "one", "a": [{"b": "two"}]},
        {"x": {"a.b": "one", "a": [{"c": "two"}]}},
    ],
)
def test_a_draft_keeps_like_keys_apart(tmp_path, record):
    outcome = tried(*drafted(tmp_path, [{"id": 1} | record, {"id": 2}]))
    lines = [line.split(" ") for line in outcome.triples.splitlines()]
    one, two = ({line[1] for line in lines if line[2] == value} for value in ('"one"', '"two"'))
    assert one
    assert two
    assert one.isdisjoint(two)
    assert outcome.findings == []


def test_a_record_whose_subject_is_no_iri_is_rejected(tmp_path):
    profile = edited(tmp_path, "s: $(_record)", "s: $(barcode)")
    outcome = tried(written(tmp_path / "in.csv", SHEET), profile)
    assert not outcome.accepted
    assert said(outcome) == [("error", "bad-identifier", "barcode")]
    with_iri = tried(written(tmp_path / "iri.csv", SHEET.replace("H0001", "urn:sheet:1")), profile)
    assert "bad-identifier" not in [each.code for each in with_iri.findings]


def test_a_further_subject_that_is_no_iri_is_a_warning(tmp_path):
    further = 'mappings:\n  who: {sources: [[r.json~jsonpath, "$[*]"]], s: $(collectors), po: [[a, schema:Person]]}\n'
    outcome = tried(written(tmp_path / "in.csv", SHEET), edited(tmp_path, "mappings:\n", further))
    assert outcome.accepted
    assert said(outcome) == [("warning", "bad-identifier", "collectors")]


def test_a_record_that_gives_no_triple_is_rejected(tmp_path):
    profile = edited(tmp_path, '"$[*]"', '"$[?(@.species)]"')
    outcome = tried(written(tmp_path / "in.csv", SHEET.replace("Zea mays", "")), profile)
    assert said(outcome) == [("error", "missing-value", None)]


def test_a_value_that_is_not_of_its_datatype_is_published_as_text(tmp_path):
    profile = edited(tmp_path, NAME, "[schema:name, $(species), xsd:integer]")
    outcome = tried(written(tmp_path / "in.csv", SHEET), profile)
    assert said(outcome) == [("warning", "bad-format", "species")]
    assert '/H0001> <http://schema.org/name> "Zea mays" .' in outcome.triples
    assert '"Zea mays"^^' not in outcome.triples
    assert '"12"^^' in tried(written(tmp_path / "number.csv", SHEET.replace("Zea mays", "12")), profile).triples


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("decimal", "-.5", "1e3"),
        ("double", "1e3", "1,5"),
        ("boolean", "0", "yes"),
        ("byte", "-128", "128"),
        ("positiveInteger", "1", "0"),
        ("date", "2000-02-29", "1900-02-29"),
        ("dateTime", "2020-01-02T03:04:05.6+01:00", "2020-01-02"),
        ("gYear", "0987", "87"),
        ("duration", "P1YT2.5S", "P1YT"),
    ],
)
def test_the_forms_of_a_datatype(name, right, wrong):
    assert is_of_type(right, name)
    assert not is_of_type(wrong, name)


@pytest.mark.parametrize(
    ("old", "new", "error"),
    [
        ('split: ";"', 'split: " | "', r"profile.yml:9.*write ' \\\| '"),
        ('split: ";"', r"split: '\s+|\s+'", r"profile.yml:9.*does not stand for itself"),
        ('split: ";"', 'split: " + "', r"profile.yml:9.*write ' \\\+ '"),
        (NAME, "[schema:name, $(species.x)]", "yarrrml.yml:11.*species holds text"),
        (NAME, "[schema:name, $(barcode.x)]", "yarrrml.yml:11.*barcode holds text"),
        (NAME, "[schema:name, $(species)~IRI]", "yarrrml.yml:11.*write ~iri"),
        (NAME, "[schema:name, $(species)~uri]", "yarrrml.yml:11.*write ~iri"),
    ],
)
def test_a_mistake_is_refused_at_its_line(tmp_path, old, new, error):
    with pytest.raises(ProfileError, match=error):
        edited(tmp_path, old, new)


def test_darwin_core_reports_speak_only_of_what_the_file_has(hub, tmp_path):
    def repeats(text):
        report = hub.validate(written(tmp_path / "in.csv", text), profile="dwc")
        return [each.message for each in report.findings if each.code == "duplicate-key"]

    assert repeats("scientificName,eventDate\nZea mays,2020-02-30\nZea mays,2020-02-31\n") == [
        "This record repeats line 2."
    ]
    header = "scientificName,institutionCode,collectionCode,catalogNumber\n"
    assert repeats(header + "Zea mays,I,C,1\n" * 2) == ['catalogNumber "I:C:1" repeats line 2.']

    terms = "http://rs.tdwg.org/dwc/terms/"
    meta = (
        f'<archive xmlns="http://rs.tdwg.org/dwc/text/"><core rowType="{terms}Taxon" fieldsTerminatedBy=",">'
        f'<files><location>t.csv</location></files><id index="0"/><field index="1" term="{terms}scientificName"/>'
        "</core></archive>"
    )
    with zipfile.ZipFile(tmp_path / "taxa.zip", "w") as archive:
        archive.writestr("meta.xml", meta)
        archive.writestr("t.csv", "t1,Zea mays\n")
    report = hub.ingest(tmp_path / "taxa.zip", profile="dwc", source="taxa")
    assert report.completeness == {"occurrenceID": 0, "basisOfRecord": 0, "eventDate": 0}
    assert hub.sources()[0].completeness == report.completeness
