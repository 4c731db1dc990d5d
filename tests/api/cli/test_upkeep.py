import pytest

from support.processes import run


@pytest.mark.parametrize(
    ("options", "environment"),
    [([], {}), (["--store=embedded"], {}), ([], {"STOOK_BASE_URL": "https://hub.example.org/"})],
)
def test_rebuild_makes_no_hub_in_a_mistyped_folder(options, environment, tmp_path):
    result = run("rebuild", "--data", tmp_path / "typo", *options, **environment)

    assert (result.returncode, result.stdout) == (2, "")
    assert f"there is no hub in the data folder {tmp_path / 'typo'}" in result.stderr
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("option", "base_url"),
    [("--base-url=https://hub.example.org/", "https://hub.example.org/"), ("--title=Seeds", "http://127.0.0.1:8000/")],
)
def test_rebuild_sets_up_a_new_hub_with_a_base_url_or_a_title(option, base_url, data):
    assert run("rebuild", "--data", data, option).stdout == f"Rebuilt 0 records under {base_url}\n"
    assert run("rebuild", "--data", data).stdout == f"Rebuilt 0 records under {base_url}\n"
