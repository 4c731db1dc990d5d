"""A verdict is recalled only while nothing that it depends on has changed."""

import shutil

import pytest

from stook.model import bundled
from stook.pipeline.submit import known_verdicts


@pytest.fixture
def version(tmp_path, monkeypatch):
    """The library's version, worked out from a copy of its files."""
    for name in ("PACKAGE", "ONTOLOGIES"):
        copy = shutil.copytree(getattr(bundled, name), tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
        monkeypatch.setattr(bundled, name, copy)
    return known_verdicts.code_version.__wrapped__


def test_any_module_or_vocabulary_counts(version, tmp_path):
    seen = [version()]
    for name in ("PACKAGE/model/namespaces.py", "PACKAGE/model/vocabulary.py", "PACKAGE/new.py", "ONTOLOGIES/new.ttl"):
        with (tmp_path / name).open("a") as file:
            file.write("# A change.\n")
        seen.append(version())
    assert len(set(seen)) == len(seen)
    assert version() == seen[-1]


def test_the_version_of_a_library_counts(version, monkeypatch):
    before, installed = version(), known_verdicts.metadata.version
    monkeypatch.setattr(
        known_verdicts.metadata, "version", lambda name: "0" if name == "pycountry" else installed(name)
    )
    assert version() != before
