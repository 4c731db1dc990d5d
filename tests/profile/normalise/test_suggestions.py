"""What is suggested for a country, and for a code that is given in words. None of it is published."""

import pytest

from stook.profile import bundled_profile
from stook.profile.normalise.country_suggestions import likely_country
from stook.profile.shacl.suggestions import nearest
from support.samples import accession, resource, tsv_file, validate, values


def test_countries():
    meant = {
        "Deutschland": "DEU",
        "España": "ESP",
        "Россия": "RUS",
        "Holland": "NLD",
        "GER": "DEU",
        "U.S.A.": "USA",
        "276": "DEU",
        "Phillipines": "PHL",
        "Itlay": "ITA",
        "Yugoslavija": "YUG",
    }
    unclear = ["Korea", "Nigera", "Indiana", "Siberia", "XYZ", "JYV", "Pacific Ocean", "Europe", "?", "x" * 5000]
    assert {text: likely_country(text) for text in [*meant, *unclear]} == meant | dict.fromkeys(unclear)


@pytest.mark.parametrize(
    ("field", "meant"),
    [
        ("SAMPSTAT", {"landrace": "300", "Landraces": "300", "local variety": "300", "300) Traditional": "300"}),
        (
            "SAMPSTAT",
            {"breeding line": "410", "improved cultivar": "500", "inbred": "414", "CWR": "100", "4121": "412"},
        ),
        ("SAMPSTAT", {"cultivar": None, "population": None, "300 or 500": None, "no landrace": None, "700": None}),
        ("COLLSRC", {"market": "30", "home garden": "23", "genebank": "40", "farm": "20", "habitat": None}),
        ("STORAGE", {"long-term": "13", "seed": "10", "in vitro": "30", "cryo": "40", "term": None}),
        ("NICODE", {"Netherlands": "NLD", "NL": "NLD", "GER": "DEU", "XXX": None}),
    ],
)
def test_codes_given_as_words(field, meant):
    options = next(shape.options for shape in bundled_profile("eurisco").field_shapes[field] if shape.options)
    assert {text: getattr(nearest(text, options), "value", None) for text in meant} == meant


def test_a_suggestion_is_said_and_not_published(hub, tmp_path):
    report = hub.ingest(tsv_file(tmp_path, [accession(ORIGCTY="Holland", SAMPSTAT="landrace")]), profile="eurisco")
    said = {finding.suggestion: finding.message for finding in report.findings if finding.level == "warning"}
    assert said["NLD"].endswith("; left out. Did you mean NLD (Netherlands)?")
    assert said["300"].endswith("Did you mean 300 (Traditional cultivar/landrace)?")
    assert values(hub, "schema:countryOfOrigin") == []
    assert values(hub, "germplasm:biologicalStatus/skos:notation") == ["unknown"]


def test_a_country_in_free_text_is_remarked_on_only_if_one_is_near(tmp_path):
    records = [resource(1, countryOfOrigin="Germny"), resource(2, countryOfOrigin="Pacific Ocean")]
    findings = validate(tsv_file(tmp_path, records), profile="rare").findings
    about_countries = [(each.level, each.line, each.suggestion) for each in findings if each.field == "countryOfOrigin"]
    assert about_countries == [("message", 2, "Germany")]
