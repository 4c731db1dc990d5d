"""Languages to ISO 639-1. One that has no two-letter code keeps its three letters, as in BCP 47."""

import gettext
import re
from functools import cache

import pycountry

from stook.model.caching import cached_when_short
from stook.model.values import FieldValue
from stook.profile.normalise.outcomes import Derived, unrecognised
from stook.profile.normalise.text import fold
from stook.profile.normalise.values import texts

_NONE = {"und", "mis", "mul", "zxx", "unknown", "other", "undetermined", "n/a"}
_TAG = re.compile(r"([a-z]{2,3})(?:[-_][a-z0-9]{2,8})*")
_TRANSLATIONS = ("fr", "de", "es", "it", "pt", "pl", "nl", "hr", "sl", "el", "uk", "ru", "tr")


def languages(*fields: FieldValue) -> Derived:
    """The `codes` of the languages that the values name, and the values as `given`."""
    given = texts(*fields)
    found = {text: codes_in(text) for text in given}
    unknown = [text for text, codes in found.items() if not codes and fold(text) not in _NONE]
    codes = list(dict.fromkeys(code for codes in found.values() for code in codes))
    return Derived({"codes": codes, "given": given}, unrecognised(unknown, "a language"))


@cached_when_short
def codes_in(text: str) -> tuple[str, ...]:
    if code := language_code(text):
        return (code,)
    parts = [] if fold(text) in _NONE else [part.strip() for part in re.split(r"[;,/|\[\]]", text)]
    short = [word for part in parts if re.fullmatch(r"[a-z]{2}( [a-z]{2})+", part) for word in part.split()]
    return tuple(dict.fromkeys(code for part in parts + short if (code := language_code(part))))


@cached_when_short
def language_code(text: str) -> str | None:
    name = _plain(text.rpartition("/")[2] if text.startswith("http") else text)
    if not name or name in _NONE:
        return None
    tag = _TAG.fullmatch(name)
    return _by_code().get(tag[1]) if tag else _by_name().get(name)


def _plain(name: str) -> str:
    return fold(name.partition("(")[0])


@cache
def _by_code() -> dict[str, str]:
    return {
        getattr(language, kind): getattr(language, "alpha_2", language.alpha_3)
        for language in pycountry.languages
        for kind in ("alpha_2", "alpha_3", "bibliographic")
        if hasattr(language, kind)
    }


@cache
def _by_name() -> dict[str, str]:
    major = [language for language in pycountry.languages if hasattr(language, "alpha_2")]
    names = {_plain(language.name): _by_code()[language.alpha_3] for language in pycountry.languages}
    for locale in _TRANSLATIONS:
        translated = gettext.translation("iso639-3", pycountry.LOCALES_DIR, [locale], fallback=True).gettext
        names |= {_plain(translated(language.name)): language.alpha_2 for language in major}
    return names | {_plain(language.name): language.alpha_2 for language in major} | {"greek": "el", "slovene": "sl"}
