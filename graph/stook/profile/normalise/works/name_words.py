"""What the words of a name tell, by `ontologies/organisation-words.ttl` and `ontologies/words/names.yml`."""

import re
from functools import cache

from stook.model.caching import cached_when_short
from stook.model.vocabulary import phrases
from stook.profile.normalise.works.word_lists import plain, word_lists

_LETTERS = re.compile(r"[^\W\d_]+")


def letters_of(text: str) -> list[str]:
    """The plain words of a text. Unlike `words_of`, it leaves McCoy one word."""
    return _LETTERS.findall(plain(text))


def is_listed(text: str, list_name: str) -> bool:
    return _run_together(text) in word_lists("names")[list_name]


def names_an_organisation(text: str) -> bool:
    return bool(organisation_words_in(text))


def organisation_words_in(text: str) -> list[str]:
    return [word for word in letters_of(text) if _is_an_organisations_word(word)]


def has_a_common_word(text: str) -> bool:
    """Whether a word is one that no person's name has. In-Ho is one word, and not a preposition."""
    return any(map(_is_a_common_word, text.replace(",", " ").split()))


@cached_when_short
def _is_a_common_word(word: str) -> bool:
    if word.islower() and is_listed(word, "prepositions"):
        return True
    return is_listed(word, "no-name") or _run_together(word).endswith(_affixes("no-name-ends"))


@cached_when_short
def _run_together(text: str) -> str:
    return "".join(letters_of(text))


@cached_when_short
def _is_an_organisations_word(word: str) -> bool:
    return (
        word in _organisation_words()
        or word.startswith(_affixes("organisation-starts"))
        or word.endswith(_affixes("organisation-ends"))
    )


@cache
def _organisation_words() -> frozenset[str]:
    return frozenset(map(plain, phrases("organisationWords")))


@cache
def _affixes(list_name: str) -> tuple[str, ...]:
    return tuple(word_lists("names")[list_name])
