"""The JSONPath that mappings use: dotted keys, `[*]`, `.*`, and filters on presence and equality.

A mapping's source is an array that holds one record, so `$[*]` is the record.
"""

import re
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass, field

from stook.model.values import FieldValue
from stook.profile.normalise.values import members

Item = dict[str, FieldValue]
Test = Callable[[Item], bool]

_STEP = re.compile(
    r"""\.?(?:
        \[\*\] | (?P<star>\*)(?=[.\[]|$)
        | \[(?P<quote>['"])(?P<quoted_key>(?:(?!(?P=quote))[^\\]|\\.)*)(?P=quote)\]
        | \[\?\((?P<filter>.+?)\)\](?=[.\[]|$)
        | (?P<key>[^.\[\]*?]+)
    )""",
    re.VERBOSE | re.DOTALL,
)
_ESCAPED = re.compile(r"""\\(['"\\])""")
_TOKEN = re.compile(
    r"""\s*(?:
        @\.(?P<key>\w+) (?:\s*(?P<operator>[=!])==?\s*['"](?P<value>[^'"]*)['"])?
        | (?P<symbol>&&|\|\||[!()])
    )\s*""",
    re.VERBOSE,
)


POSITION = "position"
"""An object's own key, if it has one. Where none of a list's objects has, they are numbered under it from 1."""
NUMBER = "_position"
"""Always an object's number. A mapping that uses it leaves `position` to the data."""


class StandIn(str):
    """The number of an object that lacks the `position` that its neighbours have. It makes an IRI, but no literal."""


class Starred(str):
    """A key that is followed by `.*`, and so stands for the members of the object under it."""


@dataclass(frozen=True)
class Filter:
    text: str
    test: Test = field(compare=False)


@dataclass(frozen=True)
class Path:
    steps: tuple[str | Filter, ...]
    names: tuple[str, ...]
    """The keys that it reads from the object that it starts at."""
    counts: bool = field(default=False, compare=False)
    """Whether it ends in a `position` that is not quoted, and so numbers the objects that have none."""
    has_stray_star: bool = field(default=False, compare=False)
    """Whether it has a `.*` that follows no key, which is outside the subset and was passed over."""

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(step for step in self.steps if isinstance(step, str))

    def select(self, item: Item) -> list[FieldValue]:
        """What the path leads to. An array counts as its members, with or without `[*]`."""
        found: list[FieldValue] = [item]
        for step in self.steps:
            if not isinstance(step, str):
                found = [each for each in found if isinstance(each, dict) and step.test(each)]
                continue
            parents, found = found, []
            for parent in parents:
                value = parent.get(step) if isinstance(parent, dict) else None
                if type(value) is list:
                    found += value
                elif type(step) is Starred and isinstance(value, dict):
                    found += members(*value.values())
                elif value is not None:
                    found.append(value)
            if step == POSITION and self.counts and parents and parents[0] is not item:
                found = _with_numbers(parents, found)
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
            listed = held if isinstance(held, list) else [held]
            kept = [member for member in listed if not is_unwanted(member)]
            if not kept:
                del parent[last]
            elif isinstance(held, list):
                parent[last] = kept


def _with_numbers(parents: list[FieldValue], own: list[FieldValue]) -> list[FieldValue]:
    """The parents' own positions, and the numbers of those that have none."""
    kind = StandIn if own else str
    lacking = (n for n, parent in enumerate(parents, 1) if not (isinstance(parent, dict) and POSITION in parent))
    return [*own, *map(kind, lacking)]


def quoted_key(key: str) -> str:
    """A step that reads this very key, whatever characters it has."""
    return "['" + key.replace("\\", "\\\\").replace("'", "\\'") + "']"


def parse_path(text: str) -> Path:
    """Raises ValueError for anything outside the subset."""
    steps: list[str | Filter] = []
    names: list[str] = []
    at = 0
    counts = has_stray_star = follows_key = False
    while at < len(text):
        match = _STEP.match(text, at)
        if match is None:
            raise ValueError(f"{text!r} is outside the JSONPath subset at {text[at:]!r}")
        at_start = not any(isinstance(step, str) for step in steps)
        key = match["key"] if match["quoted_key"] is None else _ESCAPED.sub(r"\1", match["quoted_key"])
        if key is not None:
            steps.append(key)
            counts = match["key"] == POSITION
            if at_start:
                names.append(key)
        elif match["star"] and follows_key:
            steps[-1] = Starred(steps[-1])
        elif match["star"]:
            has_stray_star = has_stray_star or at > 0
        elif match["filter"]:
            tokens = list(_tokens(match["filter"]))
            names += [token["key"] for token in tokens if token["key"] and at_start]
            steps.append(Filter("".join(match["filter"].split()), _either(tokens)))
            if tokens:
                raise ValueError(f"the filter {match['filter']!r} has something left over")
        at, follows_key = match.end(), key is not None
    return Path(tuple(steps), tuple(names), counts, has_stray_star)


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
