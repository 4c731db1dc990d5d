"""Normalisers for text, links and values from a list."""

import html
import re
import unicodedata
from collections.abc import Mapping
from functools import cache
from html.entities import html5
from urllib.parse import quote

from stook.model.terms import is_iri
from stook.profile.normalise.outcomes import Normaliser, Repaired, Unread
from stook.profile.normalise.unicode_forms import half_width, normal_form
from stook.read.placeholders import placeholders

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_INVISIBLE = " \t\r\n\u00a0\u202f\u200b\ufeff"
_NO_VALUE = {"na", "n/a", "#n/a", "nan", "null", "none", "\\n", "-"}
_LONGEST_NO_VALUE = max(map(len, _NO_VALUE))
_NO_VALUE_READ = Repaired("", "was read as no value", "no-value")
_TRUE = ("true", "t", "yes", "y", "1", "vrai", "wahr", "verdadero")
_FALSE = ("false", "f", "no", "n", "0", "faux", "falsch", "falso")
_WEB = re.compile(r"(https?|ftps?)://[^/?#\s]+", re.IGNORECASE)
_HOST_FIRST = re.compile(r"(?:[a-z0-9-]+\.)+[a-z]{2,}(?:[:/?#]|$)", re.IGNORECASE)
_NOT_IN_URL = re.compile(r"""[ "<>\\^`{|}\[\]]|%(?![0-9A-Fa-f]{2})""")
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9A-Fa-f]{1,6}|[A-Za-z][A-Za-z0-9]{1,9});")
_TAG = re.compile(
    r"</?(?:a|b|br|div|em|font|h[1-6]|i|img|li|ol|p|span|strong|su[bp]|table|t[dhr]|u|ul)(?:[ /][^<>]*)?>",
    re.IGNORECASE,
)
# Eight digits are already beyond Unicode, and `html.unescape` fails on thousands.
_DECIMAL_REFERENCE = re.compile(r"&#0*([0-9]{1,8})[0-9]*")
# What a word processor makes of hyphens and apostrophes.
_TYPED_PUNCTUATION = str.maketrans("\u2010\u2013\u2014\u2018\u2019", "---''")
_MOST_ESCAPINGS = 3
_WHOLE_FLOAT = re.compile(r"([0-9]+)[.,]0+")


def tidy(text: str) -> str:
    """Applied to every value: no space round it, one Unicode form, and only characters that XML can carry."""
    text = text.strip()
    if text.isascii() and text.isprintable():
        return text
    text = normal_form("NFC", text.strip(_INVISIBLE)).replace("\r\n", "\n")
    if _NOT_IN_XML.search(text):
        cleaned = _NOT_IN_XML.sub(" ", text).strip()
        return Repaired(cleaned, "holds a control character, which was replaced by a space", "control-character")
    return text


def tidied(text: str) -> str:
    """As `tidy`, for text whose repair is not reported."""
    return str.__str__(tidy(text))


def fold(text: str) -> str:
    """Text without case, accents or repeated spaces, for comparing."""
    if not text.isascii():
        text = "".join(c for c in normal_form("NFKD", text) if not unicodedata.combining(c))
    return " ".join(text.casefold().split())


def no_value(text: str) -> str:
    """Takes NA, NULL and the like for an empty cell."""
    if len(text) <= _LONGEST_NO_VALUE and text.lower() in _NO_VALUE:
        return _NO_VALUE_READ
    return text


def no_name(text: str) -> str:
    """As `no_value`, and also takes "unknown" and the like, and a cross of two such, as NA/NA."""
    nothing = _names_for_nothing()
    lower = text.lower()
    if lower in nothing or all(part.strip() in nothing for part in lower.split("/")):
        return _NO_VALUE_READ
    return text


@cache
def _names_for_nothing() -> frozenset[str]:
    return placeholders("no_name") | _NO_VALUE


def no_code(text: str) -> str:
    """Takes 0, which some databases send for a code that is not set, for an empty cell."""
    return _NO_VALUE_READ if text == "0" else text


def boolean(text: str) -> str:
    """Reads yes and no, 1 and 0 and the like as true and false."""
    if text.lower() in _TRUE:
        return "true"
    return "false" if text.lower() in _FALSE else Unread(text, "not-a-boolean", "is neither true nor false")


def upper(text: str) -> str:
    """Writes a code in capitals."""
    capitals = half_width(text).upper()
    return text if text == capitals else Repaired(capitals)


def code(text: str) -> str:
    """Reads 300.0, as a spreadsheet exports a code, as 300."""
    match = _WHOLE_FLOAT.fullmatch(text)
    return Repaired(match[1]) if match else text


def url(text: str) -> str:
    """Encodes the characters that a browser would encode in a link."""
    origin = _WEB.match(text)
    if origin is None or (origin[1].islower() and is_iri(text)):
        return text
    address, hash_sign, fragment = text[origin.end() :].partition("#")
    rest = _NOT_IN_URL.sub(lambda match: quote(match[0], safe=""), address + hash_sign + fragment.replace("#", "%23"))
    mended = origin[1].lower() + origin[0][len(origin[1]) :] + rest
    # Two links in one cell would otherwise become one that leads nowhere.
    if not is_iri(mended) or re.search(r"\s[a-z]+://", text):
        return Unread(text, "bad-url", "is not a valid web address")
    return Repaired(mended, "holds characters that a web address cannot; they were encoded")


def entities(text: str) -> str:
    """Reads the &amp;#233; of text that was escaped twice."""
    if "&" not in text:
        return text
    mended = text
    for _ in range(_MOST_ESCAPINGS):
        mended = _ENTITY.sub(_character, mended)
    if mended == text:
        return text
    return Repaired(tidied(mended), "has entities that were escaped twice; they were read", "double-escaped")


def _character(entity: re.Match[str]) -> str:
    return html.unescape(entity[0]) if entity[0][1] == "#" else html5.get(entity[0][1:], entity[0])


def without_markup(text: str) -> str:
    """Takes HTML tags out of a description."""
    if not _TAG.search(text):
        return text
    untagged = _DECIMAL_REFERENCE.sub(r"&#\1", _TAG.sub(" ", text))
    plain = tidied(" ".join(html.unescape(untagged).split()))
    return Repaired(plain, "holds HTML tags, which were taken out")


def web_scheme(text: str) -> str:
    """Puts http:// before a link that starts with its host."""
    return Repaired("http://" + text) if _HOST_FIRST.match(text) else text


def listed(spellings: Mapping[str, str], advised: bool) -> Normaliser:
    """Takes a listed value in another case, and for a binding list also without its accents or by its label."""

    def key(text: str) -> str:
        return text.casefold() if advised else fold(text).translate(_TYPED_PUNCTUATION)

    exact = set(spellings.values())
    loose = {key(spelling): value for spelling, value in spellings.items()}

    def normaliser(text: str) -> str:
        if text in exact or (value := loose.get(key(" ".join(text.split())))) is None:
            return text
        return Repaired(value)

    return normaliser
