"""Tells persistent identifiers, landing pages, full texts and mentions apart."""

import re
from urllib.parse import quote, unquote

from stook.model.terms import is_iri
from stook.model.values import FieldValue
from stook.profile.normalise.text import url
from stook.profile.normalise.values import members, texts

_DOI = re.compile(
    r"(?:(?:info:|urn:)?doi[:/ ] ?|(https?://)?(?:dx\.|www\.)?doi\.org/)*(10\.[0-9]{4,9}(?:/|%2F)\S+)", re.IGNORECASE
)
_HANDLE = re.compile(
    r"(?:(?:info:)?hdl[:/] ?|https?://hdl\.handle\.net/|https?://[^/]+(?:/\w+)?/handle/)([0-9][0-9.]*/[^\s?#]+)"
)
_ISBN = re.compile(r"(?:urn:)?(?:e?-?isbn(?:-1[03])?:? ?)?([0-9][0-9 -]{8,15}[0-9X])(?: \(.*\))?", re.IGNORECASE)
_ISSN = re.compile(r"(?:urn:)?(?:[ep]?-?issn:? ?([0-9]{4})-?|([0-9]{4})-)([0-9]{3}[0-9X])(?: \(.*\))?", re.IGNORECASE)
_PDF = re.compile(r"\.pdf(?:$|[?#;&/])", re.IGNORECASE)
_WEB = re.compile(r"https?://[^/?#\s]", re.IGNORECASE)


def identifiers(*fields: FieldValue) -> dict[str, list[str]]:
    """The values that are a `doi`, `handle`, `isbn` or `issn`, each in its plain form, and their resolvers' `links`."""
    found: dict[str, dict[str, None]] = {}
    for value in members(*fields):
        text = value.get("value") if isinstance(value, dict) else value
        if isinstance(text, str):
            for kind, plain in _recognised(text):
                found.setdefault(kind, {})[plain] = None
    return {kind: list(values) for kind, values in found.items()}


def links(*fields: FieldValue) -> dict[str, list[str]]:
    """The values as web `pages`, `pdfs`, and the `rest`; `others` is all that is no page."""
    found: dict[str, list[str]] = {}
    for text in texts(*fields):
        link = str(url(text)) if _WEB.match(text) else ""
        kind = _kind_of_link(link)
        found.setdefault(kind, []).append(text if kind == "rest" else link)
        if kind != "pages":
            found.setdefault("others", []).append(text)
    return found


def _kind_of_link(link: str) -> str:
    if not is_iri(link):
        return "rest"
    return "pdfs" if _PDF.search(link) else "pages"


def _recognised(text: str) -> list[tuple[str, str]]:
    if match := _DOI.fullmatch(text):
        doi = (unquote(match[2]) if match[1] else match[2]).lower().rstrip(".,;")
        return [("doi", doi), ("links", _resolver("https://doi.org/", doi))] if doi.isprintable() else []
    if match := _HANDLE.fullmatch(text):
        return [("handle", match[1]), ("links", _resolver("https://hdl.handle.net/", match[1]))]
    if (match := _ISSN.fullmatch(text)) and _weighted(digits := f"{match[1] or match[2]}{match[3]}".upper()) == 0:
        return [("issn", f"{digits[:4]}-{digits[4:]}")]
    if (match := _ISBN.fullmatch(text)) and _is_isbn(digits := re.sub("[ -]", "", match[1]).upper()):
        return [("isbn", digits)]
    return []


def _resolver(address: str, identifier: str) -> str:
    return address + quote(identifier, safe="/:;()")


def _is_isbn(digits: str) -> bool:
    if len(digits) == 13 and digits.isdigit() and digits.startswith(("978", "979")):
        return sum(int(digit) * (3 if index % 2 else 1) for index, digit in enumerate(digits)) % 10 == 0
    return len(digits) == 10 and _weighted(digits) == 0


def _weighted(digits: str) -> int:
    return sum(weight * "0123456789X".index(digit) for weight, digit in enumerate(reversed(digits), 1)) % 11
