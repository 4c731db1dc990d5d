"""Creative Commons licences, from their addresses and their names, each as one canonical address."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from stook.profile.normalise.works.word_lists import Phrase

_SITE = "https://creativecommons.org/"
_LINK = re.compile(
    r"(?:https?://)?(?:\w+\.)?(?:creativecommons\.org|licensebuttons\.net)(?:/+(?:licen[cs]es?|publicdomain|l|p)/+"
    r"(?P<terms>by(?:-(?:nc|nd|sa))*|zero|mark)(?:/+(?P<version>[1-4]\.[015])(?:/+(?P<port>[a-z]{2}|igo|scotland))?)?"
    r"(?![\w-])|(?![\w.-]))",
    re.IGNORECASE,
)
_VERSIONS = frozenset({"1.0", "2.0", "2.1", "2.5", "3.0", "4.0"})
_NEVER_PORTED = "4.0"
_PUBLIC_DOMAIN = frozenset({"zero", "mark"})
_SHORT_RESTRICTIONS = ("nc", "nd", "sa")
_RESTRICTIONS = {"non-commercial": "nc", "no-derivatives": "nd", "share-alike": "sa"}
_PROHIBITABLE = {"commercial": "nc", "altering": "nd"}
_ENDINGS = frozenset({"unported", "licence", "port"})
_PARTS = frozenset({"cc", "by", "attribution", "version", "code", "filler"}).union(
    _PUBLIC_DOMAIN, _SHORT_RESTRICTIONS, _RESTRICTIONS, _ENDINGS
)

VERSION_MEANINGS = {spelling: "version" for version in _VERSIONS for spelling in (version, version.replace(".", ","))}


@dataclass(frozen=True)
class Licence:
    terms: frozenset[str]
    """Such as by, nc and nd; or zero; or mark. It is empty where only the family is known."""
    address: str | None = None
    linked: bool = False
    """Whether the provider gave an address, and not a name."""


def from_link(link: str) -> Licence | None:
    match = _LINK.match(link)
    if match is None:
        return None
    if not match["terms"]:
        return Licence(frozenset(), linked=True)
    terms = frozenset(match["terms"].lower().split("-"))
    # HAL gives addresses without a version. Any other that lacks one may have lost a part of its terms too.
    if match["version"] not in _VERSIONS and (match["version"] or link[match.end() :] != "/"):
        return Licence(terms, linked=True)
    return Licence(terms, _address(terms, match["version"], match["port"]), linked=True)


def is_part_of_a_name(phrase: Phrase) -> bool:
    return _kind(phrase) in _PARTS


def restrictions_in(phrases: Sequence[Phrase]) -> frozenset[str]:
    """The restrictions that are spelled out, in a licence's name or outside one."""
    meanings = {phrase.meaning for phrase in phrases}
    found = {short for meaning, short in _RESTRICTIONS.items() if meaning in meanings}
    if "prohibited" in meanings:
        found |= {short for meaning, short in _PROHIBITABLE.items() if meaning in meanings}
    return frozenset(found)


def from_name(name: Sequence[Phrase], *, opens: bool, closes: bool, in_grant: bool) -> Licence | None:
    """The licence that a run of known words names. It has an address only if no unknown word can be part of it.

    The run `opens` its sentence or what that grants, or `closes` the sentence.
    """
    kinds = [_kind(phrase) for phrase in name]
    terms = restrictions_in(name) | {kind for kind in kinds if kind in _SHORT_RESTRICTIONS or kind in _PUBLIC_DOMAIN}
    if "by" in kinds or "attribution" in kinds:
        terms |= {"by"}
    without_the_brand = opens and "by" in terms and (len(terms) > 1 or {"attribution", "version"} <= set(kinds))
    if not ("cc" in kinds or terms & _PUBLIC_DOMAIN or without_the_brand):
        return None
    if "by" not in terms and all(phrase.text == "cc" for phrase in name) and not (opens and closes):
        return None
    if terms & _PUBLIC_DOMAIN:
        return Licence(terms, _address(terms, None, None))
    whole = closes or (in_grant and _has_an_ending(kinds))
    versions = {phrase.text.replace(",", ".") for phrase in name if phrase.meaning == "version"}
    ports = _ports(name)
    if not whole or len(versions) != 1 or len(ports) > 1:
        return Licence(terms)
    return Licence(terms, _address(terms, versions.pop(), next(iter(ports), None)))


def addresses(licences: Sequence[Licence], restrictions: frozenset[str]) -> list[str]:
    """The addresses that a record's statements agree on. None is more permissive than another among them.

    A name gives way to an address that is as strict, and to `restrictions` that are spelled out and that it lacks.
    """
    links = [licence for licence in licences if licence.linked and licence.address]
    linked_terms = {link.terms for link in links}
    names = [name for name in licences if not (name.linked and name.address)]
    names = [name for name in names if not any(name.terms - _PUBLIC_DOMAIN <= terms for terms in linked_terms)]
    demanded = frozenset[str]().union(*(licence.terms for licence in links + names)) - _PUBLIC_DOMAIN
    kept = links + [name for name in names if restrictions <= name.terms]
    return [licence.address for licence in kept if licence.address and demanded <= licence.terms]


def _kind(phrase: Phrase) -> str:
    return phrase.meaning.partition(" ")[0]


def _has_an_ending(kinds: list[str]) -> bool:
    return "version" in kinds and not _ENDINGS.isdisjoint(kinds[kinds.index("version") :])


def _ports(name: Sequence[Phrase]) -> set[str]:
    named = {phrase.meaning.removeprefix("port ") for phrase in name if _kind(phrase) == "port"}
    coded = {code.text for version, code in pairwise(name) if (version.meaning, code.meaning) == ("version", "code")}
    return named | coded


def _address(terms: frozenset[str], version: str | None, port: str | None) -> str | None:
    if terms & _PUBLIC_DOMAIN:
        return f"{_SITE}publicdomain/{min(terms)}/1.0/" if len(terms) == 1 else None
    if "by" not in terms or {"nd", "sa"} <= terms:
        return None
    code = "-".join(sorted(terms))
    if (code, version) == ("by-nc-nd", "1.0"):
        code = "by-nd-nc"  # The first version had these two the other way round.
    parts = ["licenses", code, version, None if version == _NEVER_PORTED else port]
    return _SITE + "".join(f"{part.lower()}/" for part in parts if part)
