"""These only parse: no query here is ever run."""

import pytest

from stook.query.sparql.screening import syntax_error, uses_keyword

BASE = "http://127.0.0.1/"


@pytest.mark.parametrize(
    "query",
    [
        "ASK { SERVICE <x> { ?s ?p ?o } }",
        "ASK { sErViCe SILENT ?x {} }",
        "ASK { ?s ?p trueSERVICE<x>{} }",
        "ASK { ?s ?p 1.SERVICESILENT<x>{} }",
        "PREFIX : <x> ASK { SERVICE:a {} }",
        "PREFIX : <x> ASK { FILTER(?a<?b)SERVICE:a#>\n{} }",
        "ASK { FILTER EXISTS { { SELECT * { SERVICE <x> {} } } } }",
    ],
)
def test_service_is_seen_however_it_is_written(query):
    assert syntax_error(query, BASE) is None
    assert uses_keyword(query, "service", BASE)


@pytest.mark.parametrize(
    "query",
    [
        'ASK { ?service a schema:Service ; ?p "SERVICE <x> {}" } # SERVICE',
        "PREFIX service: <service> SELECT (1 AS ?service) (2 AS ?SERVICE) { service:service ?p '''\nservice''' }",
    ],
)
def test_the_word_alone_is_no_keyword(query):
    assert not uses_keyword(query, "service", BASE)
