"""A query's text to a tree."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple

import lark

from stook.model.errors import QueryError
from stook.model.findings import quoted
from stook.model.limits import Limits

_MOST_CLAUSES = 200
_DEEPEST = 20
_QUOTED_CHARACTERS = 20
_ESCAPE = re.compile(r"\\(.)", re.S)


class ColumnName(NamedTuple):
    name: str
    at: int
    """Its position in the query, from 0."""


@dataclass(frozen=True)
class WordSearch:
    words: tuple[str, ...]
    column: ColumnName | None = None


@dataclass(frozen=True)
class Test:
    column: ColumnName
    operator: str
    """=, <>, <, <=, >, >=, like or exists. The value of like keeps its backslashes."""
    value: str = ""


@dataclass(frozen=True)
class Projects:
    numbers: tuple[int, ...]


@dataclass(frozen=True)
class Expeditions:
    codes: tuple[str, ...]


@dataclass(frozen=True)
class Combination:
    operator: Literal["AND", "OR", "NOT"]
    members: tuple["Node", ...]


Node = WordSearch | Test | Projects | Expeditions | Combination
EVERYTHING = WordSearch(())


class RecordQuery(NamedTuple):
    condition: Node
    selected: list[str]


def parse(text: str, limits: Limits) -> RecordQuery:
    if len(text) > limits.max_query_characters:
        raise QueryError("query-too-long", f"The query is longer than {limits.stated('max_query_characters')}.")
    if not text.strip(" "):
        raise QueryError("bad-query", "The query is empty; * finds everything.")
    try:
        query: RecordQuery = _parser().parse(text.encode(errors="replace").decode())  # type: ignore[assignment]
    except lark.UnexpectedInput as error:
        if isinstance(error, lark.UnexpectedToken) and error.token.type == "$END":
            raise refusal(len(text), "the query ends too early") from None
        at = error.pos_in_stream or 0
        raise refusal(at, f"{quoted(text[at : at + _QUOTED_CHARACTERS])} cannot stand here") from None
    if sum(len(leaf.words) if isinstance(leaf, WordSearch) else 1 for leaf in leaves(query.condition)) > _MOST_CLAUSES:
        raise QueryError("bad-query", f"The query has over {_MOST_CLAUSES} clauses.")
    return query


def refusal(at: int, cause: str) -> QueryError:
    return QueryError("bad-query", f"At character {at + 1}: {cause}.")


def leaves(node: Node, depth: int = 0) -> Iterator[Node]:
    if depth > _DEEPEST:
        raise QueryError("bad-query", f"The query is nested over {_DEEPEST} deep.")
    if isinstance(node, Combination):
        yield from (leaf for member in node.members for leaf in leaves(member, depth + 1))
    else:
        yield node


@lark.v_args(inline=True)
class _ClauseBuilder(lark.Transformer[lark.Token, RecordQuery]):
    def query(self, *parts: Node | list[lark.Token]) -> RecordQuery:
        selected = [str(name) for part in parts if isinstance(part, list) for name in part]
        return RecordQuery(
            next((part for part in parts if not isinstance(part, list)), EVERYTHING), list(dict.fromkeys(selected))
        )

    def names(self, *names: lark.Token) -> list[lark.Token]:
        return list(names)

    def select(self, names: list[lark.Token]) -> list[lark.Token]:
        return names

    def either(self, *members: Node) -> Node:
        return Combination("OR", members)

    def both(self, *members: Node) -> Node:
        return Combination("AND", members)

    def negation(self, member: Node) -> Node:
        return Combination("NOT", (member,))

    def words(self, *words: lark.Token) -> Node:
        return WordSearch(tuple(_plain(word) for word in words if word != "*"))

    def word_in(self, column: lark.Token, word: lark.Token) -> Node:
        return Test(_column(column), "exists") if word == "*" else WordSearch((_plain(word),), _column(column))

    def phrase(self, column: lark.Token, text: lark.Token) -> Node:
        pattern, has_wildcard = _unquoted(text), "%" in _ESCAPE.sub("", text)
        return Test(_column(column), "like", pattern if has_wildcard else f"%{pattern}%")

    def like(self, column: lark.Token, text: lark.Token) -> Node:
        return Test(_column(column), "like", _unquoted(text))

    def comparison(self, column: lark.Token, operator: lark.Token, value: lark.Token) -> Node:
        return Test(_column(column), str(operator), _plain(value))

    def between(self, column: lark.Token, opening: str, low: lark.Token, high: lark.Token, closing: str) -> Node:
        operators = {"[": ">=", "{": ">", "]": "<=", "}": "<"}
        bounds = [
            Test(_column(column), operators[side], _plain(end))
            for side, end in ((opening, low), (closing, high))
            if end != "*"
        ]
        if not bounds:
            raise refusal(high.start_pos or 0, "a range needs at least one bound")
        return Combination("AND", tuple(bounds))

    def exists(self, names: list[lark.Token]) -> Node:
        return Combination("OR", tuple(Test(_column(name), "exists") for name in names))

    def projects(self, names: list[lark.Token]) -> Node:
        for name in names:
            if not re.fullmatch("[0-9]{1,15}", name):
                raise refusal(name.start_pos or 0, f"a project is named by its number, not by {quoted(name)}")
        return Projects(tuple(map(int, names)))

    def expeditions(self, names: list[lark.Token]) -> Node:
        return Expeditions(tuple(map(str, names)))


def _column(token: lark.Token) -> ColumnName:
    spaced = re.fullmatch(r"""Expedition[.\[]["'](.*)["']\]?""", token, re.S)
    return ColumnName(f"Expedition.{spaced[1]}" if spaced else _plain(token), token.start_pos or 0)


def _plain(token: lark.Token) -> str:
    return _ESCAPE.sub(r"\1", _unquoted(token))


def _unquoted(token: lark.Token) -> str:
    return token.removeprefix('"').removesuffix('"') if token.type == "QUOTED" else str(token)


@cache
def _parser() -> lark.Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text()
    return lark.Lark(grammar, start="query", parser="lalr", transformer=_ClauseBuilder())
