"""The country that an unknown name or code may stand for. It is suggested to the provider, and never published."""

import gettext
from collections import defaultdict
from difflib import SequenceMatcher
from functools import cache

import pycountry

from stook.model.caching import cached_when_short
from stook.profile.normalise.works.word_lists import run_together, word_lists

_LANGUAGES = (
    "ar",
    "cs",
    "da",
    "de",
    "el",
    "es",
    "fi",
    "hr",
    "hu",
    "it",
    "nl",
    "pl",
    "pt",
    "ro",
    "ru",
    "sv",
    "tr",
    "uk",
)
_LONGEST_NAME = 80
# Anything shorter is a code, and codes that share letters have nothing in common.
_SHORTEST_MISSPELLING = 5
# Likeness runs from 0 to 1. Indiana is 0.83 like India.
_CLOSE = 0.85


@cached_when_short
def likely_country(text: str) -> str | None:
    """An alpha-3 code, for a name in another language, a misspelt one, or a code of another list."""
    wanted = run_together(text) if len(text) <= _LONGEST_NAME else ""
    codes = _spellings().get(wanted) or _misspelt(wanted)
    return next(iter(codes)) if len(codes) == 1 else None


def _misspelt(wanted: str) -> set[str]:
    if len(wanted) < _SHORTEST_MISSPELLING:
        return set()
    return {code for name, code in _english_by_initial().get(wanted[0], []) if _is_close(wanted, name)}


def _is_close(wanted: str, name: str) -> bool:
    has_swapped_letters = sorted(wanted) == sorted(name)
    matcher = SequenceMatcher(None, wanted, name)
    return has_swapped_letters or (matcher.real_quick_ratio() >= _CLOSE and matcher.ratio() >= _CLOSE)


@cache
def _english_names() -> list[tuple[str, str]]:
    kinds = ("name", "common_name", "official_name")
    names = ((getattr(entry, kind, ""), entry.alpha_3) for entry in pycountry.countries for kind in kinds)
    return [(name, code) for name, code in dict.fromkeys(names) if name]


@cache
def _english_by_initial() -> dict[str, list[tuple[str, str]]]:
    withdrawn = [(entry.name.split(",")[0], entry.alpha_3) for entry in pycountry.historic_countries]
    by_initial = defaultdict(list)
    for name, code in _english_names() + withdrawn:
        spelling = run_together(name)
        by_initial[spelling[0]].append((spelling, code))
    return by_initial


@cache
def _spellings() -> dict[str, set[str]]:
    """The countries that each spelling may mean."""
    codes = defaultdict(set)
    for language in _LANGUAGES:
        translation = gettext.translation("iso3166-1", pycountry.LOCALES_DIR, [language], fallback=True)
        for name, code in _english_names():
            codes[run_together(translation.gettext(name))].add(code)
    for entry in pycountry.countries:
        codes[entry.numeric].add(entry.alpha_3)
    listed = {spelling: {code} for code, spellings in word_lists("countries").items() for spelling in spellings}
    return codes | listed
