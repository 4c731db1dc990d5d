import shutil

import pytest

import stook
from support.samples import ROOT, brief, exported, json_file, resource, tally, validate, values

SHEETS = ROOT / "examples/herbarium.csv"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(ROOT / "examples/herbarium-profile", tmp_path / "herbarium")


@pytest.mark.parametrize("engine", ["shacl", "pyshacl"])
def test_a_folder_with_no_python_is_a_profile(engine, folder, hub):
    report = hub.ingest(SHEETS, profile=folder, source="sheets", engine=engine)

    assert tally(report) == ("published", 3, 2, 1)
    assert brief(report) == [("warning", "not-in-vocabulary", 3, "condition"), ("error", "bad-format", 4, "barcode")]
    assert report.findings[0].suggestion == "brittle"
    assert values(hub, "schema:taxonomicRange/schema:name") == ["Triticum aestivum", "Vitis vinifera"]
    assert hub.document("sheets", "H0001")["recordedBy"] == ["Field team A", "Field team B"]


def test_the_hub_outlives_the_profiles_folder(folder, hub):
    hub.ingest(SHEETS, profile=folder, source="sheets")
    before = exported(hub)
    shutil.rmtree(folder)
    hub.rebuild()

    assert exported(hub) == before
    assert hub.check() == []


def test_a_profile_can_extend_a_bundled_one(tmp_path, hub):
    (tmp_path / "profile.yml").write_text("name: ours\nextends: rare\nfields:\n  identifier: {aliases: [code]}\n")
    record = resource(code="C1")
    del record["identifier"]
    hub.ingest(json_file(tmp_path, [record]), profile=tmp_path, source="s")

    assert values(hub, "schema:identifier") == ["C1"]


@pytest.mark.parametrize(
    ("file", "old", "new", "error"),
    [
        ("profile.yml", "key:", "keys:", "profile.yml:14: unknown key 'keys'"),
        ("profile.yml", "{split:", "{splitt:", "profile.yml:9: unknown key 'splitt'"),
        ("profile.yml", "[listed]", "[lsted]", "profile.yml:8: 'lsted' is no normaliser"),
        ("profile.yml", "[barcode]", "[code]", "profile.yml:14: there is no field 'code'"),
        ("profile.yml", "  species:\n", "  barcode:\n", "profile.yml:7: the key 'barcode' is given twice"),
        ("sheet.yarrrml.yml", "    po:", "    pos:", "sheet.yarrrml.yml:8: unknown key 'pos'"),
        ("shapes.ttl", "ex:Sheet ;", "ex:Sheet", "shapes.ttl:7: this is not valid Turtle"),
        ("shapes.ttl", "sh:targetClass", "sh:class", "no shape has a target"),
        (
            "shapes.ttl",
            "sh:targetClass ex:Sheet",
            "sh:targetClass ex:Shet",
            "no shape targets a class that the mapping",
        ),
    ],
)
def test_a_fault_in_a_profile_is_named_with_its_line(file, old, new, error, folder):
    (folder / file).write_text((folder / file).read_text().replace(old, new))
    with pytest.raises(stook.ProfileError, match=error):
        validate(SHEETS, profile=folder)
