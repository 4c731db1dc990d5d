"""Tells persistent identifiers, landing pages, full texts and mentions apart."""

import re
from urllib.parse import quote, unquote

from stook.model.terms import is_iri
from stook.model.values import FieldValue
from stook.profile.normalise.text import url
from stook.profile.normalise.values import members, texts

_OWN = "info:eu-repo/semantics/altidentifier/"
_DOI = re.compile(
    r"(?:(?:info:|urn:|"
    + _OWN
    + r")?doi ?[:/.=]? ?|(https?://)?(?:(?:dx\.|www\.)?doi\.org|hdl\.handle\.net)[/:] ?){0,3}"
    r"(10\.[0-9]{4,9}(?:\.[0-9]+)*(?:/|%2F)\S+)(?: \(doi\))?",
    re.IGNORECASE,
)
_HANDLE = re.compile(
    r"(?:(?:info:|urn:|" + _OWN + r")?(?:hdl|handle) ?[:/] ?|(?:https?://)?hdl\.handle\.net/){1,2}"
    r"(?P<handle>[0-9][0-9.]*/[^\s?#]+)(?:[?#]\S*)?"
    r"|https?://[^/]+(?:/(?!bitstream)\w+)?/handle/(?P<on_a_site>[0-9][0-9.]*/[^\s?#/;]+)/?(?:[?#;]\S*)?",
    re.IGNORECASE,
)
# DSpace comes with this prefix, so all sites that never registered their own share it.
_PLACEHOLDER_PREFIX = "123456789"
_ISBN = re.compile(
    r"(?:urn:|" + _OWN + r")?(?:[ep]?-?isbn(?:[- ]?1[03](?= ?:| ))? ?[:/=]? ?)?([0-9][0-9 -]{8,15}[0-9X])(?: \(.*\))?",
    re.IGNORECASE,
)
_ISSN_LABEL = r"[epl]?-?issn(?:[- ][elp])?(?: ?\(?(?:print|online|electronic|impreso|digital)\)?)? ?[:/=]? ?"
_ISSN_DIGITS = r"(?P<start>[0-9]{4})(?P<hyphen> ?[-‐‑–] ?| ?)(?P<end>[0-9]{3}[0-9X])"
_ISSN = re.compile(f"(?:urn:|{_OWN})?(?P<label>{_ISSN_LABEL})?{_ISSN_DIGITS}" + r"(?: ?\(.*\))?\.?", re.IGNORECASE)
_ISSN_IN_A_CITATION = re.compile(rf"\b{_ISSN_LABEL}{_ISSN_DIGITS}\b", re.IGNORECASE)
_PLACEHOLDER_ISSN = "0000-0000"
_DOI_AFTER_A_CITATION = re.compile(r" (?:DOI: |doi:|https?://(?:dx\.)?doi\.org/)(10\.\S+)(?: <[^<>]*>\.?)?$")
_YEARS = range(1500, 2100)
_LONGEST_SPAN_OF_YEARS = 30
_QUERY = re.compile(r"\?\w+=.*")
_PDF = re.compile(r"\.pdf(?:$|[?#;&/])", re.IGNORECASE)
_WEB = re.compile(r"https?://[^/?#\s]", re.IGNORECASE)
_RESOLVER = r"(?:(?:dx\.|www\.)?doi\.org|hdl\.handle\.net)/"
# An aggregator may put a resolver in front of an identifier that was an address already.
_RESOLVER_BEFORE_AN_ADDRESS = re.compile(
    rf"(?:https?://{_RESOLVER} ?(?=https?://[^/?#\s]))*+(?P<scheme>https?://)(?:{_RESOLVER}(?={_RESOLVER}))*+",
    re.IGNORECASE,
)


def identifiers(*fields: FieldValue) -> dict[str, list[str]]:
    """The values that are a `doi`, `handle`, `isbn` or `issn`, each in its plain form, and their resolvers' `links`."""
    found: dict[str, dict[str, None]] = {}
    for value in members(*fields):
        text = value.get("value") if isinstance(value, dict) else value
        if isinstance(text, str):
            for kind, plain in _recognised(" ".join(text.split())):
                found.setdefault(kind, {})[plain] = None
    return {kind: list(values) for kind, values in found.items()}


def own_identifiers(*fields: FieldValue) -> list[str]:
    """The relations that are, in OpenAIRE's form, further identifiers of the record itself, or that are an ISSN."""
    return [text for text in texts(*fields) if text.lower().startswith(_OWN) or _issn(text)]


def handles(*fields: FieldValue) -> list[str]:
    """Values that are known to be handles, in a form in which `identifiers` can tell."""
    return [f"hdl:{text}" if text[0].isdigit() else text for text in texts(*fields)]


def issns(*fields: FieldValue) -> list[str]:
    """The ISSNs in values that name a journal. Other identifiers there are those of the journal or its issue."""
    found = []
    for text in (" ".join(text.split()) for text in texts(*fields)):
        found += [part.strip() for part in re.split("[;,]", text) if _issn(part.strip())]
        found += [match[0] for match in _ISSN_IN_A_CITATION.finditer(text)]
    return found


def full_texts(*fields: FieldValue) -> list[dict[str, str]]:
    """Links that are known to lead to the work itself, in a form in which `links` can tell."""
    found = []
    for value in members(*fields):
        about = value if isinstance(value, dict) else {"text": value}
        if about.get("objectType", "fulltext") == "fulltext":
            found += [{"file": link} for link in texts(about.get("text")) if _WEB.match(link)]
    return found


def links(*fields: FieldValue) -> dict[str, list[str]]:
    """The values as web `pages`, `pdfs` and other full texts, and the `rest`; `others` is all that is no page."""
    found: dict[str, list[str]] = {}
    for text in texts(*fields):
        link = _address(text) if _WEB.match(text) else ""
        kind = _kind_of_link(link)
        found.setdefault(kind, []).append(text if kind == "rest" else link)
        if kind != "pages":
            found.setdefault("others", []).append(text)
    for value in members(*fields):
        if isinstance(value, dict) and is_iri(link := _address(value.get("file", ""))):
            found.setdefault("pdfs", []).append(link)
    return found


def _address(text: str) -> str:
    start = _RESOLVER_BEFORE_AN_ADDRESS.match(text)
    return str(url(start["scheme"] + text[start.end() :] if start else text))


def _kind_of_link(link: str) -> str:
    if not is_iri(link) or f"//hdl.handle.net/{_PLACEHOLDER_PREFIX}/" in link:
        return "rest"
    return "pdfs" if _PDF.search(link) else "pages"


def _recognised(text: str) -> list[tuple[str, str]]:
    if text.startswith(("<", "[", "\u2329", "\u27e8", "\u3008")):
        text = text[1:].rstrip(".").rstrip(">]\u232a\u27e9\u3009")
    if match := _DOI.fullmatch(text):
        doi = (unquote(_QUERY.sub("", match[2])) if match[1] else match[2]).lower().rstrip(".,;")
        doi = doi.replace("%2f", "/")
        return [("doi", doi), ("links", _resolver("https://doi.org/", doi))] if doi.isprintable() else []
    if match := _HANDLE.fullmatch(text):
        handle = (match["handle"] or match["on_a_site"]).rstrip("/.")
        if handle.startswith(_PLACEHOLDER_PREFIX):
            return []
        return [("handle", handle), ("links", _resolver("https://hdl.handle.net/", handle))]
    if issn := _issn(text):
        return [("issn", issn)]
    if (match := _ISBN.fullmatch(text)) and _is_isbn(digits := re.sub("[ -]", "", match[1]).upper()):
        return [("isbn", digits)]
    doi = _doi_after_a_citation(text)
    return _recognised(doi) if doi else []


def _doi_after_a_citation(text: str) -> str | None:
    """EPrints and DSpace give the work's own citation as an identifier. A DOI within it may be another work's."""
    match = _DOI_AFTER_A_CITATION.search(text)
    return match[1] if match else None


def _issn(text: str) -> str | None:
    match = _ISSN.fullmatch(text)
    if match is None or _weighted(match["start"] + match["end"].upper()) != 0:
        return None
    if not match["label"] and (not match["hyphen"].strip() or _is_a_span_of_years(match["start"], match["end"])):
        return None
    issn = f"{match['start']}-{match['end'].upper()}"
    return None if issn == _PLACEHOLDER_ISSN else issn


def _is_a_span_of_years(start: str, end: str) -> bool:
    return end.isdigit() and int(start) in _YEARS and 0 < int(end) - int(start) <= _LONGEST_SPAN_OF_YEARS


def _resolver(address: str, identifier: str) -> str:
    return address + quote(identifier, safe="/:;()")


def _is_isbn(digits: str) -> bool:
    if len(digits) == 13 and digits.isdigit() and digits.startswith(("978", "979")):
        return sum(int(digit) * (3 if index % 2 else 1) for index, digit in enumerate(digits)) % 10 == 0
    return len(digits) == 10 and _weighted(digits) == 0


def _weighted(digits: str) -> int:
    return sum(weight * "0123456789X".index(digit) for weight, digit in enumerate(reversed(digits), 1)) % 11
