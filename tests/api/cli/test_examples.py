from support.processes import run
from support.samples import ROOT


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_examples_are_written_and_a_second_time_only_those_that_are_missing(tmp_path):
    folder = tmp_path / "new/examples"
    assert run("examples", folder).returncode == 0
    assert run("examples", folder).stdout == f"The examples are already in {folder}\n"
    (folder / "orchard.csv").unlink()
    assert run("examples", folder).stdout == f"Wrote 1 file to {folder}\n"
    assert contents(folder) == contents(ROOT / "examples")


def test_a_file_with_other_content_is_named_and_nothing_is_written(tmp_path):
    (tmp_path / "orchard.csv").write_text("mine")
    refused = run("examples", ".", cwd=tmp_path)

    assert refused.returncode == 2
    assert "1 file would be overwritten: orchard.csv" in refused.stderr
    assert contents(tmp_path) == {"orchard.csv": b"mine"}


def test_a_file_in_place_of_the_folder_is_an_error(tmp_path):
    (tmp_path / "taken").write_text("mine")
    refused = run("examples", "taken", cwd=tmp_path)
    assert (refused.returncode, refused.stderr) == (2, "stook: cannot write taken: File exists\n")
