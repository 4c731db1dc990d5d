"""What a normaliser is: a pure function from text to text.

It returns plain text for a value that was fine, "" for one that stands for nothing, `Repaired` for one
that had one obvious meaning, and `Unread` for one that had none.
"""

from collections.abc import Callable

from stook.terms import Unread

__all__ = ["Normaliser", "Repaired", "Unread"]

Normaliser = Callable[[str], str]


class Repaired(str):
    """A value that was changed in a way that its provider should hear about."""

    code: str
    reason: str

    def __new__(cls, text: str, reason: str = "", code: str = "repaired") -> "Repaired":
        value = super().__new__(cls, text)
        value.code, value.reason = code, reason or f'was read as "{text}"'
        return value
