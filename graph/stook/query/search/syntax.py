"""What people type into a search box. Nothing is a syntax error: what is not an operator is text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import repeat
from typing import Literal

_TOKEN = re.compile(r"""(-?)["“«]([^"”»]*)["”»]?|(\S+)""")
_DEEPEST = 20

SEARCHABLE_FIELDS = ("name", "identifier", "taxon", "keyword", "place", "author", "holder", "description")
_OTHER_NAMES = {"title": "name", "number": "identifier", "species": "taxon", "country": "place"}
_FIELDS = {name: name for name in SEARCHABLE_FIELDS} | _OTHER_NAMES
_FIELD = re.compile(rf"({'|'.join(_FIELDS)}):(?=\S)", re.IGNORECASE | re.ASCII)


@dataclass(frozen=True)
class Words:
    text: str
    kind: Literal["word", "phrase", "prefix"] = "word"
    field: str | None = None
    """The only field to look in."""
    forms: tuple[str, ...] = ()
    """The other English words in the index that have its stem. The lexicon fills in this and what follows."""
    common_names: tuple[str, ...] = ()
    """The common names of taxa that it is, or makes with its neighbours."""
    is_english: bool = False
    is_optional: bool = False
    """Whether it only joins the others, as "from" does, so that a hit need not have it."""


@dataclass(frozen=True)
class _InField:
    name: str


@dataclass(frozen=True)
class SearchGroup:
    operator: Literal["AND", "OR", "NOT"]
    parts: tuple["Node", ...]


Node = Words | SearchGroup
_Token = Words | _InField | str


def parse(query: str) -> Node:
    tokens = list(_tokens(query))[::-1]
    parts = []
    while tokens:
        parts.append(_either(tokens, 0, None))
    return SearchGroup("AND", tuple(parts))


def sought(node: Node) -> Iterator[Words]:
    """What a hit is found by, and so has highlighted."""
    if isinstance(node, Words):
        yield node
    elif node.operator != "NOT":
        for part in node.parts:
            yield from sought(part)


def _tokens(query: str) -> Iterator[_Token]:
    position = 0
    while match := _TOKEN.search(query, position):
        position = match.end()
        word = match[3]
        if word is None:
            if match[1]:
                yield "NOT"
            yield Words(match[2], "phrase")
        elif named := _FIELD.match(word):
            position = match.start() + named.end()
            yield _InField(_FIELDS[named[1].casefold()])
        elif word[0] == "(" or (word[0] == "-" and (word[1:2].isalpha() or word[1:2] == "(")):
            position = match.start() + 1
            yield "(" if word[0] == "(" else "NOT"
        else:
            # Brackets that close within a word are part of it, as in many a DOI.
            closing = min(max(word.count(")") - word.count("("), 0), len(word) - len(word.rstrip(")")))
            word = word[: len(word) - closing]
            if word in ("AND", "OR", "NOT"):
                yield word
            else:
                yield Words(word, "prefix" if word.endswith("*") else "word")
            yield from repeat(")", closing)


def _either(tokens: list[_Token], depth: int, outer_field: str | None) -> Node:
    choices: list[list[Node]] = [[]]
    negated, field = False, outer_field
    while tokens and (token := tokens.pop()) != ")":
        if token == "OR":
            choices.append([])
        elif token == "NOT":
            negated = not negated
        elif isinstance(token, _InField):
            field = token.name
        elif isinstance(token, Words) or (token == "(" and depth < _DEEPEST):
            node = (
                Words(token.text, token.kind, field) if isinstance(token, Words) else _either(tokens, depth + 1, field)
            )
            choices[-1].append(SearchGroup("NOT", (node,)) if negated else node)
            negated, field = False, outer_field
    return SearchGroup("OR", tuple(SearchGroup("AND", tuple(parts)) for parts in choices))
