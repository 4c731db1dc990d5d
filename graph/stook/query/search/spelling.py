"""What a search that found nothing may have meant: its unknown words replaced by near ones that records have."""

import re
from difflib import get_close_matches
from itertools import chain

from tantivy import Query

from stook.query.search import queries
from stook.query.search.lexicon import Lexicon
from stook.query.search.stored import stored_entry
from stook.query.search.syntax import Node, Words, sought
from stook.storage.index.analysis import schema, terms_of

# The most telling first. Identifiers are left out, as a near one is another thing's.
_FIELDS = ("common_names", "taxon", "name", "name_not_english", "keyword", "place", "author", "description")
_SHORTEST_WORD = 4
_SHORTEST_WITH_TWO_SLIPS = 9
_MOST_CORRECTED_WORDS = 3
_RECORDS_READ = 3
_LEAST_LIKENESS = 0.7


def respelled(lexicon: Lexicon, text: str, parsed: Node) -> str | None:
    unknown = [words for words in dict.fromkeys(sought(parsed)) if _is_unknown(lexicon, words)]
    if not 0 < len(unknown) <= _MOST_CORRECTED_WORDS:
        return None
    corrected = text
    for words in unknown:
        if nearest := _nearest(lexicon, words):
            corrected = re.sub(rf"(?<!\w){re.escape(words.text)}(?![\w:])", nearest, corrected)
    return corrected if corrected != text else None


def _is_unknown(lexicon: Lexicon, words: Words) -> bool:
    is_plain = words.kind == "word" and words.text.isalpha() and len(words.text) >= _SHORTEST_WORD
    terms = terms_of(words.text)
    if not is_plain or len(terms) != 1 or words.forms or words.common_names or words.is_optional:
        return False
    return not lexicon.frequency(terms[0], queries.fields_for(words, lexicon.fields))


def _nearest(lexicon: Lexicon, words: Words) -> str | None:
    """The words are read from records, and not from the index's own list, which keeps those of withdrawn ones."""
    (term,) = terms_of(words.text)
    fields = [field for field in queries.fields_for(words, _FIELDS) if field in lexicon.fields]
    slips = 2 if len(term) >= _SHORTEST_WITH_TWO_SLIPS else 1
    near = queries.any_of(
        Query.const_score_query(Query.fuzzy_term_query(schema(), field, term, slips), rank)
        for rank, field in enumerate(reversed(fields), 1)
    )
    candidates: set[str] = set()
    for _, address in lexicon.searcher.search(near, _RECORDS_READ, count=False).hits:
        entry = stored_entry(lexicon.searcher, address)
        found = terms_of(" ".join(chain(entry.common_names, *entry.texts.values())))
        candidates.update(each for each in found if _may_be_near(each, term, slips))
    return next(iter(get_close_matches(term, candidates, 1, _LEAST_LIKENESS)), None)


def _may_be_near(one: str, other: str, slips: int) -> bool:
    return abs(len(one) - len(other)) <= slips and len(set(one) ^ set(other)) <= 2 * slips
