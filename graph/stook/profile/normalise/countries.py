"""Countries by ISO 3166 code or English or French name, withdrawn ones included."""

import gettext
from functools import cache

import pycountry

from stook.model.caching import cached_when_short
from stook.model.values import FieldValue
from stook.profile.normalise.country_suggestions import likely_country
from stook.profile.normalise.outcomes import Derived, Repaired, Unread, unrecognised
from stook.profile.normalise.text import fold
from stook.profile.normalise.values import texts
from stook.read.placeholders import placeholders

_EVERYDAY_NAMES = {
    "brunei": "BRN",
    "cape verde": "CPV",
    "democratic republic of the congo": "COD",
    "east germany": "DDR",
    "great britain": "GBR",
    "ivory coast": "CIV",
    "macedonia": "MKD",
    "palestine": "PSE",
    "republic of korea": "KOR",
    "rom": "ROU",
    "russia": "RUS",
    "soviet union": "SUN",
    "swaziland": "SWZ",
    "turkey": "TUR",
    "uk": "GBR",
}


@cache
def names() -> dict[str, str]:
    """The name for each alpha-3 code."""
    withdrawn = {entry.alpha_3: entry.name.split(",")[0] for entry in pycountry.historic_countries}
    return withdrawn | {entry.alpha_3: getattr(entry, "common_name", entry.name) for entry in pycountry.countries}


@cache
def _codes() -> dict[str, str]:
    french = gettext.translation("iso3166-1", pycountry.LOCALES_DIR, ["fr"], fallback=True)
    codes = {fold(spelling): code for code, name in names().items() for spelling in (code, name)}
    for entry in pycountry.countries:
        spellings = [entry.name, getattr(entry, "official_name", entry.name), names()[entry.alpha_3]]
        for spelling in (*map(french.gettext, spellings), *spellings, entry.alpha_2):
            codes[fold(spelling)] = entry.alpha_3
    return codes | _EVERYDAY_NAMES


@cached_when_short
def code_for(text: str) -> str | None:
    return _codes().get(fold(text))


def country_code(text: str) -> str:
    """An ISO 3166 alpha-3 code, current or withdrawn, from such a code, an alpha-2 code or a name."""
    if text in names():
        return text
    code = code_for(text)
    return Repaired(code) if code else Unread(text, "not-in-vocabulary", "is not an ISO 3166 country code")


def country(*fields: FieldValue) -> dict[str, str] | Derived | None:
    """The shared country that the first recognised value stands for. A code that may mean "none", as NA, is not one."""
    remarks = []
    for text in texts(*fields):
        code = code_for(text)
        if code and text.lower() in placeholders("no_country"):
            reason = f"may stand for no value as well as for {names()[code]}, and is linked to no country"
            remarks.append((text, Repaired("", reason, "not-recognised")))
        elif code:
            return {"code": code, "name": names()[code]}
        elif likely_country(text):
            remarks += unrecognised([text], "a country")
    return Derived(None, remarks) if remarks else None
