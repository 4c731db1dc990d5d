import shutil

import pytest

import stook
from stook.model.namespaces import XSD
from stook.profile import bundled_names, compile_profile, load_profile
from stook.profile.files import ProfileFiles, find_files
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


def test_a_kept_copy_opens_although_the_profile_would_now_be_refused(folder, hub, monkeypatch):
    spec = folder / "profile.yml"
    spec.write_text(spec.read_text().replace('";"', '"(;)"'))
    with monkeypatch.context() as earlier_release:
        earlier_release.setattr("stook.hub.api.load_profile", lambda path: compile_profile(find_files(path)))
        hub.ingest(SHEETS, profile=folder, source="sheets")
    with pytest.raises(stook.ProfileError, match="would become values"):
        hub.ingest(SHEETS, profile=folder, source="sheets")
    hub.rebuild()

    assert hub.document("sheets", "H0001")["name"] == "Triticum aestivum"
    assert hub.search(filters={"condition": "good"}).total == 1


@pytest.mark.parametrize("name", bundled_names())
def test_a_copy_of_a_bundled_profile_has_no_mistakes(name):
    copy = ProfileFiles.from_json(load_profile(name).files.to_json().replace('["stook:', '["copy/'))
    assert not copy.is_bundled
    assert [str(mistake) for mistake in compile_profile(copy).mistakes] == []


def test_a_pattern_that_only_one_engine_knows_is_no_mistake(folder):
    shapes = folder / "shapes.ttl"
    shapes.write_text(shapes.read_text().replace("^H[", r"^\\p{Lu}["))
    assert tally(validate(SHEETS, profile=folder)) == ("validated", 3, 2, 1)


@pytest.mark.parametrize(
    ("file", "old", "new", "error"),
    [
        ("profile.yml", "key:", "keys:", "profile.yml:14: unknown key 'keys'"),
        ("profile.yml", "{split:", "{splitt:", "profile.yml:9: unknown key 'splitt'"),
        ("profile.yml", "[listed]", "[lsted]", "profile.yml:8: 'lsted' is no normaliser"),
        ("profile.yml", "[barcode]", "[code]", "profile.yml:14: there is no field 'code'"),
        ("profile.yml", "  species:\n", "  barcode:\n", "profile.yml:7: the key 'barcode' is given twice"),
        ("sheet.yarrrml.yml", "    po:", "    pos:", "sheet.yarrrml.yml:8: unknown key 'pos'"),
        ("profile.yml", '";"', '"|"', r"profile.yml:9: .* matches the empty text.* write '\\\|'"),
        ("profile.yml", '";"', '"."', "profile.yml:9: .* matches every character"),
        ("profile.yml", '";"', '"(;|,)"', "profile.yml:9: .* would become values"),
        ("sheet.yarrrml.yml", "$(species)", "$(taxa.name)", "yml:11: taxa has no key 'name'; did you mean named"),
        ("sheet.yarrrml.yml", "$(species)", "$(taxa.named.x)", "yml:11: taxa.named holds text"),
        ("sheet.yarrrml.yml", "$(species)", "$(taxa)", "yml:11: taxa has several parts"),
        ("shapes.ttl", "^H[0-9]{4}", "^H[0-9{4}", "shapes.ttl:8: the sh:pattern .* is not a regular expression"),
        ("shapes.ttl", "sh:maxCount 1", f"sh:datatype <{XSD}text>", "shapes.ttl:9: xsd:text is no datatype"),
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
