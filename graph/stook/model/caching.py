"""A cache for functions of a provider's text, which holds short texts only."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Concatenate, ParamSpec, TypeVar, cast

P = ParamSpec("P")
R = TypeVar("R")

_MOST_ENTRIES = 8192
# Long texts seldom recur, and thousands of the longest cells would fill the memory.
_LONGEST_TEXT = 4000


def cached_when_short(function: Callable[Concatenate[str, P], R]) -> Callable[Concatenate[str, P], R]:
    """Like `lru_cache`, but a call whose first argument is long is not remembered."""
    cached = cast(Callable[Concatenate[str, P], R], lru_cache(maxsize=_MOST_ENTRIES)(function))

    @wraps(function)
    def call(text: str, /, *args: P.args, **kwargs: P.kwargs) -> R:
        chosen = cached if len(text) <= _LONGEST_TEXT else function
        return chosen(text, *args, **kwargs)

    return call
