"""What keeps the code easy to find one's way in. import-linter holds the layers."""

import ast
import re
from collections import Counter

from support.samples import ROOT

LIBRARY = ROOT / "graph/stook"


def test_the_library_has_at_most_twelve_packages_and_no_loose_module():
    assert len(list(LIBRARY.glob("*/__init__.py"))) <= 12
    assert [path.name for path in LIBRARY.glob("*.py")] == ["__init__.py"]


def test_no_two_classes_have_one_name():
    paths = [*LIBRARY.rglob("*.py"), *(ROOT / "api").rglob("*.py")]
    nodes = [node for path in paths for node in ast.parse(path.read_text()).body]
    names = Counter(node.name for node in nodes if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


def test_the_architecture_names_files_that_exist():
    existing = [path.as_posix() for path in (*LIBRARY.rglob("*"), *(ROOT / "api").rglob("*"), *ROOT.glob("scripts/*"))]
    named = re.findall(r"`([\w/]+\.(?:py|sql))`", (ROOT / "docs/architecture.md").read_text())
    assert len(named) > 30
    assert [name for name in named if not any(path.endswith(f"/{name}") for path in existing)] == []
