"""Unicode normalisation in time that is proportional to the text."""

import re
import unicodedata
from itertools import groupby
from typing import Literal

_LONG_RUN = 100
# No combining mark counts as a word character, and only these two letters decompose to one.
_MAY_BE_MARKS = re.compile(f"[\\W\uff9e\uff9f]{{{_LONG_RUN}}}")
_FULL_WIDTH = range(ord("\uff01"), ord("\uff5e") + 1)
_TO_ASCII = {code: unicodedata.normalize("NFKC", chr(code)) for code in _FULL_WIDTH}


def half_width(text: str) -> str:
    """With the full-width digits, letters and signs of East Asian keyboards as their ASCII forms."""
    return text if text.isascii() else text.translate(_TO_ASCII)


def normal_form(form: Literal["NFC", "NFKD"], text: str) -> str:
    """Like `unicodedata.normalize`, which takes quadratic time to put a long run of combining marks in order."""
    if len(text) > _LONG_RUN and _MAY_BE_MARKS.search(text):
        apart: Literal["NFD", "NFKD"] = "NFD" if form == "NFC" else "NFKD"
        decomposed = "".join(unicodedata.normalize(apart, character) for character in text)
        runs = groupby(decomposed, key=lambda character: unicodedata.combining(character) > 0)
        text = "".join("".join(sorted(run, key=unicodedata.combining)) for _, run in runs)
    return unicodedata.normalize(form, text)
