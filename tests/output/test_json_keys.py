"""JSON-LD read as plain JSON: each key has one name and one shape."""

import json
from collections import defaultdict

import pytest

from support.samples import BASE, json_file

RECORD = """<record><header><identifier>oai:example.org:{number}</identifier><datestamp>2024-01-01</datestamp></header>
<metadata><oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
<dc:identifier>https://example.org/{number}</dc:identifier><dc:creator>Exemple, Anne</dc:creator>{more}
</oai_dc:dc></metadata></record>"""
WORKS = [
    "<dc:title>Invented paper</dc:title><dc:identifier>https://doi.org/10.5555/A</dc:identifier><dc:subject>oats</dc:subject>",
    '<dc:title xml:lang="fr">Un article inventé</dc:title><dc:identifier>https://doi.org/10.5555/B</dc:identifier>'
    '<dc:identifier>http://hdl.handle.net/1234/5</dc:identifier><dc:subject xml:lang="fr">avoine</dc:subject>'
    "<dc:type>article</dc:type><dc:language>fr</dc:language>",
]
OWN_PROFILE = {
    "profile.yml": """
name: notes
title: Notes
formats: [json]
key: [id]
fields: {id: {}, title: {}, when: {}, tags: {}}
mappings: [note.yarrrml.yml]
shapes: [note.ttl]
""",
    "note.yarrrml.yml": """
prefixes: {schema: "http://schema.org/", ex: "https://example.org/terms/"}
mappings:
  note:
    sources: [[records.json~jsonpath, "$[*]"]]
    s: $(_record)
    po:
      - [a, schema:CreativeWork]
      - [schema:name, $(id)]
      - [ex:label, $(title)]
      - [[ex:date, schema:datePublished], $(when)]
      - [ex:tag, "$(tags[*])"]
""",
    "note.ttl": """
@prefix sh: <http://www.w3.org/ns/shacl#> .
<https://example.org/Note> sh:targetClass <http://schema.org/CreativeWork> ;
  sh:property [ sh:path <http://schema.org/name> ; sh:maxCount 1 ] .
""",
}


def shapes_by_key(nodes):
    """For the path of each key, the kinds of JSON that stand there."""
    found = defaultdict(set)

    def note(path, value):
        found[path].add(type(value).__name__)
        if isinstance(value, list):
            for member in value:
                note(f"{path}[]", member)
        elif isinstance(value, dict):
            for key in value.keys() - {"@context", "@included"}:
                note(f"{path}.{key}", value[key])

    for node in nodes:
        note("", node)
    return found


def dumped(hub, source):
    return json.loads(b"".join(hub.export(source, format="jsonld")))["@graph"]


def test_one_value_and_several_have_the_same_shape_in_documents_and_dumps(hub, tmp_path):
    records = "".join(RECORD.format(number=number, more=more) for number, more in enumerate(WORKS))
    page = tmp_path / "page.xml"
    page.write_text(
        f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>{records}</ListRecords></OAI-PMH>'
    )
    for source in ("a", "b"):
        hub.ingest(page, profile="gotriple", source=source)
    first, second = (hub.document("b", f"oai:example.org:{number}") for number in range(2))

    assert (first["sameAs"], len(second["sameAs"])) == (["https://doi.org/10.5555/a"], 2)
    assert first["keywords"] == [{"@value": "oats"}]
    assert second["keywords"] == [{"@value": "avoine", "@language": "fr"}]
    assert isinstance(first["@type"], list)
    assert first["author"][0]["@type"] == "Person"
    assert first["isDuplicateOf"] == f"{BASE}documents/a/oai:example.org:0"
    assert {path: kinds for path, kinds in shapes_by_key([first, second]).items() if len(kinds) > 1} == {}
    assert dumped(hub, "b")[:2] == [first, second]


def test_each_key_of_the_examples_has_one_shape_for_its_profile(demo_hub):
    by_kind = defaultdict(list)
    for source in demo_hub.sources():
        for node in dumped(demo_hub, source.name):
            kind = node["@id"].removeprefix(BASE).partition("/")[0]
            by_kind[source.profile if kind == "documents" else kind].append(node)

    assert {"rare", "brapi", "geome", "taxa", "countries"} <= by_kind.keys()
    for kind, nodes in by_kind.items():
        assert {path: kinds for path, kinds in shapes_by_key(nodes).items() if len(kinds) > 1} == {}, kind


def test_what_the_hub_adds_takes_no_name_from_a_profile(hub, tmp_path):
    (folder := tmp_path / "notes").mkdir()
    for name, text in OWN_PROFILE.items():
        (folder / name).write_text(text)
    notes = [{"id": "1", "title": "First", "when": "1999", "tags": ["a"]}, {"id": "2"}]
    hub.ingest(json_file(tmp_path, notes), profile=folder, source="s")
    full, bare = hub.document("s", "1"), hub.document("s", "2")

    assert (full["label"], full["date"], full["tag"], full["@type"]) == ("First", "1999", ["a"], "CreativeWork")
    assert (full["rdfs_label"], full["stook_date"]) == ("1", "1999-01-01")
    assert (bare["rdfs_label"], "label" in bare) == ("2", False)


@pytest.mark.parametrize(
    ("path", "shapes"),
    [
        (
            "/catalog",
            {".@type": "list", ".name": "str", ".homepage": "str", ".url": "str", ".service.endpointURL": "str"}
            | {".dataset[].license": "str", ".dataset[].distribution[].mediaType": "str", ".dcat_dataset[]": "str"}
            | {".dataset[].dcterms_publisher.foaf_name": "str", ".dataset[].entities": "int"},
        ),
        ("/sources/example-crb", {".publisher.name": "str", ".description": "str", ".triples": "int", ".url": "str"}),
        ("/taxa/Zea_mays", {".@type": "str", ".name": "str", ".parentTaxon": "str", ".within[]": "str"}),
        ("/countries/FRA", {".@type": "str", ".identifier": "str", ".name": "str", ".sameAs[]": "str"}),
    ],
)
def test_the_catalogue_and_shared_things_keep_their_keys(path, shapes, demo_server):
    found = shapes_by_key([demo_server.get(path).json()])
    assert {key: found[key] for key in shapes} == {key: {kind} for key, kind in shapes.items()}
