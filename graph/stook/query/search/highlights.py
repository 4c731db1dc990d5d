"""Where in a hit the words of a search are, and the text around them as HTML."""

import html
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from stook.model.caching import cached_when_short
from stook.query.search.queries import has_foreign_stems
from stook.query.search.stored import FieldText, StoredEntry
from stook.query.search.syntax import Words
from stook.storage.index.analysis import STEM_FIELDS, common_name_term, terms_of
from stook.storage.index.fields import PROSE_FIELDS

_Span = tuple[int, int]

_WORD = re.compile(r"[\u3040-\u30ff\u3400-\u9fff]|(?:[^\W_\u3040-\u30ff\u3400-\u9fff]|[\u0300-\u036f])+")
_BEFORE = 60
_LENGTH = 260
_LONGEST_WORD = 30
_MOST_FIELDS = 4
_COMMON_NAME = "Common name"


class _WordsByText(dict[str, list[tuple[_Span, str]]]):
    """The words of a hit's texts, as places and terms. A text is taken apart when it is first needed."""

    def __missing__(self, text: str) -> list[tuple[_Span, str]]:
        self[text] = [(word.span(), _term(word[0], None)) for word in _WORD.finditer(text)]
        return self[text]


@dataclass(frozen=True)
class _Sought:
    words: Words
    terms: list[str]
    start: str
    """The letters with which all its forms start."""

    def spans(self, text: FieldText, taken_apart: _WordsByText) -> list[_Span]:
        field, _, content, language = text
        if self.words.field not in (None, field):
            return []
        forms = self.words.forms if field in PROSE_FIELDS and not language else ()
        if language in STEM_FIELDS and has_foreign_stems(self.words) and len(self.terms) == 1:
            stem = _term(self.terms[0], language)
            return [span for span, term in taken_apart[content] if _term(term, language) == stem]
        if content.isascii() and len(self.terms) == 1:
            return self._in_ascii(content.lower(), forms)
        return list(self._among(taken_apart[content], forms))

    def common_name(self, names: Sequence[str]) -> str | None:
        """The one of a record's common names by which it was found."""
        if not names:
            return None
        if self.words.kind == "prefix" and self.words.field in (None, "taxon"):
            return next((name for name in names if common_name_term(name).startswith(" ".join(self.terms))), None)
        if not self.words.common_names:
            return None
        return max((name for name in names if common_name_term(name) in self.words.common_names), key=len, default=None)

    def _in_ascii(self, lowered: str, forms: Sequence[str]) -> list[_Span]:
        """Many times quicker than to take the text apart."""
        spans = []
        for term in (self.terms[0], *forms):
            start = lowered.find(term)
            while start >= 0:
                end = start + len(term)
                while self.words.kind == "prefix" and lowered[end : end + 1].isalnum():
                    end += 1
                if not (lowered[start - 1 : start].isalnum() or lowered[end : end + 1].isalnum()):
                    spans.append((start, end))
                start = lowered.find(term, end)
        return spans

    def _among(self, words: list[tuple[_Span, str]], forms: Sequence[str]) -> Iterator[_Span]:
        *leading, last = self.terms
        is_prefix = self.words.kind == "prefix"
        for place, (_, term) in enumerate(words):
            if term == last or term in forms or (is_prefix and term.startswith(last)):
                phrase = words[max(place - len(leading), 0) : place + 1]
                if [each for _, each in phrase] == [*leading, term]:
                    yield from (span for span, _ in phrase)


@dataclass(frozen=True)
class Highlighter:
    """Its HTML is escaped; the only markup is <mark>."""

    sought: list[_Sought]

    def explain(self, entry: StoredEntry, description: FieldText | None) -> tuple[str, dict[str, str]]:
        """The highlighted description; and for each word the most telling field that has it, by its label."""
        matched: dict[str, str] = {}
        chosen: dict[FieldText, list[_Span]] = {}
        in_description: list[_Span] = []
        taken_apart = _WordsByText()
        for sought in self.sought:
            own = sought.spans(description, taken_apart) if description else []
            in_description += own
            if name := sought.common_name(entry.common_names):
                matched.setdefault(_COMMON_NAME, f"<mark>{html.escape(name[:_LENGTH])}</mark>")
                continue
            for text in entry.texts_with(sought.start):
                if spans := own if text == description else sought.spans(text, taken_apart):
                    chosen.setdefault(text, []).extend(spans)
                    break
        highlight = _marked(description.content, in_description) if description else ""
        for text, spans in islice(chosen.items(), _MOST_FIELDS):
            excerpt = highlight if text == description else _marked(text.content, spans)
            matched[text.label] = f"{matched[text.label]}; {excerpt}" if text.label in matched else excerpt
        return highlight, matched


def highlighter_for(sought: Iterable[Words]) -> Highlighter:
    analysed = {words: terms for words in sought if not words.is_optional and (terms := terms_of(words.text))}
    return Highlighter(
        [_Sought(words, terms, _shared_start(terms[0], words.forms)) for words, terms in analysed.items()]
    )


def _shared_start(term: str, forms: Iterable[str]) -> str:
    for form in forms:
        while not form.startswith(term):
            term = term[:-1]
    return term


def _marked(text: str, spans: list[_Span]) -> str:
    spans = sorted(spans)
    start, end = _excerpt(text, spans[0] if spans else None)
    pieces = ["… "] if start > 0 else []
    position = start
    for first, last in spans:
        if position <= first and last <= end:
            pieces += [html.escape(text[position:first]), f"<mark>{html.escape(text[first:last])}</mark>"]
            position = last
    pieces.append(html.escape(text[position:end]))
    if end < len(text):
        pieces.append(" …")
    return "".join(pieces)


def _excerpt(text: str, first: _Span | None) -> _Span:
    """The start and end of what is shown: from a little before the first match, and cut between words."""
    start = 0
    if first and first[1] >= _LENGTH - _LONGEST_WORD and len(text) > _LENGTH:
        start = text.find(" ", max(first[0] - _BEFORE, 0), first[0]) + 1 or first[0]
    if len(text) - start <= _LENGTH:
        return start, len(text)
    return start, max(text.rfind(" ", start, start + _LENGTH), start + _LENGTH - _LONGEST_WORD)


@cached_when_short
def _term(word: str, language: str | None) -> str:
    return "".join(terms_of(word, language))
