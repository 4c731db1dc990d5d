"""What someone who has only the command is told."""

import re
import shlex
import tomllib

import pytest
import typer.main

from stook.profile import bundled_names
from stook_api.cli import app
from stook_api.cli.tasks import EXAMPLES, FIRST_STEPS, TASKS, examples_of
from support.face import commands
from support.processes import run
from support.samples import ROOT

PYTHON_TYPE = re.compile(r"\b(str|int|bool|None|Path|INTEGER|Literal)\b|<path>|list\[")
INNER_WORD = re.compile(r"ledger|generation|\blift", re.IGNORECASE)


@pytest.fixture(scope="module")
def root():
    return typer.main.get_command(app)


def page(root, name):
    command, context = root, root.context_class(root, info_name="stook")
    for word in name.split()[1:]:
        command = command.commands[word]
        context = command.context_class(command, info_name=word, parent=context)
    return context.get_help()


def test_the_first_page_has_each_command_under_one_task_and_names_the_profiles(root):
    shown = run("--help").stdout

    assert sorted(name for names in TASKS.values() for name in names) == sorted(root.commands)
    assert re.search(r"^Check a file:\n  validate +Check files against a profile", shown, re.MULTILINE)
    assert ", ".join(bundled_names()) in shown
    assert ", ".join(bundled_names()) in page(root, "stook validate")


def test_each_page_has_examples_and_every_flag_and_no_word_from_the_code(root):
    leaves = commands(root)
    for name in {"stook", *leaves, *(name.rpartition(" ")[0] for name in leaves)}:
        shown = page(root, name)
        assert "\nExamples:\n  stook " in shown, name
        assert (name, PYTHON_TYPE.findall(shown), INNER_WORD.findall(shown)) == (name, [], [])
    for name, command in leaves.items():
        flags = [flag for each in command.params for flag in (*each.opts, *each.secondary_opts) if flag[0] == "-"]
        assert set(flags) <= set(re.findall(r"-[-\w]+", page(root, name))), name


def test_a_page_gives_what_is_required_the_choices_and_the_defaults():
    shown = " ".join(run("validate", "--help").stdout.split())

    assert shown.startswith("Usage: stook validate FILE... --profile PROFILE [OPTIONS] ")
    assert "--format NAME The report's form. One of: text, json, csv, turtle, html, xlsx. Default: text." in shown
    assert "Default: stook-data. The variable STOOK_DATA also sets it." in shown


def test_every_example_is_understood_and_names_files_that_exist(root, empty_hub, monkeypatch):
    monkeypatch.setenv("STOOK_DATA", str(empty_hub))
    parsed = []
    for name, command in commands(root).items():
        for line in examples_of(name):
            words = shlex.split(line.removeprefix(name).partition(" > ")[0])
            assert all(list(ROOT.glob(word)) for word in words if word.startswith("examples/")), line
            command.make_context(name, words).close()
            parsed.append(line)
    assert sorted(parsed) == sorted(EXAMPLES)


@pytest.mark.slow
def test_the_first_steps_work_in_an_empty_folder(tmp_path):
    *steps, serving = FIRST_STEPS
    done = [run(*shlex.split(line)[1:], cwd=tmp_path) for line in [*steps, *examples_of("stook search")]]

    assert [each.returncode for each in done] == [0, 1, 1, 0, 0]
    assert "Barbu des Causses" in done[-1].stdout
    assert serving in EXAMPLES


def test_the_version_is_that_of_the_package():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    shown = run("--version")
    assert (shown.returncode, shown.stdout) == (0, f"stook {version}\n")
