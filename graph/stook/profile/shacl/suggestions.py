"""The member of a list that a value most likely meant. It is suggested to the provider, and never published."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from functools import lru_cache

from stook.model.caching import cached_when_short
from stook.profile.normalise import countries
from stook.profile.normalise.country_suggestions import likely_country
from stook.profile.normalise.text import fold
from stook.profile.normalise.works.word_lists import run_together, word_lists, words_of
from stook.profile.shacl.shapes import Option

_LONGEST_COMPARED = 200
# Likeness runs from 0 to 1. An option is suggested from here on.
_CLOSE = 0.7
# A value that begins like one of an option's words is close; the likeness of the whole only breaks ties.
_SHORTEST_STEM, _LONGEST_STEM = 4, 5
_LIKENESS_OF_STEM = 0.75
_TIE_BREAKER = 0.1
_BETWEEN_ALTERNATIVES = re.compile(r"[/,(]| or ")


@cached_when_short
def nearest(value: str, options: Sequence[Option]) -> Option | None:
    """None if no option is close, or if several are."""
    value = value[:_LONGEST_COMPARED]
    if country := _country(value, options):
        return country
    candidates = _named_in_words(value, options) or _spelled_alike(fold(value), options)
    return candidates[0] if len(candidates) == 1 else None


def _country(value: str, options: Sequence[Option]) -> Option | None:
    by_code = _as_countries(options)
    code = by_code and (countries.code_for(value) or likely_country(value))
    if not code or code not in by_code:
        return None
    option = by_code[code]
    return Option(code, countries.names()[code]) if option.value == code else option


@lru_cache(maxsize=256)
def _as_countries(options: Sequence[Option]) -> dict[str, Option]:
    """The options by their countries' codes. It is empty unless most of them are countries."""
    by_code = {code: option for option in options if (code := countries.code_for(option.value))}
    by_code |= {option.value: option for option in options if option.value in by_code}
    return by_code if len(by_code) > len(options) / 2 else {}


def _named_in_words(value: str, options: Sequence[Option]) -> list[Option]:
    """The codes that a value names in words, by the best evidence that there is."""
    labelled = [option for option in options if option.label]
    words, phrase = set(words_of(value)), run_together(value)
    if not (labelled and words):
        return []
    # As in "300 (landrace)".
    with_code = [option for option in labelled if option.value.isdigit() and option.value in words and len(words) > 1]
    by_phrase = [option for option in labelled if phrase in _phrases(str(option.label))]
    by_words = [option for option in labelled if _singular(words) <= _singular(set(words_of(str(option.label))))]
    return with_code or by_phrase or by_words


@lru_cache(maxsize=1024)
def _phrases(label: str) -> set[str]:
    """A label, the alternatives within it, and what else people write for it."""
    alternatives = map(run_together, [label, *_BETWEEN_ALTERNATIVES.split(label)])
    return {*alternatives, *word_lists("codes").get(label, ())}


def _singular(words: set[str]) -> set[str]:
    return {word.removesuffix("s") for word in words}


def _spelled_alike(wanted: str, options: Sequence[Option]) -> list[Option]:
    scores = [_likeness(wanted, option) for option in options]
    best = max([*scores, _CLOSE])
    return [option for option, score in zip(options, scores, strict=True) if score == best]


def _likeness(wanted: str, option: Option) -> float:
    spellings = [fold(spelling) for spelling in (option.value, *option.spellings)]
    usual = spellings[0]
    if wanted.isdigit():
        # Codes that merely share digits have nothing in common; a digit too many or too few is a slip.
        return float(wanted[:-1] == usual or wanted == usual[:-1])
    stem = wanted[:_LONGEST_STEM]
    shares_stem = len(stem) >= _SHORTEST_STEM and any(word.startswith(stem) for word in usual.split())
    matchers = [SequenceMatcher(None, wanted, spelling) for spelling in spellings]
    # The quick ratio is an upper bound, which spares most of the slow comparisons.
    whole = max((each.ratio() for each in matchers if shares_stem or each.quick_ratio() >= _CLOSE), default=0)
    return max(whole, _LIKENESS_OF_STEM + whole * _TIE_BREAKER) if shares_stem else whole
