import shutil
import subprocess

import pyoxigraph as ox
import pytest
import rdflib
from hypothesis import given
from hypothesis import strategies as st

from stook import ProfileError
from stook.model import terms
from stook.model.addresses import HUB, rebased
from stook.profile import load_profile
from stook.profile.lift.mapping import Mapping
from stook.profile.lift.yarrrml import compile_yarrrml
from support.samples import ROOT

SCOPE = {"_record": "urn:r", "_source": "urn:s", "_hub": HUB, "_documents": "urn:d/", "_key": "k"}
HEAD = """prefixes: {x: "http://x/"}
mappings:
  main:
    sources: [[records.json~jsonpath, "$[*]"]]
    s: $(_record)
    po:
      - """


def lift(rule, **values):
    mapping = Mapping(tuple(compile_yarrrml(HEAD + rule, "m.yml", ["a", "b", "two words"])))
    lifted = mapping.lift(values, SCOPE)
    traced = {f"{c.subject} {c.predicate} {c.term} .\n" for c in mapping.trace(values, SCOPE) if c.term}
    assert traced == set(terms.lines(lifted.triples + lifted.shared))
    return lifted.triples


def objects(rule, **values):
    return [value for _, _, value in terms.split(lift(rule, **values))]


@pytest.mark.parametrize(
    ("rule", "values", "expected"),
    [
        ("[x:p, $(a)]", {"a": ["1", "2", "1"]}, ['"1"', '"2"']),
        ("[x:p, $(a) and $(b)]", {"a": "1", "b": "2"}, ['"1 and 2"']),
        ("[x:p, $(a) and $(b)]", {"a": "1"}, []),
        ("[x:p, $(two words)]", {"two words": "1"}, ['"1"']),
        ("[x:p, x:$(a)~iri]", {"a": "a b/é#"}, ["<http://x/a%20b%2F%C3%A9%23>"]),
        ("[x:p, $(a)~iri]", {"a": "not an IRI"}, ['"not an IRI"']),
        ("[x:p, $(a), x:t]", {"a": "1"}, ['"1"^^<http://x/t>']),
        ("[x:p, $(a), fr~lang]", {"a": "1"}, ['"1"@fr']),
        ("{p: x:p, o: {value: $(a), language: $(b)}}", {"a": "1", "b": "de"}, ['"1"@de']),
        ("{p: x:p, o: {value: $(a), language: $(b)}}", {"a": "1", "b": 'de" .'}, ['"1"']),
        ("{p: x:p, o: {value: $(a), datatype: x:$(b)}}", {"a": "1", "b": "t"}, ['"1"^^<http://x/t>']),
        ("[x:p, \"$(a[?(@.k == 'y' && !@.n)].v)\"]", {"a": [{"k": "y", "v": "1"}, {"k": "z", "v": "2"}]}, ['"1"']),
        ("[x:p, x:$(a)]", {"a": "b c"}, ['"http://x/b c"']),
        ("[x:p, [geo:$(a), 'x: $(a)', 'x\\:$(a)']]", {"a": "1"}, ['"geo:1"', '"x: 1"', '"x:1"']),
        ("[x:p, $(a.*)]", {"a": {"en": "Oats", "fr": ["Avoine"]}}, ['"Oats"', '"Avoine"']),
        ("[x:p, $(a.*)]", {"a": ["1", "2"]}, ['"1"', '"2"']),
        ("[x:p, $(a.position)]", {"a": [{"n": "1"}, {"n": "2"}]}, ['"1"', '"2"']),
        ("[x:p, $(a.position)]", {"a": [{"position": "Curator"}, {"n": "2"}]}, ['"Curator"']),
        ("[a, https://schema.org/Thing]", {}, ["<http://schema.org/Thing>"]),
    ],
)
def test_term_maps(rule, values, expected):
    assert objects(rule, **values) == expected


def test_a_nested_iterator_makes_parts_under_the_record():
    rule = """{p: x:part, o: {mapping: part}}
  part:
    sources: [[records.json~jsonpath, "$[*].a[*]"]]
    s: $(_record)#part-$(position)
    po: [[x:name, $(name)]]"""
    assert objects(rule, a=[{"name": "A"}, {"name": "B"}]) == ["<urn:r#part-1>", "<urn:r#part-2>", '"A"', '"B"']


PARTS = """[a, x:R]
  part:
    sources: [[records.json~jsonpath, "$[*].a{}"]]
    s: $(_record)#$({})
    po: [[x:name, $(name)], [x:at, $(position)]]"""


def test_a_number_stands_in_for_a_missing_position_in_an_iri_but_not_in_a_literal():
    found = lift(PARTS.format("[*]", "position"), a=[{"name": "A", "position": "chair"}, {"name": "B"}])
    assert [(s, o) for s, _, o in terms.split(found)][1:] == [
        ("<urn:r#chair>", '"A"'),
        ("<urn:r#chair>", '"chair"'),
        ("<urn:r#2>", '"B"'),
    ]


def test_a_mapping_that_numbers_with_an_underscore_leaves_position_to_the_data():
    assert lift(PARTS.format("[*]", "_position"), a={"name": "A"}).endswith('<urn:r#1> <http://x/name> "A" .\n')


def test_a_star_still_reads_an_array_of_one_object():
    assert objects(PARTS.format(".*", "position"), a={"name": "A"})[1:] == ['"A"', '"1"']


def test_a_join_of_long_lists_takes_linear_time():
    rule = """[a, x:R]
  one:
    sources: [[records.json~jsonpath, "$[*].a[*]"]]
    s: $(_record)#a$(n)
    po: [{p: x:p, o: {mapping: other, condition: {function: equal, parameters: [[str1, $(n)], [str2, $(m)]]}}}]
  other:
    sources: [[records.json~jsonpath, "$[*].b[*]"]]
    s: $(_record)#b$(m)"""
    numbers = list(map(str, range(10_000)))
    found = objects(rule, a=[{"n": n} for n in numbers], b=[{"m": n} for n in reversed(numbers)])
    assert found[1:] == [f"<urn:r#b{n}>" for n in numbers]


@given(st.lists(st.text(max_size=5) | st.sampled_from(['"', "\\", " .\n", "<" + HUB, '"^^<a> .\n'])).map("".join))
def test_whatever_a_cell_holds_stays_one_literal(text):
    written = rebased(terms.in_graph(terms.as_stored(lift("[x:p, $(a)]", a=text + "!")), "urn:g"), "http://b/")
    assert [quad.object.value for quad in ox.parse(written, ox.RdfFormat.N_QUADS)] == [text + "!"]


@given(st.from_regex(r"[-+]?[0-9]{0,22}\.?[0-9]{1,22}", fullmatch=True), st.sampled_from(["decimal", "integer"]))
def test_literals_are_kept_as_the_store_would_return_them(number, datatype):
    triple = f"<urn:s> <urn:p> {terms.typed(number, datatype)} .\n"
    store = ox.Store()
    store.load(triple, ox.RdfFormat.N_TRIPLES)
    assert terms.as_stored(triple) == f"{next(iter(store)).triple} .\n"


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("{p: x:p, o: $(a), graphs: x}", "unknown key 'graphs'"),
        ("{p: x:p, o: $(a), condition: x}", "keys and values are expected"),
        ("{p: x:p, o: $(a), condition: {function: less, parameters: []}}", "is equal or notEqual"),
        ("{p: x:p, o: $(a), condition: {function: equal, parameters: [[str1, $(a)]]}}", "are str1 and str2"),
        ("{p: x:p, o: {mapping: main, c: {fn: equal, pms: [[str1, $(a)], [str2, $(b)]]}}}", "reach other records"),
        ("[x:p, $(a), xsd:datetime]", "is no datatype; did you mean xsd:dateTime"),
        ("[x:p, $(a), english~lang]", "is no language tag"),
        ("{p: x:p, o: [$(a), en~lang]}", "stands where a value should"),
        ("[x:p, '$(a[*].*)']", "must follow a key"),
        ("[x:p, $(c)]", "no field 'c'"),
        ("[y:p, $(a)]", "declare its prefix"),
        ("[x:p, $(a]", "not closed"),
        ("{p: x:p, o: {mapping: none}}", "no mapping named"),
        ("{p: x:p, o: {value: $(a), type: blank}}", "never blank"),
        ("[x:p, $(a..b)]", "JSONPath subset"),
    ],
)
def test_what_is_outside_the_subset_is_refused_with_its_line(rule, cause):
    with pytest.raises(ProfileError, match=f"m.yml:7: .*{cause}"):
        lift(rule)


@pytest.mark.slow
@pytest.mark.parametrize(
    "path", [*sorted(ROOT.glob("mappings/*/*.yarrrml.yml")), ROOT / "mappings/geome"], ids=lambda path: path.name
)
def test_the_reference_parser_accepts_a_bundled_mapping(path, tmp_path):
    if path.is_dir():
        path = tmp_path / "compiled.yml"
        path.write_text(load_profile("geome").files.mappings[0][1])
    parser = ROOT / "node_modules/.bin/yarrrml-parser"
    if not (parser.exists() and shutil.which("node")):
        pytest.skip("the reference parser is not installed; `make test` does that where npm is")
    externals = [part for name in SCOPE for part in ("-e", f"{name[1:]}=http://example.org/{name[1:]}/")]
    result = subprocess.run([parser, "-i", path, *externals], capture_output=True, text=True, check=True)

    assert result.stderr == ""
    assert path.name != "compiled.yml" or "urn:geome:attribute:urn:tissueType" in expanded(result.stdout)
    rml = rdflib.Graph().parse(data=result.stdout, format="turtle")
    assert list(rml.subjects(rdflib.RDF.type, rdflib.URIRef("http://www.w3.org/ns/r2rml#TriplesMap")))


def expanded(turtle):
    return rdflib.Graph().parse(data=turtle, format="turtle").serialize(format="nt")
