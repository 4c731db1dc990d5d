"""Runs a query on a bare store as written and as planned."""

from collections import Counter

import pyoxigraph as ox

from stook.model.namespaces import PREFIXES, RDF
from stook.query.planner.planning import plan
from stook.query.planner.statistics import Statistics, options_for
from stook.query.planner.tree import QueryDataset

BASE = "http://example.org/"


def statistics_of(store):
    counts = {}
    for _, predicate, value, graph in store:
        own = counts.setdefault(graph.value, {"properties": Counter(), "classes": Counter()})
        own["properties"][predicate.value] += 1
        if predicate.value == RDF + "type" and isinstance(value, ox.NamedNode):
            own["classes"][value.value] += 1
    return Statistics(store, counts)


def loaded(trig):
    store = ox.Store()
    store.load(f"@prefix : <{BASE}> . {trig}", ox.RdfFormat.TRIG)
    return statistics_of(store)


def answer(store, text, graphs=None, base=BASE):
    """The variables and the rows, in their order. A graph is given as its sorted canonical triples."""
    options = {} if graphs is None and "FROM " in text else options_for(graphs or QueryDataset())
    results = store.query(text, base_iri=base, prefixes=PREFIXES, **options)
    if isinstance(results, ox.QueryBoolean):
        return [], [(bool(results),)]
    if isinstance(results, ox.QuerySolutions):
        return [each.value for each in results.variables], [tuple(row) for row in results]
    graph = ox.Dataset(ox.Quad(*triple) for triple in results)
    graph.canonicalize(ox.CanonicalizationAlgorithm.UNSTABLE)
    return [], sorted((str(quad),) for quad in graph)


def checked_plan(statistics, text, *, is_ordered=False, graphs=None, base=BASE):
    """The plan, once its answer has been found to be that of the query as written."""
    made = plan(text, statistics, base, graphs)
    if made.rewritings:
        (names, rows), (own_names, own) = (answer(statistics.store, each, graphs, base) for each in (text, made.text))
        comparable = list if is_ordered else Counter
        assert (own_names, comparable(own)) == (names, comparable(rows)), f"{text}\n\n{made.explanation()}"
    return made
