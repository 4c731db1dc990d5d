"""Planned and unplanned answers are equal. Run with -s to see how many queries were rewritten."""

from collections import Counter
from random import Random

import pyoxigraph as ox
import pytest

from stook.query.planner import estimates, first_rows, selects
from stook.query.planner.planning import REWRITINGS
from stook.query.planner.statistics import Statistics
from stook.query.planner.tree import QueryDataset
from stook.query.sparql.screening import syntax_error
from support.planning import BASE, checked_plan, loaded, statistics_of
from support.random_queries import QueryInventor, random_graph

MANIFEST = """
PREFIX mf: <http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#>
PREFIX qt: <http://www.w3.org/2001/sw/DataAccess/tests/test-query#>
SELECT ?query (GROUP_CONCAT(DISTINCT STR(?data)) AS ?default) (GROUP_CONCAT(DISTINCT STR(?graph)) AS ?named) {
  ?test mf:action ?action . ?action qt:query ?query
  OPTIONAL { ?action qt:data ?data } OPTIONAL { ?action qt:graphData ?graph }
} GROUP BY ?test ?query
"""


def generated(seed, monkeypatch):
    """The plans of 50 valid queries over one graph. Costs and thresholds vary, so that every rewriting is chosen."""
    monkeypatch.setattr(selects, "COST_WORTH_ANOTHER_PLAN", 0)
    monkeypatch.setattr(first_rows, "_SAMPLE_ROWS", 4)
    monkeypatch.setattr(first_rows, "_SHARE_FOR_THE_SAMPLE", 100)
    random = Random(seed)
    statistics, inventor, plans = loaded(random_graph(random)), QueryInventor(random), []
    while len(plans) < 50:
        text, is_ordered = inventor.query()
        monkeypatch.setattr(estimates, "SEEK", random.choice([0.01, 1, 12, 100]))
        if not syntax_error(text, BASE):
            plans.append(checked_plan(statistics, text, is_ordered=is_ordered))
    return plans


def tally(plans):
    used = Counter(name for plan in plans for name in plan.rewritings)
    rewritten = sum(bool(plan.rewritings) for plan in plans)
    print(f"\n{rewritten} of {len(plans)} were rewritten: {dict(used)}")
    return rewritten, used


def test_some_generated_queries(monkeypatch):
    rewritten, _ = tally([plan for seed in range(4) for plan in generated(seed, monkeypatch)])
    assert rewritten > 100


@pytest.mark.slow
def test_thousands_of_generated_queries(monkeypatch):
    rewritten, used = tally([plan for seed in range(4, 104) for plan in generated(seed, monkeypatch)])
    assert rewritten > 3000
    assert used.keys() == REWRITINGS.keys()


def w3c_cases(folder):
    """Each query with its data. One that no manifest gives data for runs on all the data of its folder."""
    manifest = ox.Store()
    manifest.load(path=folder / "manifest.ttl", base_iri=f"{folder.as_uri()}/")
    listed = set()
    for query, *files in manifest.query(MANIFEST):
        path, (default, named) = (
            folder / query.value.rpartition("/")[2],
            (each.value.split() if each else [] for each in files),
        )
        if default or named:
            listed.add(path)
            yield path, default, named
    every = [path.as_uri() for path in sorted(folder.glob("*.ttl")) if path.name != "manifest.ttl"]
    yield from ((path, every, every) for path in sorted(set(folder.glob("*.rq")) - listed))


def statistics_for(folder, graphs) -> Statistics:
    store = ox.Store()
    for graph in graphs:
        store.load(path=folder / graph.rpartition("/")[2], base_iri=graph, to_graph=ox.NamedNode(graph))
    return statistics_of(store)


def test_the_queries_of_the_w3c_suite(corpus, monkeypatch):
    plans = {}
    for folder in sorted((corpus / "w3c-sparql-query").glob("*/*/")):
        for path, default, named in w3c_cases(folder):
            text, base = path.read_text("utf-8"), path.as_uri()
            if syntax_error(text, base):
                continue
            statistics = statistics_for(folder, {*default, *named})
            graphs = None if "FROM" in text else QueryDataset(tuple(default), tuple(named))
            for seek in (0.01, 100, 12):
                monkeypatch.setattr(estimates, "SEEK", seek)
                plans[path] = checked_plan(statistics, text, is_ordered="ORDER BY" in text, graphs=graphs, base=base)
    rewritten, _ = tally(list(plans.values()))
    print(Counter(plan.reason.partition(",")[0] for plan in plans.values()))
    assert len(plans) > 300
    assert rewritten > 100
