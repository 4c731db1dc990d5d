"""Everyday mappings give the same graph here as with the reference parser and Morph-KGC. The data are invented."""

import csv
import io
import json
import shutil
import subprocess

import pyoxigraph as ox
import pytest

from stook import ProfileError
from stook.profile.lift.mapping import Mapping
from stook.profile.lift.yarrrml import compile_yarrrml
from support.samples import ROOT

BOOK = {
    "id": "b1",
    "kind": "book",
    "authors": [{"aid": "ann", "org": "north"}, {"aid": "bob", "org": "south"}],
    "orgs": [{"oid": "south", "city": "Nice"}, {"oid": "north", "city": "Oslo"}, {"oid": "west", "city": "Cork"}],
    "sizes": {"h": {"unit": "cm"}, "w": {"unit": "mm"}},
}
TABLE = "id,full name,a.b,kind\n1,Ann Lee,x,cat\n2,Bob,y,dog\n"
CONDITION = "{function: %s, parameters: [[%s, $(kind)], [%s, cat]]}"

# Each has its mappings, and the triples that they give, without the namespace.
MAPPINGS = {
    "prefixes-in-literals": (
        """
  r:
    sources: [[records.json~jsonpath, "$[*]"]]
    s: ex:$(id)
    po: [[ex:p, ex:Thing], [ex:q, ex:$(kind)]]""",
        ['<b1> <p> "http://x/Thing"', '<b1> <q> "http://x/book"'],
    ),
    "members-of-an-object": (
        """
  size:
    sources: [[records.json~jsonpath, "$[*].sizes.*"]]
    s: ex:$(unit)
    po: [[ex:unit, $(unit)]]""",
        ['<cm> <unit> "cm"', '<mm> <unit> "mm"'],
    ),
    "link-in-one-iteration": (
        """
  author:
    sources: [[records.json~jsonpath, "$[*].authors[*]"]]
    s: ex:$(aid)
    po: [{p: ex:at, o: {mapping: org}}]
  org:
    sources: [[records.json~jsonpath, "$[*].authors[*]"]]
    s: ex:$(org)
    po: [[ex:code, $(org)]]""",
        ["<ann> <at> <north>", "<bob> <at> <south>", '<north> <code> "north"', '<south> <code> "south"'],
    ),
    "join": (
        """
  author:
    sources: [[records.json~jsonpath, "$[*].authors[*]"]]
    s: ex:$(aid)
    po:
      - p: ex:in
        o:
          - mapping: city
            condition: {function: equal, parameters: [[str1, $(org), s], [str2, $(oid), o]]}
  city:
    sources: [[records.json~jsonpath, "$[*].orgs[*]"]]
    s: ex:$(city)
    po: [[ex:is, city]]""",
        ["<ann> <in> <Oslo>", "<bob> <in> <Nice>", *(f'<{city}> <is> "city"' for city in ("Cork", "Nice", "Oslo"))],
    ),
    "table": (
        """
  row:
    sources: [[records.csv~csv]]
    s: ex:$(id)
    po: [[ex:name, $(full name)], [ex:page, ex:$(full name)~iri], [ex:ab, $(a.b)]]""",
        [
            *('<1> <name> "Ann Lee"', "<1> <page> <Ann%20Lee>", '<1> <ab> "x"'),
            *('<2> <name> "Bob"', "<2> <page> <Bob>", '<2> <ab> "y"'),
        ],
    ),
    "conditions": (
        f"""
  row:
    sources: [[records.csv~csv]]
    s: ex:$(id)
    po:
      - p: ex:purrs
        o: $(kind)
        condition: {CONDITION % ("equal", "str1", "str2")}
  other:
    sources: [[records.csv~csv]]
    s: ex:$(id)
    condition: {CONDITION % ("notEqual", "grel:valueParameter", "grel:valueParameter2")}
    po: [[ex:other, $(kind)]]""",
        ['<1> <purrs> "cat"', '<2> <other> "dog"'],
    ),
}
_MORPH = """
import json, sys, morph_kgc
made = {}
for file in sys.argv[1:]:
    settings = f"[CONFIGURATION]\\nnumber_of_processes=1\\nlogging_level=ERROR\\n[Source]\\nmappings={file}"
    made[file.removesuffix(".ttl")] = list(morph_kgc.materialize_set(settings))
json.dump(made, open("made.json", "w"))
"""


def document(name):
    grel = "http://users.ugent.be/~bjdmeest/function/grel.ttl#"
    return f"prefixes:\n  {{ex: 'http://x/', grel: '{grel}'}}\nmappings:{MAPPINGS[name][0]}\n"


def short(triples):
    parsed = ox.parse("".join(triples), ox.RdfFormat.N_TRIPLES)
    return sorted(str(quad.triple).replace("<http://x/", "<") for quad in parsed)


@pytest.mark.parametrize("name", MAPPINGS)
def test_stook_gives_the_graph(name):
    records = list(csv.DictReader(io.StringIO(TABLE))) if "~csv" in document(name) else [BOOK]
    mapping = Mapping(tuple(compile_yarrrml(document(name), "m.yml", list(records[0]))))
    scope = {"_record": "urn:r"}
    traced = (cell for record in records for cell in mapping.trace(record, scope) if cell.term)

    assert short(mapping.lift(record, scope).shared for record in records) == sorted(MAPPINGS[name][1])
    assert short(f"{cell.subject} {cell.predicate} {cell.term} .\n" for cell in traced) == sorted(MAPPINGS[name][1])


def test_sources_that_name_two_tables_are_refused():
    with pytest.raises(ProfileError, match=r"m\.yml:12: a profile reads one kind of table"):
        compile_yarrrml(document("conditions").replace("records.csv", "pets.csv", 1), "m.yml", ["id", "kind"])


@pytest.mark.slow
def test_the_reference_parser_and_morph_kgc_give_the_same(tmp_path):
    from benchmarks.peers import installed

    parser = ROOT / "node_modules/.bin/yarrrml-parser"
    if not (parser.exists() and shutil.which("node")):
        pytest.skip("the reference parser is not installed; `make test` does that where npm is")
    (tmp_path / "records.json").write_text(json.dumps([BOOK]))
    (tmp_path / "records.csv").write_text(TABLE)
    for name in MAPPINGS:
        (tmp_path / f"{name}.yml").write_text(document(name))
        done = subprocess.run([parser, "-i", f"{name}.yml", "-o", f"{name}.ttl"], cwd=tmp_path, capture_output=True)
        assert (done.returncode, done.stderr) == (0, b"")
    # Morph-KGC does not run the older form of functions that the reference parser writes for conditions.
    compared = [name for name in MAPPINGS if name != "conditions"]
    command = [installed("morph-kgc") / "python", "-c", _MORPH, *(f"{name}.ttl" for name in compared)]
    subprocess.run(command, cwd=tmp_path, check=True)

    made = json.loads((tmp_path / "made.json").read_text())
    assert {name: short(f"{triple} .\n" for triple in made[name]) for name in compared} == {
        name: sorted(MAPPINGS[name][1]) for name in compared
    }
