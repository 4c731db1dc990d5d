"""The part of a text around the words that were searched for, as HTML."""

import html
import re
from collections.abc import Iterable

from stook.model.caching import cached_when_short
from stook.query.search.syntax import Words
from stook.storage.index.analysis import STEMMERS, terms_of

_WORD = re.compile(r"[\u3040-\u30ff\u3400-\u9fff]|[^\W_]+")
_BEFORE, _LENGTH = 60, 260


class Highlighter:
    def __init__(self, sought: Iterable[Words]) -> None:
        self._terms: set[str] = set()
        self._stemmed: list[str] = []
        self._known: dict[tuple[str, str], bool] = {}
        prefixes = []
        for words in sought:
            terms = terms_of(words.text)
            self._terms.update(terms)
            prefixes += terms[-1:] * (words.kind == "prefix")
            self._stemmed += terms * (words.kind == "word" and len(terms) == 1)
        self._prefixes = tuple(prefixes)
        # Most words can be passed over by their first letters, without being analysed.
        starts = "|".join(re.escape(term[:2]) for term in self._terms)
        self._candidates = re.compile(rf"(?<![^\W_])(?:{starts})[^\W_]*" if starts else "(?!)", re.IGNORECASE)

    def marked(self, text: str, language: str) -> str:
        """The text is escaped; the only markup is <mark>."""
        candidates = (self._candidates if text.isascii() or not self._terms else _WORD).finditer(text)
        first = next((word for word in candidates if self._matches(word[0], language)), None)
        start = (
            0
            if first is None or first.end() < _LENGTH
            else text.find(" ", first.start() - _BEFORE, first.start()) + 1 or first.start()
        )
        end = (
            len(text)
            if len(text) - start <= _LENGTH
            else max(text.rfind(" ", start, start + _LENGTH), start + _LENGTH - 30)
        )
        pieces, at = ["… " * (start > 0)], start
        for word in (first.re.finditer(text, start, end)) if first else ():
            if self._matches(word[0], language):
                pieces += [html.escape(text[at : word.start()]), f"<mark>{html.escape(word[0])}</mark>"]
                at = word.end()
        return "".join([*pieces, html.escape(text[at:end]), " …" * (end < len(text))])

    def _matches(self, word: str, language: str) -> bool:
        if (word, language) not in self._known:
            self._known[word, language] = self._is_sought(word, language)
        return self._known[word, language]

    def _is_sought(self, word: str, language: str) -> bool:
        term = _term(word, None)
        if term in self._terms or term.startswith(self._prefixes):
            return True
        return language in STEMMERS and any(_term(word, language) == _term(each, language) for each in self._stemmed)


@cached_when_short
def _term(word: str, language: str | None) -> str:
    return "".join(terms_of(word, language))
