"""People and organisations. A person's name is put in the order "Given Family", which needs no guess."""

import re
from collections.abc import Iterator

from stook.model.caching import cached_when_short
from stook.model.values import FieldValue
from stook.model.vocabulary import phrases
from stook.profile.normalise.text import fold
from stook.profile.normalise.values import members

_NAME_KEYS = ("text", "fullname", "fullName", "creatorName", "contributorName")
_ORCID = re.compile(r"(?:https?://orcid\.org/|orcid:? ?)?\b((?:[0-9]{4}-){3}[0-9]{3}[0-9X])\b", re.IGNORECASE)
_NOT_THE_NAME = re.compile(
    r"[(\[]|,\s*(?:(?:b|d|ca|fl)\. ?)?[0-9]{3,4}\??(?:-.*|\.?$)"
    r"|(?<=[a-zà-ÿ)]{2})\. [A-ZÉ][a-zé]+ [a-z].*"
    r"|,\s*(?:author|editor|ed|eds|translator|photographer|compiler)\.?$"
)
_CLOSING = {"(": ")", "[": "]"}
_INITIALS = re.compile(r"(?:[^\W\d_]\.[ -]?){1,3}|[A-Z]{1,2}")
_SUFFIX = re.compile(r"(?:Jr|Sr|II|III|IV)\.?")
_MOST_WORDS_IN_A_NAME = 6


def agents(*fields: FieldValue, kind: str | None = None) -> list[dict[str, str]] | None:
    """Each with its `kind`, its `name`, the name as `given`, and what else is known. `kind` settles it for all."""
    found: dict[str, dict[str, str]] = {}
    for value in members(*fields):
        about = value if isinstance(value, dict) else {"text": value}
        name = next((about[key] for key in _NAME_KEYS if isinstance(about.get(key), str)), None)
        name = name or ", ".join(str(about[key]) for key in ("surname", "name") if key in about)
        named = [{"kind": kind, "name": name, "given": name}] if kind and name else list(_named(name))
        if len(named) == 1 and (orcid := _orcid(str(value))):
            named = [named[0] | {"orcid": orcid}]
        for agent in named:
            found.setdefault(agent["given"] + agent.get("orcid", ""), agent)
    return list(found.values()) or None


def _named(text: str) -> Iterator[dict[str, str]]:
    """Semicolons part several people, or a person from an affiliation."""
    parts = [_agent(part.strip()) for part in text.split(";") if _ORCID.sub("", part).strip(" ,.")]
    if len(parts) == 2 and [part["kind"] for part in parts] == ["Person", "Organization"]:
        yield parts[0] | {"given": text, "affiliation": parts[1]["name"]}
    else:
        yield from parts


@cached_when_short
def _agent(given: str) -> dict[str, str]:
    name = " ".join(_without_remarks(_ORCID.sub("", given)).split()).strip(" ,") or given
    words = re.findall(r"[^\W_]+|&", fold(name))
    acronym = len(words) == 1 and name.isupper()
    if acronym or len(name.split()) > _MOST_WORDS_IN_A_NAME or not phrases("organisationWords").isdisjoint(words):
        return {"kind": "Organization", "name": given, "given": given}
    pieces = [piece.strip() for piece in name.split(",") if piece.strip()]
    suffixes = [piece for piece in pieces[1:] if _SUFFIX.fullmatch(piece)]
    distinct_suffixes = set(suffixes)
    family, *rest = [piece for piece in pieces if piece not in distinct_suffixes] or [name]
    head, _, last = family.partition(" ")
    if not rest and _INITIALS.fullmatch(last) and not _INITIALS.fullmatch(head):
        family, rest = head, [last]
    person = {"kind": "Person", "given": given}
    if len(rest) != 1:
        return person | {"name": " ".join([_cased(", ".join([family, *rest])), *suffixes])}
    first, family = _cased(rest[0]), _cased(family)
    return person | {"name": " ".join([first, family, *suffixes]), "givenName": first, "familyName": family}


def _without_remarks(text: str) -> str:
    """Without dates, roles and whatever stands in brackets. A bracket that is never closed stays."""
    last_closing = {opening: text.rfind(closing) for opening, closing in _CLOSING.items()}
    kept, start, at = [], 0, 0
    while match := _NOT_THE_NAME.search(text, at):
        at = match.end()
        if match[0] in _CLOSING:
            if last_closing[match[0]] < at:
                continue
            at = text.index(_CLOSING[match[0]], at) + 1
        kept.append(text[start : match.start()])
        start = at
    return "".join([*kept, text[start:]])


def _cased(name: str) -> str:
    """Without shouting, and with each initial as a capital and a full stop."""
    words = []
    for word in re.sub(r"\.(?=[^\W\d_])", ". ", name).split():
        if word.isupper() and word.isalpha() and len(word) <= 2:
            words += [f"{letter}." for letter in word] if len(word) == 1 or word == name else [word.title()]
        else:
            words.append(word.title() if word.isupper() else word)
    whole = " ".join(words)
    return whole.removesuffix(".") if re.search(r"[^\W\d_]{3}\.$", whole) else whole


def _orcid(text: str) -> str | None:
    """The first ORCID in the text whose check digit is right, by ISO 7064 MOD 11-2."""
    for match in _ORCID.finditer(text):
        orcid, total = match[1].upper(), 0
        for digit in orcid.replace("-", "")[:-1]:
            total = (total + int(digit)) * 2
        if "0123456789X"[(12 - total % 11) % 11] == orcid[-1]:
            return orcid
    return None
