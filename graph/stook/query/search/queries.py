"""A parsed search as a Tantivy query."""

from collections.abc import Sequence

from tantivy import Occur, Query

from stook.query.search.syntax import Node, SearchGroup, Words
from stook.storage.index.analysis import WEIGHTS, schema, terms_of, whole

_WHOLE_WEIGHT = 50.0


def query_for(text: str, parsed: Node, languages: Sequence[str]) -> Query:
    """`languages` are those that the index has stems in. A record whose name or identifier is the text comes first."""
    if not text.strip(" *"):
        return Query.all_query()
    as_typed = Query.term_query(schema(), "whole", whole(text.strip().strip('"')), "basic")
    exact = Query.const_score_query(as_typed, _WHOLE_WEIGHT)
    return _any([exact, *filter(None, [_query(parsed, languages)])])


def having(term: str) -> Query:
    return Query.const_score_query(Query.term_query(schema(), "has", term, "basic"), 0)


def filtered(query: Query, alternatives: Sequence[Sequence[str]]) -> Query:
    """Hits must have one of each group of terms."""
    return Query.boolean_query(
        [(Occur.Must, query), *((Occur.Must, _any([having(term) for term in group])) for group in alternatives)]
    )


def without(query: Query, term: str) -> Query:
    return Query.boolean_query([(Occur.Must, query), (Occur.MustNot, having(term))])


def _query(node: Node, languages: Sequence[str]) -> Query | None:
    """None for what holds no word at all."""
    if isinstance(node, Words):
        return _words(node, languages)
    clauses = []
    for part in node.parts:
        occur = Occur.Should if node.operator == "OR" else Occur.Must
        if node.operator == "AND" and isinstance(part, SearchGroup) and part.operator == "NOT":
            occur, part = Occur.MustNot, part.parts[0]
        if query := _query(part, languages):
            clauses.append((occur, query))
    if len(clauses) == 1 and clauses[0][0] != Occur.MustNot:
        return clauses[0][1]
    if clauses and all(occur == Occur.MustNot for occur, _ in clauses):
        clauses.append((Occur.Must, Query.all_query()))
    return Query.boolean_query(clauses) if clauses else None


def _words(words: Words, languages: Sequence[str]) -> Query | None:
    terms = terms_of(words.text)
    if not terms:
        return None
    choices = [Query.boost_query(_in_field(field, terms, words), weight) for field, weight in WEIGHTS.items()]
    if words.kind == "word" and len(terms) == 1:
        stems = {language: terms_of(words.text, language)[0] for language in languages}
        choices += [Query.term_query(schema(), f"stems_{language}", stem, "freq") for language, stem in stems.items()]
    return _any(choices)


def _in_field(field: str, terms: list[str], words: Words) -> Query:
    if words.kind == "prefix" and len(terms) == 1:
        return Query.regex_query(schema(), field, f"{terms[0]}.*")
    if words.kind == "prefix":
        return Query.phrase_prefix_query(schema(), field, list(terms))
    if len(terms) > 1:
        return Query.phrase_query(schema(), field, list(terms))
    return Query.term_query(schema(), field, terms[0])


def _any(queries: Sequence[Query]) -> Query:
    return Query.boolean_query([(Occur.Should, query) for query in queries])
