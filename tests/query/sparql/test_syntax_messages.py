import pytest

from stook.query.sparql.screening import syntax_error
from stook.query.sparql.syntax_messages import explained

BASE = "http://example.org/"


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("SELECT ?r { ?r dc:title ?n }", "the prefix `dc:` is not declared"),
        ("SELECT ?r { ?r :title ?n }", "the prefix `:` is not declared"),
        ("PREFIX a: <a:> SELECT ?r { ?r a:b 'c:d' FILTER(bif:contains(?r)) } # e:f", "the prefix `bif:`"),
        ("SELECT ?r ?n { ?r schema:name ?n } GROUP BY ?r", "The SELECT contains a variable that is unbound."),
        ("SELECT * { ?r schema:name ?n } GROUP BY ?r", "SELECT * is not authorized with GROUP BY."),
        ("SELECT ?r {\n?r schema:name ?n\n?r a ?t . ?r wd:P31 ?x }", "line 3"),
        ("SELECT ?r { ?r a <http://x y> }", "IRI parsing failed."),
        ("SELECT ?r COUNT(*) { ?r ?p ?o }", "`SELECT ?r COUNT"),
        ("", "line 1"),
    ],
)
def test_a_mistake_is_told_in_a_few_words(query, words):
    message = explained(query, syntax_error(query, BASE), BASE)
    assert words in message
    assert len(message) < 200
