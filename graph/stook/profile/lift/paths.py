"""The JSONPath that mappings use: dotted keys, `[*]`, and filters on presence and equality.

A mapping's source is an array that holds one record, so `$[*]` is the record.
"""

import re
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass

from stook.model.values import FieldValue

Item = dict[str, FieldValue]
Test = Callable[[Item], bool]

_STEP = re.compile(
    r"""\.?(?:
        \[\*\] | \*(?=\.|$)
        | \[['"](?P<quoted_key>[^'"]+)['"]\]
        | \[\?\((?P<filter>.+?)\)\](?=[.\[]|$)
        | (?P<key>[^.\[\]*?]+)
    )""",
    re.VERBOSE,
)
_TOKEN = re.compile(
    r"""\s*(?:
        @\.(?P<key>\w+) (?:\s*(?P<operator>[=!])==?\s*['"](?P<value>[^'"]*)['"])?
        | (?P<symbol>&&|\|\||[!()])
    )\s*""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class Path:
    steps: tuple[str | Test, ...]
    names: tuple[str, ...]
    """The keys that it reads from the object that it starts at."""

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(step for step in self.steps if isinstance(step, str))

    def select(self, item: Item) -> list[FieldValue]:
        """What the path leads to. An array counts as its members, with or without `[*]`."""
        found: list[FieldValue] = [item]
        for step in self.steps:
            if not isinstance(step, str):
                found = [each for each in found if isinstance(each, dict) and step(each)]
                continue
            parents, found = found, []
            for parent in parents:
                value = parent.get(step) if isinstance(parent, dict) else None
                if type(value) is list:
                    found += value
                elif value is not None:
                    found.append(value)
                elif step == "position" and parent is not item:
                    found.append(str(len(found) + 1))
        return found

    def discard(self, item: Item, value: object) -> None:
        """Takes one value out, wherever the path leads to it."""
        self._discard(item, lambda member: member == value)

    def discard_texts(self, item: Item, texts: Container[str]) -> None:
        """Takes many texts out in one pass."""
        self._discard(item, lambda member: isinstance(member, str) and member in texts)

    def _discard(self, item: Item, is_unwanted: Callable[[object], bool]) -> None:
        *leading, last = self.steps
        assert isinstance(last, str)
        for parent in Path(tuple(leading), ()).select(item):
            held = parent.get(last) if isinstance(parent, dict) else None
            members = held if isinstance(held, list) else [held]
            kept = [member for member in members if not is_unwanted(member)]
            if not kept:
                del parent[last]
            elif isinstance(held, list):
                parent[last] = kept


def parse_path(text: str) -> Path:
    """Raises ValueError for anything outside the subset."""
    steps: list[str | Test] = []
    names: list[str] = []
    at = 0
    while at < len(text):
        match = _STEP.match(text, at)
        if match is None:
            raise ValueError(f"{text!r} is outside the JSONPath subset at {text[at:]!r}")
        at_start = not any(isinstance(step, str) for step in steps)
        if key := match["quoted_key"] or match["key"]:
            steps.append(key)
            if at_start:
                names.append(key)
        elif match["filter"]:
            tokens = list(_tokens(match["filter"]))
            names += [token["key"] for token in tokens if token["key"] and at_start]
            steps.append(_either(tokens))
            if tokens:
                raise ValueError(f"the filter {match['filter']!r} has something left over")
        at = match.end()
    return Path(tuple(steps), tuple(names))


def _tokens(text: str) -> Iterator[re.Match[str]]:
    at = 0
    while at < len(text):
        match = _TOKEN.match(text, at)
        if match is None:
            raise ValueError(f"a filter may use @.key, ==, !=, !, && and ||, but not {text[at:]!r}")
        yield match
        at = match.end()


def _take(tokens: list[re.Match[str]], symbol: str) -> bool:
    """Removes the first token if it is this operator or bracket, and says whether it was."""
    if not tokens or tokens[0]["symbol"] != symbol:
        return False
    del tokens[0]
    return True


def _either(tokens: list[re.Match[str]]) -> Test:
    left = _both(tokens)
    if not _take(tokens, "||"):
        return left
    right = _either(tokens)
    return lambda item: left(item) or right(item)


def _both(tokens: list[re.Match[str]]) -> Test:
    left = _single(tokens)
    if not _take(tokens, "&&"):
        return left
    right = _both(tokens)
    return lambda item: left(item) and right(item)


def _single(tokens: list[re.Match[str]]) -> Test:
    if _take(tokens, "!"):
        negated = _single(tokens)
        return lambda item: not negated(item)
    if _take(tokens, "("):
        inner = _either(tokens)
        if not _take(tokens, ")"):
            raise ValueError("a bracket in the filter is not closed")
        return inner
    if not tokens or not tokens[0]["key"]:
        raise ValueError("the filter lacks an @.key")
    key, operator, value = tokens.pop(0).group("key", "operator", "value")
    if operator is None:
        return lambda item: key in item
    return lambda item: (item.get(key) == value) == (operator == "=")
