"""What a normaliser is: a pure function from text to text.

It returns plain text for a value that was fine, "" for one that stands for nothing, `Repaired` for one
that had one obvious meaning, and `Unread` for one that had none.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from stook.model.terms import Unread
from stook.model.values import FieldValue

__all__ = ["Derived", "Deriver", "Normaliser", "Repaired", "Unread", "unrecognised"]

Normaliser = Callable[[str], str]
Deriver = Callable[..., FieldValue]
"""Makes a field's value from the values of other fields. It may return `Derived`."""


class Repaired(str):
    """A value that was changed in a way that its provider should hear about."""

    code: str
    reason: str

    @property
    def text(self) -> str:
        """The repaired value as plain text, without the remark."""
        return str.__str__(self)

    def __new__(cls, text: str, reason: str = "", code: str = "repaired") -> "Repaired":
        value = super().__new__(cls, text)
        value.code, value.reason = code, reason or f'was read as "{text}"'
        return value


class Derived(NamedTuple):
    """What a deriver returns when it has remarks on its inputs: each a value with what became of it."""

    value: FieldValue
    repairs: Sequence[tuple[str, Repaired]]


def unrecognised(values: Sequence[str], what: str) -> list[tuple[str, Repaired]]:
    reason = f"is not recognised as {what}, and is kept only as it was given"
    return [(value, Repaired("", reason, "not-recognised")) for value in values]
