"""What a record says of the work that it describes, in the forms in which two records are compared."""

import re
import unicodedata
from dataclasses import dataclass
from typing import NamedTuple

from stook.model import vocabulary
from stook.model.documents import SAME_IDENTIFIER, SAME_WORK, Document
from stook.model.property_paths import Graph, graph_of, parse_path
from stook.model.terms import parse_term
from stook.profile.normalise.text import fold

# The signs belong to the words C++ and C#.
_WORD = re.compile(r"[^\W_]+[+#]*")
_SMALL_NUMBER = re.compile(r"(?<![\w-])[0-9]{1,3}(?!\w)")
# The content types count a chapter as a book, so it is known by the provider's own word or COAR's code.
_CHAPTER = re.compile(
    r"book ?(part|section|item)|chap|kapitel|cap[ií]t|rozdzia|poglav|розділ|κεφ[αά]λ|c_3248|couv", re.I
)
_LONGEST_TITLE = 400
_MOST_TITLES = 12
_MOST_AUTHORS = 30
_NOT_LANGUAGES = {"other", "undefined", "und"}
# Sources call one paper an article, a preprint or a text, so only the other types tell works apart.
_KINDS = {"article": "paper", "preprint": "paper", "conference": "paper"} | {
    kind: kind for kind in ("book", "dataset", "image", "map", "review", "software", "thesis")
}
_PATHS = {
    "titles": parse_path("schema:headline"),
    "authors": parse_path("schema:author/schema:name"),
    "date": parse_path("schema:datePublished"),
    "dois": parse_path("bibo:doi"),
    "handles": parse_path("bibo:handle"),
    "issns": parse_path("schema:issn"),
    "issues": parse_path("triple:originalSource"),
    "languages": parse_path("schema:inLanguage"),
    "types": parse_path("schema:additionalType"),
    "given types": parse_path("triple:originalAdditionalType"),
}

Name = tuple[str, ...]
"""An author's name as folded words, the family name last."""


class Title(NamedTuple):
    words: tuple[str, ...]
    language: str | None
    script: str

    @property
    def letters(self) -> str:
        return "".join(self.words)

    @property
    def is_generic(self) -> bool:
        """Whether journals and books use it again and again, as they do "Editorial"."""
        return " ".join(word for word in self.words if not word.isdigit()) in vocabulary.phrases("genericTitles")


@dataclass(frozen=True)
class Evidence:
    identifiers: frozenset[str]
    """The marks of its identifiers."""
    likenesses: frozenset[str]
    """The marks that it shares with records that look like it."""
    titles: tuple[Title, ...]
    authors: tuple[Name, ...]
    date: str
    dois: frozenset[str]
    handles: frozenset[str]
    issns: frozenset[str]
    issues: frozenset[str]
    """The journal's issue or the book that it is in, as the provider words it."""
    issue_numbers: tuple[str, ...]
    """The volume, number and pages in that."""
    kinds: frozenset[str]


def evidence_of(document: Document, iri: str) -> Evidence:
    graph, root = graph_of(document.triples), f"<{iri}>"
    found = {name: [term.text for term in path.values(graph, root)] for name, path in _PATHS.items()}
    return Evidence(
        identifiers=frozenset(mark for mark in document.marks if mark.startswith(SAME_IDENTIFIER)),
        likenesses=frozenset(mark for mark in document.marks if mark.startswith(SAME_WORK)),
        titles=_titles(graph, root, [code for code in found["languages"] if code not in _NOT_LANGUAGES]),
        authors=tuple(name for name in map(_words, found["authors"][:_MOST_AUTHORS]) if _is_someone(name)),
        date=min(found["date"], default=""),
        dois=frozenset(found["dois"]),
        handles=frozenset(found["handles"]),
        issns=frozenset(found["issns"]),
        issues=frozenset(" ".join(_words(text)) for text in found["issues"]),
        issue_numbers=_issue_numbers(found["issues"]),
        kinds=_kinds(found["types"], found["given types"]),
    )


def script_of(words: tuple[str, ...]) -> str:
    """The script of the first letter, such as LATIN or GREEK."""
    letter = next((character for word in words for character in word if character.isalpha()), "a")
    return unicodedata.name(letter, "").partition(" ")[0]


def _issue_numbers(issues: list[str]) -> tuple[str, ...]:
    """A journal may name its issue once in each language, so only the fullest naming counts."""
    numbers = [tuple(_SMALL_NUMBER.findall(text)) for text in sorted(issues)]
    return max(numbers, key=len) if numbers else ()


def _is_someone(name: Name) -> bool:
    return bool(name) and " ".join(name) not in vocabulary.phrases("noAuthor")


def _kinds(types: list[str], given: list[str]) -> frozenset[str]:
    kinds = {_KINDS[name] for name in types if name in _KINDS}
    if "book" in kinds and any(_CHAPTER.search(text) for text in given):
        return frozenset(kinds - {"book"} | {"chapter"})
    return frozenset(kinds)


def _titles(graph: Graph, root: str, languages: list[str]) -> tuple[Title, ...]:
    """A lone title with no tag is taken to be in the record's language."""
    given = [parse_term(node) for node in _PATHS["titles"].nodes(graph, root)[:_MOST_TITLES]]
    usual = languages[0] if len(languages) == len(given) == 1 else None
    return tuple(
        Title(words, term.language or usual, script_of(words)) for term in given if (words := _words(term.text))
    )


def _words(text: str) -> tuple[str, ...]:
    return tuple(_WORD.findall(fold(text[:_LONGEST_TITLE])))
