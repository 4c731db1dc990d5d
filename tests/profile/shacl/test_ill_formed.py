import shutil

import pytest

from stook.model.errors import ProfileError
from stook.profile import bundled_names, compile_profile, load_profile
from stook.profile.files import find_files
from stook.profile.shacl.ill_formed import ill_formed
from stook.profile.shacl.outside import read_shapes
from stook.read import Input
from support.reference import shapes_file
from support.samples import ROOT


def read(folder, inner):
    file = shapes_file(folder, f":s sh:targetClass :C ;\n sh:property [ {inner} ] .")
    return read_shapes([Input(file, file.name)])


def edited_profile(folder, old, new):
    folder = shutil.copytree(ROOT / "examples/herbarium-profile", folder / "profile")
    text = (folder / "shapes.ttl").read_text()
    (folder / "shapes.ttl").write_text(text.replace(old, new, 1))
    return folder, text[: text.index(old)].count("\n") + 1


@pytest.mark.parametrize(
    ("inner", "cause"),
    [
        ("sh:minCount 1", "sh:path is missing"),
        ("sh:datatype xsd:string", "sh:path is missing"),
        ('sh:path "name"', "sh:path takes an IRI"),
        ("sh:path :a, :b", "sh:path is given more than once"),
        ('sh:path :a ; sh:class "C"', "sh:class takes an IRI"),
        ("sh:path :a ; sh:pattern :b", "sh:pattern takes a literal"),
        ("sh:path :a ; sh:nodeKind sh:Iri", "sh:Iri is no term of SHACL; did you mean sh:IRI"),
    ],
)
def test_an_ill_formed_shape_is_refused_with_its_file_and_name(tmp_path, inner, cause):
    with pytest.raises(ProfileError, match=rf"^shapes.ttl:12: in .* of <http://shapes.example/s>, {cause}"):
        read(tmp_path, inner)


def test_a_misspelled_term_gets_a_remark(tmp_path):
    assert read(tmp_path, "sh:path :a ; sh:mincount 1 ; sh:order 1").remarks == [
        "shapes.ttl:12: in the shape for a of <http://shapes.example/s>, "
        "sh:mincount is no term of SHACL; did you mean sh:minCount?"
    ]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("sh:path schema:identifier ;", "", "sh:path is missing"),
        ("sh:maxCount 1", 'sh:maxCount "x"', "sh:maxCount takes a whole number"),
        ("sh:minCount 1", 'sh:minCount "x"', "sh:minCount takes a whole number"),
        ("sh:Warning", "sh:warning", r"did you mean sh:Warning\?"),
        ("sh:minCount", "sh:mincount", r"did you mean sh:minCount\?"),
    ],
)
def test_a_profile_is_refused_from_its_folder_but_a_kept_copy_opens(tmp_path, old, new, cause):
    folder, line = edited_profile(tmp_path, old, new)
    with pytest.raises(ProfileError, match=rf"shapes.ttl:{line}: in .*SheetShape>, .*{cause}"):
        load_profile(folder)
    assert compile_profile(find_files(folder)).shapes.target_classes


def test_a_misspelled_target_is_named(tmp_path):
    with pytest.raises(ProfileError, match="did you mean sh:targetClass"):
        load_profile(edited_profile(tmp_path, "sh:targetClass", "sh:targetclass")[0])


def test_the_bundled_shapes_are_well_formed():
    assert [str(error) for name in bundled_names() for error in ill_formed(find_files(name).shapes)] == []
