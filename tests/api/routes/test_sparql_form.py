"""The SPARQL page without its editor."""

import pytest

from stook.hub.queries import saved_query

NUMBERS = " ".join(map(str, range(30)))
PATTERN = f'VALUES ?a {{ {NUMBERS} }} VALUES ?b {{ {NUMBERS} }} BIND("{"<é>" * 400}" AS ?text)'


def run_in_the_form(server, query):
    return server.client.post("/sparql", data={"query": query, "format": "html"}, headers={"Accept": "text/html"})


@pytest.mark.parametrize(
    ("query", "remark"),
    [
        (f"SELECT * {{ {PATTERN} }}", "900 rows, of which the first"),
        (f"CONSTRUCT {{ [] rdfs:label ?text }} {{ {PATTERN} }}", "The rest is not shown"),
    ],
    ids=["table", "graph"],
)
def test_a_large_answer_gives_a_small_page_that_says_so(demo_server, query, remark):
    page = run_in_the_form(demo_server, query)
    assert remark in page.text
    assert 100_000 < len(page.content) < 300_000


def test_a_saved_query_stays_chosen_when_it_is_run(demo_server):
    as_a_browser_sends_it = saved_query("sources").text.replace("\n", "\r\n")
    assert '<option value="sources" selected>' in run_in_the_form(demo_server, as_a_browser_sends_it).text
    assert " selected>" not in run_in_the_form(demo_server, "ASK {}").text
