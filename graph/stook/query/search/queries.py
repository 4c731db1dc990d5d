"""A parsed search as a Tantivy query."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from tantivy import Occur, Query

from stook.query.search.syntax import Node, SearchGroup, Words, sought
from stook.storage.index.analysis import STEM_FIELDS, schema, terms_of, whole
from stook.storage.index.fields import COMMON_NAMES, NOT_ENGLISH, PROSE_FIELDS, WORD_FIELDS

# A word in a name or a description scores by BM25, which gives up to about 20, times this.
_WEIGHTS = {"name": 2.0, "description": 0.7}
# And a field has a fixed score. BM25 alone would rank the one barley that mentions maize above a thousand maizes.
_SCORES = {
    "taxon": 60.0,
    "name": 35.0,
    "holder": 30.0,
    "identifier": 25.0,
    "keyword": 20.0,
    "place": 20.0,
    "author": 20.0,
    "rest": 0.02,
    "mentions": 0.01,
}
_WHOLE_SCORE = 500.0
_PHRASE_SCORE = 50.0
_OTHER_FORM_SHARE = 0.7
_COUNTS_AS = {twin: field for field, twin in NOT_ENGLISH.items()} | {COMMON_NAMES: "taxon"}


def query_for(text: str, parsed: Node, languages: Sequence[str], fields: Sequence[str] = WORD_FIELDS) -> Query:
    """`languages` are those that the index has stems in. A record whose name or identifier is the text comes first."""
    if not text.strip(" *"):
        return Query.all_query()
    as_typed = Query.term_query(schema(), "whole", whole(text.strip().strip('"')), "basic")
    exact = Query.const_score_query(as_typed, _WHOLE_SCORE)
    by_words = _Translation(languages, fields).query(parsed)
    if by_words and len(words := list(sought(parsed))) > 1:
        by_words = Query.boolean_query([(Occur.Must, by_words), (Occur.Should, _side_by_side(words, fields))])
    return any_of([exact, by_words] if by_words else [exact])


def having(term: str, field: str = "has") -> Query:
    return Query.const_score_query(Query.term_query(schema(), field, term, "basic"), 0)


def having_any(terms: Iterable[str]) -> Query:
    return Query.const_score_query(Query.term_set_query(schema(), "has", list(terms)), 0)


def filtered(query: Query, conditions: Iterable[Query]) -> Query:
    clauses = [(Occur.Must, condition) for condition in conditions]
    return Query.boolean_query([(Occur.Must, query), *clauses]) if clauses else query


def without(query: Query, term: str) -> Query:
    return Query.boolean_query([(Occur.Must, query), (Occur.MustNot, having(term))])


def any_of(queries: Iterable[Query]) -> Query:
    return Query.boolean_query([(Occur.Should, query) for query in queries])


def fields_for(words: Words, fields: Sequence[str]) -> list[str]:
    """Those of the fields in which the words are to be looked for."""
    return [field for field in fields if words.field in (None, _COUNTS_AS.get(field, field))]


@dataclass(frozen=True)
class _Translation:
    languages: Sequence[str]
    fields: Sequence[str]

    def query(self, node: Node) -> Query | None:
        """None for what holds no word at all."""
        if isinstance(node, Words):
            return self._words(node)
        clauses = []
        for part in node.parts:
            occur = Occur.Should if node.operator == "OR" else Occur.Must
            if node.operator == "AND" and isinstance(part, SearchGroup) and part.operator == "NOT":
                occur, part = Occur.MustNot, part.parts[0]
            if query := self.query(part):
                clauses.append((occur, query))
        if len(clauses) == 1 and clauses[0][0] != Occur.MustNot:
            return clauses[0][1]
        if clauses and all(occur == Occur.MustNot for occur, _ in clauses):
            clauses.append((Occur.Must, Query.all_query()))
        return Query.boolean_query(clauses) if clauses else None

    def _words(self, words: Words) -> Query | None:
        terms = terms_of(words.text)
        if not terms or words.is_optional:
            return None
        choices = []
        for field in fields_for(words, self.fields):
            if field == COMMON_NAMES:
                choices += _as_common_name(words, terms)
                continue
            choices.append(_scored(_in_field(field, terms, words), field))
            if field in PROSE_FIELDS:
                forms = (Query.term_query(schema(), field, form, "freq") for form in words.forms)
                choices += [_scored(form, field, _OTHER_FORM_SHARE) for form in forms]
        if has_foreign_stems(words) and len(terms) == 1:
            for language in filter(STEM_FIELDS.__contains__, self.languages):
                stem = Query.term_query(schema(), STEM_FIELDS[language], terms_of(words.text, language)[0], "freq")
                choices.append(_scored(stem, "description", _OTHER_FORM_SHARE))
        return any_of(choices)


def has_foreign_stems(words: Words) -> bool:
    """Whether the word also finds others with its stem in texts that are not English."""
    return words.kind == "word" and words.field is None and not words.is_english


def _side_by_side(words: list[Words], fields: Sequence[str]) -> Query:
    """Adds to the score of a record that has the words as a phrase."""
    terms = terms_of(" ".join(each.text for each in words))
    if len(terms) <= 1:
        return Query.empty_query()
    prose = (field for field in fields if _COUNTS_AS.get(field, field) in ("name", "keyword", "description"))
    phrases = any_of(Query.phrase_query(schema(), field, list(terms)) for field in prose)
    return Query.const_score_query(phrases, _PHRASE_SCORE)


def _scored(query: Query, field: str, share: float = 1) -> Query:
    field = _COUNTS_AS.get(field, field)
    if field not in _SCORES:
        return Query.boost_query(query, _WEIGHTS[field] * share)
    fixed = Query.const_score_query(query, _SCORES[field] * share)
    return any_of([fixed, Query.boost_query(query, _WEIGHTS[field] * share)]) if field in _WEIGHTS else fixed


def _as_common_name(words: Words, terms: list[str]) -> list[Query]:
    if words.kind == "prefix":
        return [_scored(Query.regex_query(schema(), COMMON_NAMES, f"{' '.join(terms)}.*"), COMMON_NAMES)]
    return [_scored(having(name, COMMON_NAMES), COMMON_NAMES) for name in words.common_names]


def _in_field(field: str, terms: list[str], words: Words) -> Query:
    if words.kind == "prefix" and len(terms) == 1:
        return Query.regex_query(schema(), field, f"{terms[0]}.*")
    if words.kind == "prefix":
        return Query.phrase_prefix_query(schema(), field, list(terms))
    if len(terms) > 1:
        return Query.phrase_query(schema(), field, list(terms))
    return Query.term_query(schema(), field, terms[0], "freq")
