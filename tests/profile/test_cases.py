"""Profiles and files that were once misread in silence. Each has a folder in `cases`."""

import json
import shutil
from pathlib import Path

import pytest

import stook
from stook.model.limits import Limits
from stook.pipeline.submit.trial import trial
from stook.profile import load_profile
from stook.read import Input
from support.samples import ROOT, brief, json_file, tally, validate

CASES = Path(__file__).with_name("cases")
EX = "https://example.org/"


def lifted(profile, file):
    found = trial(Input(file, file.name, Limits()), load_profile(profile), 1, "http://hub/")
    assert found.findings == []
    return found.triples.splitlines()


@pytest.mark.parametrize(
    ("case", "predicates", "expected"),
    [
        ("wildcard", ["unit"], ['<size/cm> <unit> "cm" .', '<size/mm> <unit> "mm" .']),
        ("prefixed-literal", ["p", "q"], [f'<r/b1> <p> "{EX}Thing" .', f'<r/b1> <q> "{EX}book" .']),
        ("position", ["job"], ['<person/ann> <job> "Curator" .']),
        (
            "same-iterator-link",
            ["worksFor"],
            ["<person/ann> <worksFor> <org/north> .", "<person/bob> <worksFor> <org/south> ."],
        ),
    ],
)
def test_yarrrml_means_what_the_reference_means(case, predicates, expected):
    folder = CASES / f"yarrrml-{case}"
    triples = [triple.replace(f"<{EX}", "<") for triple in lifted(folder / "profile", folder / "records.json")]
    assert [triple for triple in triples if triple.split()[1][1:-1] in predicates] == expected


def test_each_mistake_is_refused_with_its_line_until_the_profile_is_right(tmp_path):
    folder = shutil.copytree(CASES / "split-pipe/p", tmp_path / "p")
    for file, error, wrong, right in [
        ("profile.yml", "profile.yml:4: .* matches the empty text", '"|"', r"'\|'"),
        ("m.yarrrml.yml", r"yml:9: .* no datatype; write xsd:\$\(when.type\)", "$(when.type)", "xsd:$(when.type)"),
        ("m.yarrrml.yml", "yml:10: when has no key 'valu'; did you mean value", "valu)", "value)"),
    ]:
        with pytest.raises(stook.ProfileError, match=error):
            load_profile(folder)
        (folder / file).write_text((folder / file).read_text().replace(wrong, right))

    assert [triple.split(" ", 2)[2] for triple in lifted(folder, CASES / "split-pipe/a.csv") if "/dwc/" in triple] == [
        '"Ann" .',
        '"Bob" .',
        '"2020-05-01"^^<http://www.w3.org/2001/XMLSchema#date> .',
        '"2020-05-01" .',
    ]


def test_shapes_are_added_to_those_that_inherited_fields_need(tmp_path):
    file = tmp_path / "a.csv"
    file.write_text("INSTCODE,ACCENUMB,GENUS,ORIGCTY,SAMPSTAT\nFRA999,1,Zea,FRA,7\n")
    own = validate(CASES / "extends-own-shapes/a.csv", profile=CASES / "extends-own-shapes/p")
    inherited = validate(file, profile=CASES / "extends-own-shapes/p")

    assert brief(own, "error") == [("error", "missing-value", 2, "ORIGCTY")]
    assert tally(inherited) == ("validated", 1, 1, 0)
    assert brief(inherited, "warning") == [("warning", "not-in-vocabulary", 2, "SAMPSTAT")]


def test_a_copy_of_the_parents_shapes_that_lacks_a_list_is_refused(tmp_path):
    (tmp_path / "profile.yml").write_text("name: mine\nextends: rare\nshapes: [copy.ttl]\n")
    (tmp_path / "copy.ttl").write_text((ROOT / "shapes/rare.ttl").read_text().replace("sh:in", "sh:description"))
    with pytest.raises(stook.ProfileError, match=r"profile\.yml:3: these shapes replace those of rare"):
        load_profile(tmp_path)


def test_rdf_is_told_that_it_can_be_validated_but_not_published(hub, tmp_path):
    rdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
    texts = {
        "a.ttl": (CASES / "turtle-source/a.ttl").read_text(),
        "b.txt": f"# Invented\n@prefix ex: <{EX}> .\nex:a a ex:B .\n",
        "c.nt": f'_:a <{EX}p> "x" .\n',
        "d.jsonld": json.dumps({"@context": {"@vocab": EX}, "@id": f"{EX}1", "name": "One"}),
        "e.rdf": f'<?xml version="1.0"?>\n<rdf:RDF xmlns:rdf="{rdf}"><rdf:Description/></rdf:RDF>',
    }
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
        for profile in ("mcpd", "rare"):
            report = hub.ingest(tmp_path / name, profile=profile, source="r")
            (fatal,) = (finding for finding in report.findings if finding.level == "fatal")
            assert "can be checked" in fatal.message
            assert "cannot be published" in fatal.message
            assert fatal.suggestion is None


@pytest.mark.parametrize(
    ("record", "suggestion"),
    [
        ({"name": "One", "description": "Invented", "genus": "Zea", "id": "1"}, None),
        ({"id": "1", "key": "k", "name": "One", "entity": "e"}, None),
        ({"germplasmDbId": "1", "germplasmName": "One"}, "brapi"),
    ],
)
def test_only_brapi_is_said_to_look_like_it(record, suggestion, tmp_path):
    report = validate(json_file(tmp_path, [record]), profile="mcpd")
    assert [finding.suggestion for finding in report.findings if finding.level == "fatal"] == [suggestion]
