"""Values so long that work which grew faster than they do would not end."""

import csv
import json
import sys
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stook.model.limits import Limits
from stook.profile import bundled_profile
from stook.profile.normalise import text, unicode_forms
from stook.profile.normalise.taxa import lineage, taxa
from stook.profile.normalise.typed import typed
from stook.profile.normalise.unicode_forms import normal_form
from stook.profile.normalise.values import ontology_terms
from stook.profile.normalise.works.agents import agents
from stook.profile.normalise.works.languages import languages
from stook.profile.normalise.works.prose import keywords
from stook.profile.normalise.works.published import publication_date
from support.samples import validate

LONG = 100_000
RESOURCE = {
    "pillarName": "Pilier Plante",
    "databaseSource": "Florilege",
    "portalURL": "https://crb.example.org/",
    "identifier": "a",
    "name": "b",
    "description": "c",
    "dataURL": "https://crb.example.org/r/a",
    "domain": "Plantae",
    "taxon": "Vitis",
}


def holds(hub, ask):
    return json.loads(hub.query(ask))["boolean"]


def written(tmp_path, record):
    (tmp_path / "records.json").write_text(json.dumps([record], indent=1))
    return tmp_path / "records.json"


def test_a_name_with_thousands_of_ranks_is_kept_as_text_and_linked_to_no_taxon(hub, tmp_path):
    name = "Zea mays" + " var. alba" * 3000
    report = hub.ingest(written(tmp_path, RESOURCE | {"taxon": name}), profile="rare", source="s")
    [finding] = [finding for finding in report.findings if finding.code == "not-recognised"]
    assert (report.counts.accepted, finding.field) == (1, "taxon")
    assert "more than 8 ranks" in finding.message
    assert taxa([name, "Vitis"]).value["named"] == ["Vitis"]
    assert holds(hub, f'ASK {{ ?record dwc:scientificName "{name}" }}')


def test_a_name_with_eight_ranks_has_them_all():
    assert len(lineage("Zea mays" + " var. alba" * 8)) == 10


@pytest.mark.parametrize("engine", ["shacl", "pyshacl"])
def test_a_long_run_of_digits_with_a_unit_is_not_a_number(tmp_path, engine):
    depth = "1" * LONG + "m"
    with (tmp_path / "Events.csv").open("w", newline="") as file:
        header = ["eventID", "locality", "country", "yearCollected", "minimumDepthInMeters"]
        csv.writer(file).writerows([header, ["e", "l", "France", "2020", depth]])
    report = validate(tmp_path / "Events.csv", profile="geome", engine=engine)
    assert ("not-a-number", "minimumDepthInMeters") in [(finding.code, finding.field) for finding in report.findings]
    assert typed(depth, type="FLOAT") == {"text": depth}


def test_a_long_subject_is_split_outside_its_brackets():
    enclosed = "(" + "a;" * LONG + ")"
    assert keywords("b;" * LONG + enclosed) == [{"text": "b"}, {"text": enclosed}]


def test_brackets_that_are_never_closed_stay_in_a_name():
    [agent] = agents("Doe (ed.), Jane" + "([" * LONG)
    assert agent["name"] == "Jane" + "([" * LONG + " Doe"


def test_a_long_run_of_years_is_a_date_only_if_it_ends_as_one():
    years = "2000-" * 1000
    assert publication_date(years + " 2001").value["value"] == "2000"
    assert [outcome.code for _, outcome in publication_date(years + "x").repairs] == ["not-recognised"]


def test_long_runs_of_spaces_and_colons_are_read():
    spaces, colons = "a" + " " * LONG + "b", "a (" + ":" * LONG
    assert languages(spaces + " ; fr").value["codes"] == ["fr"]
    assert ontology_terms(None, [spaces, colons]) == [{"name": spaces}, {"name": colons}]


def test_a_character_reference_of_thousands_of_digits_is_read_as_html_reads_it():
    assert text.without_markup(f"<b>&#{'1' * 5000};&#{'0' * 5000}233;</b>") == "\ufffdé"


def test_a_long_run_of_marks_is_put_in_order():
    assert text.tidy("x" + "\u0315\u0300" * LONG) == "x" + "\u0300" * LONG + "\u0315" * LONG


@given(st.text("aé\u0300\u0315\u0323\u0f73\uff9e\u1100\u1161ﬁ "), st.sampled_from(["NFC", "NFKD"]))
def test_text_with_a_long_run_of_marks_gets_the_standard_form(start, form):
    whole = start + "\u0315\u0300" * 60 + start
    assert normal_form(form, whole) == unicodedata.normalize(form, whole)


def test_a_run_of_any_mark_is_noticed():
    characters = map(chr, range(sys.maxunicode + 1))
    marks = [each for each in characters if unicodedata.combining(unicodedata.normalize("NFKD", each)[0])]
    assert [mark for mark in marks if not unicode_forms._MAY_BE_MARKS.search(mark * 100)] == []


def test_long_values_are_not_held_in_a_cache():
    name = "Zea mays " + "L" * LONG
    assert lineage(name) is not lineage(name)
    assert lineage("Zea mays L.") is lineage("Zea mays L.")


def test_each_of_many_unknown_values_is_reported_for_its_own_field():
    values = {"dc:language": [f"tongue {number}" for number in range(5000)]}
    repairs = bundled_profile("gotriple").rules.normalise(values, Limits().max_cell_characters).repairs
    assert [(repair.field, repair.given) for repair in repairs] == [("dc:language", v) for v in values["dc:language"]]


def test_each_of_many_faulty_values_in_a_cell_is_reported_and_left_out(hub, tmp_path):
    faulty = [f"x{number}" for number in range(1000)]
    record = {"NICODE": "NLD", "INSTCODE": "NLD037", "ACCENUMB": "1", "GENUS": "Zea"}
    file = written(tmp_path, record | {"DUPLSITE": ";".join([*faulty, "DEU146"])})
    report = hub.ingest(file, profile="eurisco")
    left_out = [finding.value for finding in report.findings if finding.message.endswith("; left out.")]
    assert sorted(left_out) == sorted(faulty)
    assert holds(hub, 'ASK { ?node ?property "DEU146" }')
    assert not holds(hub, 'ASK { ?node ?property "x7" }')


def test_records_with_overlong_keys_that_start_alike_are_rejected_for_that_alone(tmp_path):
    records = [RESOURCE | {"identifier": "k" * LONG + end, "name": end} for end in "ab"]
    (tmp_path / "records.json").write_text(json.dumps(records))
    report = validate(tmp_path / "records.json", profile="rare")
    errors = [finding for finding in report.findings if finding.level == "error"]
    assert [finding.code for finding in errors] == ["over-limit", "over-limit"]
    assert "STOOK_MAX_KEY_CHARACTERS" in errors[0].message


def test_thousands_of_values_in_a_part_of_the_key_reject_the_record(tmp_path):
    codes = [f"NLD{number:04}" for number in range(5000)]
    record = {"NICODE": "NLD", "INSTCODE": codes, "ACCENUMB": "1", "GENUS": "Zea"}
    report = validate(written(tmp_path, record), profile="eurisco")
    errors = {(finding.code, finding.field) for finding in report.findings if finding.level == "error"}
    assert (report.counts.rejected, errors) == (1, {("too-many-values", "INSTCODE")})
