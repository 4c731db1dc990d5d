"""Another package adds a reader and a normaliser by entry points."""

import json
import os

import pytest

from support.processes import run_process

MODULE = """
from stook.read import Record

def read_cards(files, layout, source):
    for file in files:
        for line, text in enumerate(file.path.read_text().splitlines(), 1):
            number, shelf = text.split("=")
            yield Record(file.name, line, {"number": number, "shelf": shelf}, {})

def shelf_mark(text):
    return text.replace(" ", "").upper()
"""
ENTRY_POINTS = """
[stook.readers]
cards = invented_cards:read_cards
[stook.normalisers]
shelf_mark = invented_cards:shelf_mark
broken = invented_cards:not_there
"""
PROFILE = """
name: cards
protocol: cards
fields:
  number:
  shelf: {normalise: [%s]}
key: [number]
"""
MAPPING = """
mappings:
  card:
    sources: [[records.json~jsonpath, "$[*]"]]
    s: $(_record)
    po: [[a, schema:Thing], [schema:name, $(shelf)]]
"""
SHAPES = "<urn:x:card> <http://www.w3.org/ns/shacl#targetClass> <http://schema.org/Thing> ."


@pytest.mark.slow
def test_a_package_adds_a_reader_and_a_normaliser(empty_hub, hub, tmp_path):
    files = {
        "site/invented_cards.py": MODULE,
        "site/invented_cards-1.dist-info/METADATA": "Name: invented-cards\nVersion: 1\n",
        "site/invented_cards-1.dist-info/entry_points.txt": ENTRY_POINTS,
        "cards/profile.yml": PROFILE % "shelf_mark",
        "cards/card.yarrrml.yml": MAPPING,
        "cards/card.ttl": SHAPES,
        "cards.txt": "1=a 12\n2=b 7\n",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)

    def ingest():
        arguments = "cards.txt", "--profile", "cards", "--source", "s", "--json", "--data", empty_hub
        return run_process("ingest", *arguments, cwd=tmp_path, PYTHONPATH=search_path(tmp_path / "site"))

    done = ingest()
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["counts"]["added"] == 2
    assert sorted(row["n"] for row in hub.select("SELECT ?n { ?s a schema:Thing ; schema:name ?n }")) == ["A12", "B7"]

    (tmp_path / "cards/profile.yml").write_text(PROFILE % "broken")
    done = ingest()
    assert done.returncode == 2
    assert "invented_cards:not_there, which is 'broken' in stook.normalisers, cannot be loaded" in done.stderr


def search_path(folder):
    return os.pathsep.join(filter(None, [str(folder), os.environ.get("PYTHONPATH")]))
