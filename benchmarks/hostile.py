"""Families of inputs that are made to be slow. Each is a function of a length in characters."""

from collections.abc import Callable
from functools import partial

Family = Callable[[int], str | list[str]]

# The start of a text, the piece that is repeated, and its end. A `#` in the piece stands for its number.
_TEXTS = {
    "letters": ("", "a", "!"),
    "words": ("", "word# ", "!"),
    "spaces": ("a", " ", "b)"),
    "digits": ("", "1", "m"),
    "a whole number": ("", "1", ""),
    "decimals": ("1.", "0", "m"),
    "thousands": ("1", ",000", "m"),
    "years": ("", "2000-", "x"),
    "dots": ("", "a.", "!"),
    "dashes": ("a", "_-", " x"),
    "commas": ("", "a#,", "a"),
    "semicolons": ("", "a#;", "a"),
    "separators in brackets": ("(", "a;b,", ")"),
    "open brackets": ("a ", "([", "a"),
    "closed brackets": ("", "a (b:#),", "a"),
    "colons": ("a (", "a:", "a"),
    "suffixes": ("", "a,Jr,", "a"),
    "initials": ("Doe, ", "A.", "a"),
    "ranks": ("Zea mays", " var. alba", ""),
    "hybrids": ("Zea mays", " x Zea mays", ""),
    "a host": ("http://", "a", " b"),
    "a path": ("http://example.org/", "a b%/handle/1", "?"),
    "DOI prefixes": ("", "doi:", "x"),
    "licences": ("", "https://creativecommons.org/licenses/by/#/ ", "."),
    "tags": ("<b>", "<a ", "a"),
    "entities": ("", "&amp;amp;", "a"),
    "a character reference": ("<b>&#", "1", ";"),
    "combining marks": ("a", "\u0315\u0300", "a"),
    "control characters": ("a", "\x7f\u200b\\", "a"),
}
_VALUES = {
    "many words": "word#",
    "many numbers": "#",
    "many names": "Zea mays# var. alba",
    "many links": "https://doi.org/10.1000/#",
    "many dates": "2000-01-01T00:00:00.#",
}


def _numbered(piece: str, length: int) -> list[str]:
    """The numbers are all of one width, so that ten times the length is ten times the pieces."""
    width = len(piece.replace("#", "00000"))
    return [piece.replace("#", f"{number:05}") for number in range(length // width)]


def _text(start: str, piece: str, end: str, length: int) -> str:
    return start + "".join(_numbered(piece, length)) + end


TEXTS: dict[str, Family] = {name: partial(_text, *parts) for name, parts in _TEXTS.items()}
"""One long text each."""

FAMILIES: dict[str, Family] = TEXTS | {name: partial(_numbered, piece) for name, piece in _VALUES.items()}
"""These texts, and lists of many short values."""
