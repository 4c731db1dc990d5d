from support.processes import serving
from support.samples import json_file, resource

NAME = "SELECT ?name { ?record a stook:GeneticResource ; schema:name ?name }"


def test_a_formula_is_unchanged_in_the_csv_of_sparql_and_guarded_in_that_of_search(hub, data, tmp_path):
    hub.ingest(json_file(tmp_path, [resource(name="=1+1")]), profile="rare", source="crb")
    with serving(data) as server:
        assert server.get("/sparql", query=NAME, format="csv").text == "name\r\n=1+1\r\n"
        assert "'=1+1" in server.get("/search", format="csv").text
