"""Numbers and dates as a spreadsheet's format shows them. A format that is not understood gives None."""

import re
from datetime import date
from typing import NamedTuple

from stook.model.caching import cached_when_short

# Text in quotes, an escaped character, a colour or locale, padding, a run of one letter, or any other character.
_TOKEN = re.compile(r'"[^"]*"|\\.|\[[^\[\]]*\]|[_*].|([A-Za-z])\1*|.', re.DOTALL)
_DIGITS = ("0", "#")
_PUNCTUATION = tuple(" -/:()+")
_LONGEST_FORMAT = 255
_MONTHS = "January February March April May June July August September October November December"


class _Token(NamedTuple):
    text: str
    is_literal: bool


@cached_when_short
def _tokens(cell_format: str) -> tuple[_Token, ...]:
    """Those of the first section, which is for dates and for numbers that are not negative."""
    tokens = []
    for match in _TOKEN.finditer(cell_format[:_LONGEST_FORMAT]):
        text = match[0]
        if text == ";":
            break
        if text[0] == '"':
            tokens.append(_Token(text.strip('"'), is_literal=True))
        elif text[0] == "\\" or text in _PUNCTUATION:
            tokens.append(_Token(text[-1], is_literal=True))
        elif text[0] not in "[_*":
            tokens.append(_Token(text.lower(), is_literal=False))
    return tuple(tokens)


def shown_number(number: str, cell_format: str) -> str | None:
    """With the zeros and the text that the format adds. No digit is rounded away, and thousands are not grouped."""
    tokens = [token for token in _tokens(cell_format) if token != _Token(",", is_literal=False)]
    symbols = [token.text for token in tokens if not token.is_literal]
    if number.startswith("-") or not symbols or not set(symbols) <= {*_DIGITS, "."} or symbols.count(".") > 1:
        return None
    whole, _, fraction = number.partition(".")
    point = tokens.index(_Token(".", is_literal=False)) if "." in symbols else _after_last_digit(tokens)
    before, after = tokens[:point], tokens[point:]
    fraction = fraction.ljust(after.count(_Token("0", is_literal=False)), "0")
    suffix = "".join(token.text for token in after if token.is_literal)
    return (_filled(before, whole) + (f".{fraction}" if fraction else "") + suffix).strip()


def _after_last_digit(tokens: list[_Token]) -> int:
    return max(index for index, token in enumerate(tokens) if not token.is_literal) + 1


def _filled(tokens: list[_Token], digits: str) -> str:
    """Puts the digits in the format's positions from the right. The first position takes all that are left."""
    positions = sum(not token.is_literal for token in tokens)
    pieces = []
    for token in reversed(tokens):
        if token.is_literal:
            pieces.append(token.text)
            continue
        positions -= 1
        taken, digits = (digits[-1:], digits[:-1]) if positions else (digits, "")
        pieces.append(taken or token.text.strip("#"))
    return "".join(reversed(pieces)) + digits


def shown_date(value: date, cell_format: str) -> str | None:
    """For a format that leaves out the day or the year. How a whole date is shown depends on the reader's country."""
    month = _MONTHS.split()[value.month - 1]
    parts = {
        "d": str(value.day),
        "dd": f"{value.day:02}",
        "m": str(value.month),
        "mm": f"{value.month:02}",
        "mmm": month[:3],
        "mmmm": month,
        "yy": f"{value.year % 100:02}",
        "yyyy": f"{value.year:04}",
        ".": ".",
        ",": ",",
    }
    tokens = _tokens(cell_format)
    symbols = {token.text for token in tokens if not token.is_literal}
    if not symbols or not symbols <= parts.keys() or {"d", "y"} <= {symbol[0] for symbol in symbols}:
        return None
    return "".join(token.text if token.is_literal else parts[token.text] for token in tokens)
