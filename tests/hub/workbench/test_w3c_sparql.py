"""The W3C's tests of SHACL-SPARQL. Each file is the shapes, the data and the expected report."""

import pyoxigraph as ox
import pytest
import rdflib

import stook
from stook.hub.workbench.contents import FocusScope
from stook.hub.workbench.store_order import StoreOrder
from stook.hub.workbench.store_worker import check
from stook.model.limits import Limits
from stook.profile.shacl.outside import read_shapes
from stook.profile.shacl.planning import plan
from stook.profile.shacl.queries import prebound
from stook.profile.shacl.rdflib_terms import as_result
from stook.read import Input

BASE = "urn:stook:shapes/"
SKIPPED = {"shapesGraph-001": "$shapesGraph is optional in SHACL; like pySHACL, we refuse it"}
TESTS = [
    *(f"component/{name}-001" for name in ("nodeValidator", "optional", "propertyValidator-select", "validator")),
    *(f"node/sparql-00{number}" for number in (1, 2, 3)),
    *(f"pre-binding/pre-binding-00{number}" for number in range(1, 8)),
    *(f"pre-binding/unsupported-sparql-00{number}" for number in range(1, 7)),
    "node/prefixes-001",
    "pre-binding/shapesGraph-001",
    "property/sparql-001",
]


def results(file):
    outside = read_shapes([Input(file, file.name)])
    planned, store = plan(outside.shapes, file.name), ox.Store()
    assert not any(each.in_batches for each in planned.shapes)
    store.load(path=file, base_iri=BASE)
    order = StoreOrder(
        file, file.name, planned.for_store(), planned.shapes, outside.prefixes, FocusScope(BASE), Limits()
    )
    return [result for step in check(store, order) for result in step.results]


def compared(result):
    shape = "" if result.shape.startswith(("_:", "<urn:stook:shape:")) else result.shape
    return result.focus, shape, result.component, result.term or "", result.path or ""


@pytest.mark.parametrize("name", TESTS)
def test_the_suite(corpus, name):
    file = corpus / f"w3c-shacl-sparql/{name}.ttl"
    assert len([each for each in corpus.glob("w3c-shacl-sparql/*/*.ttl") if each.stem != "manifest"]) == len(TESTS)
    manifest = rdflib.Graph().parse(file)
    expected = [as_result(dict(manifest.predicate_objects(each))) for each in manifest.objects(None, rdflib.SH.result)]
    if expected and file.stem not in SKIPPED:
        assert sorted(map(compared, results(file))) == sorted(map(compared, expected))
        return
    with pytest.raises((stook.UsageError, stook.QueryError)):
        results(file)
    if file.stem in SKIPPED:
        pytest.skip(SKIPPED[file.stem])


def test_a_variable_is_bound_wherever_it_stands_for_its_value():
    query = 'SELECT $this (STR($this) AS ?s) { ?this <urn:?this> "$this", ?thistle FILTER bound($this) } GROUP BY ?this'
    expected = 'SELECT $this (STR( <x> ) AS ?s) { <x> <urn:?this> "$this", ?thistle FILTER (true) } GROUP BY ?this'
    assert prebound(query, {"this": "<x>"}).split() == expected.split()
