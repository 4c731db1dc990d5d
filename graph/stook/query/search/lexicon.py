"""What the words of a search may stand for in one index: their other forms, and the common names of taxa."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import tantivy

from stook.query.search.syntax import Node, SearchGroup, Words
from stook.storage.index.analysis import STEM_FIELDS, analyzer, terms_of
from stook.storage.index.entries import facet_term, within_term
from stook.storage.index.fields import COMMON_NAMES, NOT_ENGLISH, PROSE_FIELDS, WORD_FIELDS, joining_words

_WORDS_IN_A_COMMON_NAME = 4
_SHORTEST_STEM = 3
# Of the words that start like a stem, only this many of the most frequent are looked at.
_MOST_CANDIDATES = 500
_PLURAL = re.compile(r"(?<=[osxh])es$")


@dataclass(frozen=True)
class Lexicon:
    searcher: tantivy.Searcher

    @cached_property
    def fields(self) -> list[str]:
        """Those in which any record has a word. To leave out the others makes each search quicker."""
        return [field for field in WORD_FIELDS if self._has_terms(field)]

    @cached_property
    def languages(self) -> list[str]:
        """Those other than English that the index has stems in."""
        return [language for language, field in STEM_FIELDS.items() if self._has_terms(field)]

    def interpreted(self, node: Node) -> Node:
        if isinstance(node, Words):
            return self._words(node, self._common_names([node])[0])
        parts: list[Node] = []
        for part, names in zip(node.parts, self._common_names(node.parts), strict=True):
            if not isinstance(part, Words):
                parts.append(self.interpreted(part))
            elif _is_joining(part) and any(map(_is_telling, node.parts)):
                parts.append(replace(part, is_optional=True))
            else:
                parts.append(self._words(part, names))
        return SearchGroup(node.operator, tuple(parts))

    def has_taxon(self, name: str) -> bool:
        return any(self.searcher.doc_freq("has", term) for term in (facet_term("taxon", name), within_term(name)))

    def species(self, initial: str, epithet: str) -> list[str]:
        """The names of those with this epithet whose genus starts so."""
        starts = (facet_term("taxon", ""), within_term(""))
        names = {name for start in starts for name in self.values(start, initial)}
        return sorted(name for name in names if name.partition(" ")[2] == epithet)

    def values(self, start: str, initial: str = "") -> list[str]:
        """What follows `start` in the terms that mark entries, as far as it begins with `initial`."""
        return [term.removeprefix(start) for term, _ in self.searcher.terms_with_prefix("has", start + initial)]

    def frequency(self, term: str, fields: Sequence[str]) -> int:
        """Records that have just been removed may still count."""
        return sum(self.searcher.doc_freq(field, term) for field in fields if field in self.fields)

    def _has_terms(self, field: str) -> bool:
        return bool(self.searcher.terms_with_prefix(field, "", limit=1))

    def _words(self, words: Words, common_names: list[str]) -> Words:
        terms = terms_of(words.text)
        if words.kind != "word" or len(terms) != 1:
            return Words(words.text, words.kind, words.field, common_names=tuple(common_names))
        return Words(
            words.text,
            field=words.field,
            forms=self._forms(terms[0]),
            common_names=tuple(common_names),
            is_english=bool(self.languages) and self._is_english(terms[0]),
        )

    def _forms(self, term: str) -> tuple[str, ...]:
        stem = _stem(term)
        if len(stem) < _SHORTEST_STEM:
            return ()
        # The stemmer may have made the last letter, as in "studi", "hope" and "possibl".
        start = stem[:-1] if stem[-1] in "eil" and len(stem) > _SHORTEST_STEM else stem
        candidates = {
            candidate
            for field in PROSE_FIELDS
            if field in self.fields
            for candidate, _ in self.searcher.terms_with_prefix(field, start, limit=_MOST_CANDIDATES)
        }
        # No English form differs by a final e alone, but words of other languages do: "maize" and "maíz".
        candidates -= {term, f"{term}e", term.removesuffix("e")}
        return tuple(sorted(candidate for candidate in candidates if _stem(candidate) == stem))

    def _is_english(self, term: str) -> bool:
        """A search does not say its language, so the hub's own use of the word decides."""
        in_english = self.frequency(term, (*PROSE_FIELDS, COMMON_NAMES))
        return in_english > self.frequency(term, tuple(NOT_ENGLISH.values()))

    def _common_names(self, parts: Sequence[Node]) -> list[list[str]]:
        """For each part, the common names that it makes alone or with the parts beside it."""
        found: list[list[str]] = [[] for _ in parts]
        for start, end, name in _runs(parts):
            for spelling in _with_singular(name):
                if self.searcher.doc_freq(COMMON_NAMES, spelling):
                    for names in found[start:end]:
                        names.append(spelling)
        return found


def _is_joining(words: Words) -> bool:
    return words.kind == "word" and words.text in joining_words()


def _is_telling(node: Node) -> bool:
    """Whether a search for it alone would narrow anything down."""
    if isinstance(node, Words):
        return not _is_joining(node) and bool(terms_of(node.text))
    return node.operator != "NOT" and any(map(_is_telling, node.parts))


def _runs(parts: Sequence[Node]) -> Iterator[tuple[int, int, str]]:
    """Each short run of words that could name a taxon: its start, its end, and its terms."""
    for start in range(len(parts)):
        terms: list[str] = []
        for end, part in enumerate(parts[start : start + _WORDS_IN_A_COMMON_NAME], start + 1):
            if not isinstance(part, Words) or part.kind == "prefix" or part.field not in (None, "taxon"):
                break
            terms += terms_of(part.text)
            yield start, end, " ".join(terms)


def _with_singular(name: str) -> list[str]:
    if not name.endswith("s"):
        return [name]
    return list(dict.fromkeys([name, name.removesuffix("s"), _PLURAL.sub("", name), re.sub("ies$", "y", name)]))


def _stem(term: str) -> str:
    return "".join(analyzer("en").analyze(term))
