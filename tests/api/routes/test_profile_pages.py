import io

import openpyxl
import pytest
import rdflib
import yaml

from support.processes import serving
from support.samples import ROOT

BUNDLED = ["brapi", "eurisco", "faidare", "geome", "gotriple", "mcpd", "openaire", "rare"]
HERBARIUM = ROOT / "examples/herbarium-profile"


def fields(server, name):
    return {field["name"]: field for field in server.get(f"/profiles/{name}").json()["fields"]}


def test_the_bundled_profiles_are_listed_and_linked(demo_server):
    listed = {each["name"]: each for each in demo_server.get("/profiles").json()}
    page = demo_server.get("/profiles", "text/html").text

    assert set(BUNDLED) <= set(listed)
    assert [name for name in listed if f'href="/profiles/{name}"' not in page] == []
    assert "table" in listed["mcpd"]["formats"]


def test_a_profile_tells_what_each_field_takes(demo_server):
    found = fields(demo_server, "eurisco")

    assert (found["ACCENUMB"]["status"], found["ACCENUMB"]["several"]) == ("required", False)
    assert (found["STORAGE"]["status"], found["STORAGE"]["several"]) == ("optional", True)
    assert {option["value"]: option["label"] for option in found["SAMPSTAT"]["options"]}["412"] == "Hybrid"
    page = demo_server.get("/profiles/eurisco", "text/html").text
    assert [name for name in found if name not in page] == []


def test_the_template_has_a_column_for_each_field(demo_server):
    response = demo_server.get("/profiles/mcpd/template")
    sheet = openpyxl.load_workbook(io.BytesIO(response.content)).worksheets[0]

    assert response.headers["content-disposition"] == 'attachment; filename="mcpd-template.xlsx"'
    assert [cell.value for cell in sheet[1]] == list(fields(demo_server, "mcpd"))


@pytest.mark.parametrize("name", ["rare", "eurisco", "geome"])
def test_the_shapes_and_mappings_are_served_as_files_that_parse(demo_server, name):
    shapes = demo_server.get(f"/profiles/{name}/shapes")
    documents = list(yaml.safe_load_all(demo_server.get(f"/profiles/{name}/mapping").text))

    assert shapes.headers["content-type"].startswith("text/turtle")
    assert (None, rdflib.SH.targetClass, None) in rdflib.Graph().parse(data=shapes.text, format="turtle")
    assert {"mappings" in document for document in documents} == {True}


@pytest.mark.parametrize("part", ["", "/template", "/shapes", "/mapping"])
def test_an_unknown_profile_is_not_found(demo_server, part):
    assert demo_server.get(f"/profiles/herbarium{part}").status_code == 404


def test_a_sources_own_profile_is_offered_while_the_source_is_there(hub, data):
    hub.ingest(ROOT / "examples/herbarium.csv", profile=HERBARIUM, source="sheets")
    with serving(data) as server:
        assert "Herbarium sheets" in [each["title"] for each in server.get("/profiles").json()]
        found = fields(server, "herbarium")
        assert list(found) == ["barcode", "species", "condition", "collectors"]
        assert [option["value"] for option in found["condition"]["options"]] == ["good", "brittle", "damaged"]
        assert server.get("/profiles/herbarium/shapes").text == (HERBARIUM / "shapes.ttl").read_text()
        hub.remove_source("sheets")
        assert server.get("/profiles/herbarium").status_code == 404
