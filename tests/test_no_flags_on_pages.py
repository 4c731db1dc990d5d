"""No page tells its reader to type a flag or a command.

Any text of the library may end up on a page, in a finding or an error. So flags and commands may stand only where no
page gets them from: in the command line's own files, in an error's `on_command_line`, and in a `HubError`.
"""

import ast
import re
from functools import cache

import pytest

from stook.model.errors import HubError, UsageError, for_a_page
from support.face import commands
from support.samples import ROOT

FOR_THE_COMMAND_LINE_ALONE = (
    "api/stook_api/cli/",
    "graph/stook/output/reports/command_line.py",
    # No route calls these: `Hub`, opening a hub at another address, `stook check`, and loading a list of taxa.
    "graph/stook/hub/api.py",
    "graph/stook/hub/opening.py",
    "graph/stook/pipeline/integrity.py",
    "graph/stook/federations/geome/hooks.py",
    "graph/stook/pipeline/submit/taxon_lists/",
)
# A style sheet's variables look like flags.
NOT_SHOWN = re.compile(r"\{#.*?#\}|<style>.*?</style>|style=\"[^\"]*\"|var\(--[\w-]+\)|^\s*#[^\n]*", re.S | re.M)


@cache
def flag_or_command():
    names = {name.split()[1] for name in commands()}
    assert {"ingest", "source"} <= names
    return re.compile(rf"(?<![\w<!-])--[a-z]{{2}}[\w-]*|\bstook (?:{'|'.join(names)})\b")


def texts_for_anyone(node):
    """The texts in Python code, without docstrings and without those that only the command line shows."""
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    is_advice = isinstance(node, ast.keyword) and node.arg == "on_command_line"
    is_for_the_operator = isinstance(node, ast.Call) and ast.unparse(node.func) == "HubError"
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif not (is_docstring or is_advice or is_for_the_operator):
        for child in ast.iter_child_nodes(node):
            yield from texts_for_anyone(child)


def told_in_code(code):
    return [found for text in texts_for_anyone(ast.parse(code)) for found in flag_or_command().findall(text)]


@pytest.mark.parametrize(
    ("code", "told"),
    [
        ('Finding(level, "over-limit", f"{name} is long. Give --force.")', ["--force"]),
        ('ADVICE = "See `stook lookup load`."', ["stook lookup"]),
        ('raise UsageError("name a source", on_command_line="give --source")', []),
    ],
)
def test_the_search_finds_what_it_is_meant_to(code, told):
    assert told_in_code(code) == told


@pytest.mark.slow
def test_no_text_that_can_reach_a_page_has_a_flag_or_a_command():
    files = [path for folder in ("graph", "api") for path in (ROOT / folder).rglob("*.py")]
    named = {path.relative_to(ROOT).as_posix(): path for path in files}
    shown = {name: path for name, path in named.items() if not name.startswith(FOR_THE_COMMAND_LINE_ALONE)}
    assert len(shown) > 300
    assert {name: told for name, path in shown.items() if (told := told_in_code(path.read_text()))} == {}


def test_no_template_shape_or_profile_has_a_flag_or_a_command():
    patterns = ("api/**/templates/**/*.html", "graph/**/*.html", "shapes/*.ttl", "mappings/*/profile.yml")
    texts = {path: NOT_SHOWN.sub("", path.read_text()) for pattern in patterns for path in ROOT.glob(pattern)}
    assert {"report.html", "findings.html", "eurisco.ttl", "profile.yml"} <= {path.name for path in texts}
    assert {path: told for path, text in texts.items() if (told := flag_or_command().findall(text))} == {}


def test_an_error_names_its_flag_on_the_command_line_alone():
    error = UsageError("name the source", on_command_line="give --source")
    assert (str(error), for_a_page(error)) == ("name the source; give --source", "name the source")
    assert "rebuild" not in for_a_page(HubError("the index is damaged; `stook rebuild` makes it again"))
