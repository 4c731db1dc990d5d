import pyoxigraph as ox
import pytest

import stook
from stook.hub.workbench.contents import FocusScope
from stook.hub.workbench.store_order import StoreOrder
from stook.hub.workbench.store_worker import check
from stook.model.limits import Limits
from stook.profile.shacl.outside import read_shapes
from stook.profile.shacl.planning import plan
from stook.read import Input
from support.reference import shapes_file


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("SELECT $this { $this text:query 'wheat' }", "a query has text:query"),
        ("SELECT $this { $this <http://jena.apache.org/text#query> 'wheat' }", "a query has text:query"),
        (
            "SELECT $this {\n $this schema:name ?n .\n ?n ?n }",
            'a query is not valid SPARQL at its line 3, "\\?n \\?n }"',
        ),
    ],
)
def test_a_query_that_cannot_be_run_is_refused_with_its_file_and_shape(tmp_path, query, cause):
    file = shapes_file(tmp_path, f':s sh:targetNode :n ; sh:sparql [ sh:select """{query}""" ] .')
    outside = read_shapes([Input(file, file.name)])
    planned = plan(outside.shapes, file.name)
    order = StoreOrder(file, file.name, planned.for_store(), planned.shapes, {}, FocusScope("http://h/"), Limits())
    with pytest.raises(stook.QueryError, match=f"^shapes.ttl: in http://shapes.example/s, {cause}"):
        list(check(ox.Store(), order))


def test_a_result_on_an_inverse_path_says_what_links_to_the_node(demo_hub, tmp_path):
    text = """:s sh:targetNode :n ; sh:property [ sh:path [ sh:inversePath schema:taxonomicRange ] ; sh:minCount 1 ],
      [ sh:path ([ sh:inversePath :a ] [ sh:alternativePath (:b :c) ]) ; sh:minCount 1 ] ."""
    assert {(each.field, each.message) for each in demo_hub.shacl(shapes_file(tmp_path, text)).findings} == {
        ("^taxonomicRange", "Nothing has <http://shapes.example/n> as its taxonomicRange."),
        ("^a/(b|c)", "^a/(b|c) of <http://shapes.example/n> is required but missing."),
    }
