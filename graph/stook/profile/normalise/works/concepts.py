"""Content types, licences and access rights, by the vocabularies in `ontologies/`.

There, a label or notation must be the whole value, and a hidden label may stand anywhere in it.
"""

import re
from functools import cache, lru_cache

from stook.model.caching import cached_when_short
from stook.model.namespaces import SCHEMA, STOOK
from stook.model.terms import is_iri
from stook.model.values import FieldValue
from stook.model.vocabulary import Concept, concepts_in
from stook.profile.normalise.outcomes import Derived, unrecognised
from stook.profile.normalise.text import fold
from stook.profile.normalise.values import texts

_CC_URL = re.compile(r"https?://(?:www\.)?creativecommons\.org/(?:licenses|publicdomain)/[\w./+-]*[\w/]", re.ASCII)
_CC_PARTS = (("nc", r"\bnc\b|non ?commercial"), ("nd", r"\bnd\b|no ?deriv"), ("sa", r"\bsa\b|share ?alike"))
_CC_UNPORTED = re.compile(r"\b(?:([1-3] [05]) (?:unported|generic)|(4 0))\b")
_VAGUE_TYPES = ("text", "other")
_LONGEST_LIST = 200


def content_types(*fields: FieldValue) -> Derived:
    """The `concepts` that the values name, and the values as `given`. A version or a review status is no type."""
    given = texts(*fields)
    named = {text: concept_for(text, "contentTypes") for text in given if not concept_for(text, "notContentTypes")}
    found = [concept for concept in dict.fromkeys(named.values()) if concept]
    telling = [concept for concept in found if concept.notation not in _VAGUE_TYPES]
    chosen = telling or sorted(found, key=lambda concept: concept.notation != "text")[:1]
    chosen = chosen or [_by_notation("contentTypes", "other" if named else "undefined")]
    unknown = [] if found else list(named)
    return Derived({"concepts": list(map(_type, chosen)), "given": given}, unrecognised(unknown, "a content type"))


def concept(*fields: FieldValue, scheme: str, otherwise: str) -> str:
    """The label of the concept, in one of Stook's schemes, that the first recognised value names."""
    return next((found.label for text in texts(*fields) if (found := concept_for(text, scheme))), otherwise)


def rights(*fields: FieldValue) -> dict[str, list[str]]:
    """Access rights and licences, told apart, each with the values that it was `given` by."""
    found: dict[str, dict[str, None]] = {}
    for text in texts(*fields):
        for key, value in _rights_in(text):
            found.setdefault(key, {})[value] = None
    if len(found.get("families", ())) > 1:
        found["families"].pop(_by_notation("licences", "other").iri, None)
    # A family stands in for a licence that has no address of its own.
    found["licences"] = found.get("licences") or dict(found.get("families", {}))
    found.setdefault("families", {_by_notation("licences", "undefined").iri: None})
    found.setdefault("conditions", {_by_notation("accessConditions", "undefined").iri: None})
    return {key: list(values) for key, values in found.items() if values}


@cached_when_short
def _rights_in(text: str) -> tuple[tuple[str, str], ...]:
    access, licence = concept_for(text, "accessConditions"), concept_for(text, "licences")
    found = [("conditions", access.iri), ("access", access.label), ("givenAccess", text)] if access else []
    if licence and licence.notation == "undefined":
        return (("givenLicence", text),)
    if licence or not access:
        found += [("families", (licence or _by_notation("licences", "other")).iri), ("givenLicence", text)]
        found += [("licences", address) for address in _addresses(text, licence)]
    return tuple(found)


def _addresses(text: str, licence: Concept | None) -> list[str]:
    if exact := _CC_URL.findall(text):
        return exact
    if text.startswith(("http://", "https://")) and is_iri(text):
        return [text]
    words = _words(text)
    version = _CC_UNPORTED.search(words)
    # Without a version, or with a national one, the words do not name one licence.
    if licence and licence.notation == "creative-commons" and version and re.search(r"\b(by|attribution)\b", words):
        code = "-".join(["by", *(part for part, pattern in _CC_PARTS if re.search(pattern, words))])
        return [f"https://creativecommons.org/licenses/{code}/{(version[1] or version[2]).replace(' ', '.')}/"]
    return []


@cached_when_short
def concept_for(text: str, scheme: str) -> Concept | None:
    whole, anywhere, pattern = _index(scheme)
    last_segment = text.rstrip("/").rpartition("/")[2]
    for candidate in (text, last_segment, *re.split(r"\s*[/;]\s*", text[:_LONGEST_LIST])):
        if found := whole.get(_words(candidate)):
            return found
    phrases = pattern.findall(_words(text))
    return anywhere[max(phrases, key=len)] if phrases else None


@cache
def _index(scheme: str) -> tuple[dict[str, Concept], dict[str, Concept], re.Pattern[str]]:
    concepts = concepts_in(STOOK + scheme)
    whole = {_words(spelling): concept for concept in concepts for spelling in concept.spellings}
    whole |= {_words(iri.rpartition("/")[2]): concept for concept in concepts for iri in concept.same_as}
    anywhere = {_words(phrase): concept for concept in concepts for phrase in concept.phrases}
    choices = "|".join(sorted(anywhere, key=len, reverse=True)) or "(?!)"
    return whole, anywhere, re.compile(rf"(?<!\bnot )(?<!\bnon )\b({choices})s?\b")


def _words(text: str) -> str:
    apart = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text.replace("©", " copyright "))
    return " ".join(re.findall(r"[^\W_]+", fold(apart)))


@lru_cache(maxsize=256)
def _by_notation(scheme: str, notation: str) -> Concept:
    return _index(scheme)[0][notation]


def _type(concept: Concept) -> dict[str, str]:
    kinds = [iri.removeprefix(SCHEMA) for iri in concept.close_to if iri.startswith(SCHEMA)]
    known = {"name": concept.notation, "coar": concept.same_as[0], "kind": kinds[0]} if kinds else {}
    return {"iri": concept.iri, "kind": "CreativeWork"} | known
