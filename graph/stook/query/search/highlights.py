"""The part of a text around the words that were searched for, as HTML."""

import html
import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from stook.model.caching import cached_when_short
from stook.query.search.syntax import Words
from stook.storage.index.analysis import STEMMERS, terms_of

_WORD = re.compile(r"[\u3040-\u30ff\u3400-\u9fff]|[^\W_]+")
_BEFORE = 60
_LENGTH = 260
_LONGEST_WORD = 30


@dataclass(frozen=True)
class Highlighter:
    terms: frozenset[str]
    prefixes: tuple[str, ...]
    stemmed: tuple[str, ...]
    """The terms that also match by their stem."""
    candidates: re.Pattern[str]
    """Passes over most ASCII words by their first letters, so that they need not be analysed."""
    _known: dict[tuple[str, str], bool] = field(default_factory=dict)

    def highlighted(self, text: str, language: str) -> str:
        """The text is escaped; the only markup is <mark>."""
        pattern = self.candidates if text.isascii() or not self.terms else _WORD
        first = next((word for word in pattern.finditer(text) if self._matches(word[0], language)), None)
        start, end = _excerpt(text, first)
        pieces = ["… "] if start > 0 else []
        position = start
        if first:
            for word in pattern.finditer(text, start, end):
                if self._matches(word[0], language):
                    pieces += [html.escape(text[position : word.start()]), f"<mark>{html.escape(word[0])}</mark>"]
                    position = word.end()
        pieces.append(html.escape(text[position:end]))
        if end < len(text):
            pieces.append(" …")
        return "".join(pieces)

    def _matches(self, word: str, language: str) -> bool:
        if (word, language) not in self._known:
            self._known[word, language] = self._is_sought(word, language)
        return self._known[word, language]

    def _is_sought(self, word: str, language: str) -> bool:
        term = _term(word, None)
        if term in self.terms or term.startswith(self.prefixes):
            return True
        return language in STEMMERS and any(_term(word, language) == _term(each, language) for each in self.stemmed)


def highlighter_for(sought: Iterable[Words]) -> Highlighter:
    all_terms: set[str] = set()
    prefixes, stemmed = [], []
    for words in sought:
        terms = terms_of(words.text)
        all_terms.update(terms)
        if words.kind == "prefix" and terms:
            prefixes.append(terms[-1])
        if words.kind == "word" and len(terms) == 1:
            stemmed.append(terms[0])
    starts = "|".join(re.escape(term[:2]) for term in all_terms)
    candidates = re.compile(rf"(?<![^\W_])(?:{starts})[^\W_]*" if starts else "(?!)", re.IGNORECASE)
    return Highlighter(frozenset(all_terms), tuple(prefixes), tuple(stemmed), candidates)


def _excerpt(text: str, first: re.Match[str] | None) -> tuple[int, int]:
    """The start and end of what is shown: from a little before the first match, and cut between words."""
    start = 0
    if first and first.end() >= _LENGTH:
        start = text.find(" ", first.start() - _BEFORE, first.start()) + 1 or first.start()
    if len(text) - start <= _LENGTH:
        return start, len(text)
    return start, max(text.rfind(" ", start, start + _LENGTH), start + _LENGTH - _LONGEST_WORD)


@cached_when_short
def _term(word: str, language: str | None) -> str:
    return "".join(terms_of(word, language))
