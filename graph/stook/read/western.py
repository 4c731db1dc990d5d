"""Tells text in Windows-1252 from what other encodings look like when they are read as that."""

import re
from collections.abc import Collection, Iterator

WESTERN = "cp1252"

_MOST_ODD_WORDS = 1 / 3
_WORD = re.compile(r"(?<![A-Za-z])[A-Za-z]*+[^\x00-\x7f\xa0](?:[A-Za-z]|[^\x00-\x7f\xa0])*+")
# Whole words of accented letters, or symbols inside a word.
_NEVER_WESTERN = re.compile(
    r"\ufffd|[À-ÿ]{5}|(?=[¡-ÿ]{4})[À-ÿ]{0,3}[¡-ª¬-º¼-¿]|[a-z][³¹¾¼¶±¿¤¢£¥ƒ‚ˆ‡][a-z]|[a-z][ŽŸ][a-z]"
)
_BEFORE_A_WORD = "«»‹“”‘’„‚¿¡•…–—°±×€£©§"
_AFTER_A_WORD = "«»›“”‘’…–—°²³®™©×€"
_WITHIN_A_WORD = re.compile("[’‘´–—·×…°\xad]")
_WITHOUT_PLAIN_LETTERS = re.compile(
    "[^ƒˆ]"  # One character alone says little.
    "|[«“‘„¿¡]?(?:[àÀéÉèÈ]|[çÇ]à|[öÖ]ö|[þÞ][áúóæ])[»”’“]?"
    "|[«“‘][À-ÿ][»”’]"
    "|[°±½¼¾×€’”´…–—«»]{2}"
)
# After a small letter, these capitals are half a character of UTF-8, or letters of DOS and the Mac.
_ODD_LETTERS = re.compile("ƒ|ˆ|[a-z][ÃÂÄÅŠŒŽŸ]|[^\x00-\x7f]{4}")


def may_be_western(text: str) -> bool:
    """False if the text has something that settles the matter at once."""
    return not _NEVER_WESTERN.search(text)


def accented_words(text: str) -> Iterator[str]:
    """The words that are not ASCII."""
    return (match[0] for match in _WORD.finditer(text))


def are_western(words: Collection[str]) -> bool:
    """A few odd words prove nothing, as people type all sorts of things."""
    return sum(not _is_western(word) for word in words) <= len(words) * _MOST_ODD_WORDS


def _is_western(word: str) -> bool:
    if not any(letter.isascii() for letter in word):
        return bool(_WITHOUT_PLAIN_LETTERS.fullmatch(word))
    parts = _WITHIN_A_WORD.split(word.lstrip(_BEFORE_A_WORD).rstrip(_AFTER_A_WORD))
    return all(part.isalpha() and not _ODD_LETTERS.search(part) for part in parts if part)
