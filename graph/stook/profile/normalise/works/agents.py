"""The people and organisations of a record, from values that may hold several, or one with an affiliation."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace

from stook.model.values import FieldValue, JsonObject
from stook.profile.normalise.values import members, texts
from stook.profile.normalise.works.name_words import names_an_organisation
from stook.profile.normalise.works.names import (
    ORCID,
    ORGANISATION,
    PERSON,
    UNSURE,
    Name,
    has_an_acronym,
    person_named,
    read_name,
)
from stook.profile.normalise.works.prose import split_outside_brackets
from stook.profile.normalise.works.transliteration import rough_spelling, script_of

_NAME_KEYS = ("text", "fullname", "fullName", "creatorName", "contributorName")
_NAME_TYPES = {"personal": PERSON, "organizational": ORGANISATION, "organisational": ORGANISATION}
_ROLES_OF_ORGANISATIONS = ("HostingInstitution", "RegistrationAgency", "RegistrationAuthority", "ResearchGroup")
_SEMICOLON = re.compile(";")
_EMAIL = re.compile(r"[^\s@]+@[^\s@]+")
_ORCID_MODULUS = 11


@dataclass
class _Agent:
    name: Name
    given: str
    orcid: str = ""
    language: str = ""
    other_names: list[str] = field(default_factory=list)


def agents(*fields: FieldValue, kind: str | None = None) -> list[JsonObject] | None:
    """Each with its `kind`, its `name`, the name as `given`, and what else is known. `kind` settles it for all.

    The kind is Person, Organization, or Thing where that is not clear.
    """
    found: dict[tuple[str, str], _Agent] = {}
    for value in members(*fields):
        for agent in _agents_in(value if isinstance(value, dict) else {"text": value}, kind):
            found.setdefault((agent.given, agent.orcid), agent)
    listed = list(found.values())
    if any(agent.name.family_name for agent in listed):
        _read_as_inverted(listed)
    return [_described(agent) for agent in _joined_across_scripts(listed)] or None


def _read_as_inverted(found: list[_Agent]) -> None:
    """Beside a name that is clearly "Family, Given", a comma does not part two people."""
    for agent in found:
        if person := agent.name.as_one_person:
            agent.name = replace(person, affiliation=agent.name.affiliation)


def _agents_in(about: JsonObject, kind: str | None) -> list[_Agent]:
    text = next((about[key] for key in _NAME_KEYS if isinstance(about.get(key), str)), "")
    text = text or ", ".join(texts(*map(about.get, ("surname", "name", "familyName", "givenName"))))
    if not text:
        return []
    if kind:
        return [_Agent(Name(kind, text), text)]
    text = " ".join(text.split())
    declared = _declared(text, about)
    found = [_Agent(declared, text)] if declared else _listed_in(text)
    if len(found) == 1:
        agent = found[0]
        agent.orcid = _orcid(str([value for key, value in about.items() if not key.startswith("affiliation")]))
        agent.language = str(about.get("lang", ""))
        may_be_a_person = agent.name.kind == PERSON or agent.name.as_one_person is not None
        if may_be_a_person and (affiliations := texts(about.get("affiliation"))):
            agent.name = replace(agent.name, affiliation="; ".join(affiliations))
    return found


def _declared(text: str, about: JsonObject) -> Name | None:
    """The name by what DataCite's attributes and parts say of it."""
    kind = _NAME_TYPES.get(str(about.get("nameType")).lower())
    if kind == ORGANISATION or (kind is None and about.get("contributorType") in _ROLES_OF_ORGANISATIONS):
        return Name(ORGANISATION, text)
    first, family = about.get("givenName"), about.get("familyName")
    has_parts = isinstance(first, str) and isinstance(family, str)
    if kind is None and (not has_parts or names_an_organisation(text)):
        return None
    name = read_name(text)
    if name.family_name:
        return name
    if isinstance(first, str) and isinstance(family, str):
        return person_named(first, family)
    return name if name.kind == PERSON else name.as_one_person or Name(PERSON, text)


def _listed_in(text: str) -> list[_Agent]:
    """Semicolons part several people, a person from an affiliation, or a laboratory from its parents."""
    pieces = [piece.strip() for piece in split_outside_brackets(_SEMICOLON, text)]
    parts = [_Agent(read_name(piece), piece, _orcid(piece)) for piece in pieces if ORCID.sub("", piece).strip(" ,.")]
    if len(parts) < 2:
        return parts
    first, *rest = parts
    if _is_a_laboratory(first, rest, text):
        return [_Agent(Name(ORGANISATION, part.given), part.given) for part in parts]
    if _has_an_affiliation(first.name, [part.name for part in rest]):
        affiliation = "; ".join(part.given for part in rest if not _EMAIL.fullmatch(part.given))
        return [_Agent(replace(first.name, affiliation=affiliation), text)]
    if first.name.kind == ORGANISATION:
        # What follows an organisation may be its town.
        return [_Agent(Name(UNSURE, part.given), part.given) if _is_direct(part.name) else part for part in parts]
    return parts


def _is_direct(name: Name) -> bool:
    return name.kind == PERSON and not name.family_name


def _is_a_laboratory(first: _Agent, rest: list[_Agent], text: str) -> bool:
    """HAL writes "Name (ACRONYM) ; Parent", with a space before the semicolon."""
    if " ; " not in text or any(part.name.family_name and not has_an_acronym(part.given) for part in (first, *rest)):
        return False
    if sum(part.name.kind == PERSON for part in (first, *rest)) > 1:
        return False
    return any(part.name.kind == ORGANISATION or has_an_acronym(part.given) for part in (first, *rest))


def _has_an_affiliation(first: Name, rest: list[Name]) -> bool:
    if first.kind == UNSURE:
        return first.name.count(",") == 1 and all(name.kind == ORGANISATION for name in rest)
    # After "Family, Given", words without a comma are more likely a place of work than another person.
    others = [name for name in rest if name.kind == PERSON and (name.family_name or not first.family_name)]
    return first.kind == PERSON and not others


def _joined_across_scripts(found: list[_Agent]) -> list[_Agent]:
    """One person for the names that sound the same, if each is in another script or marked as another language."""
    people = [agent for agent in found if agent.name.kind == PERSON]
    if len({script_of(person.name.name) for person in people}) < 2:
        return found
    alike = defaultdict(list)
    for person in people:
        alike[rough_spelling(person.name.name)].append(person)
    repeats: set[int] = set()
    for first, *others in alike.values():
        if others and _are_one_person([first, *others]):
            first.other_names = [other.name.name for other in others]
            first.orcid = max(person.orcid for person in (first, *others))
            repeats.update(map(id, others))
    return [agent for agent in found if id(agent) not in repeats]


def _are_one_person(alike: list[_Agent]) -> bool:
    scripts = {script_of(person.name.name) for person in alike}
    forms = {(script_of(person.name.name), person.language) for person in alike}
    orcids = {person.orcid for person in alike if person.orcid}
    return len(scripts) > 1 and len(forms) == len(alike) and len(orcids) <= 1


def _described(agent: _Agent) -> JsonObject:
    found = {
        "kind": agent.name.kind,
        "name": agent.name.name,
        "given": agent.given,
        "givenName": agent.name.given_name,
        "familyName": agent.name.family_name,
        "affiliation": agent.name.affiliation,
        "orcid": agent.orcid,
        "otherNames": agent.other_names,
    }
    return {key: value for key, value in found.items() if value}


def _orcid(text: str) -> str:
    """The first ORCID in the text whose check digit is right, by ISO 7064 MOD 11-2."""
    for match in ORCID.finditer(text):
        orcid, total = match[1].upper(), 0
        for digit in orcid.replace("-", "")[:-1]:
            total = (total + int(digit)) * 2
        if "0123456789X"[(1 - total) % _ORCID_MODULUS] == orcid[-1]:
            return orcid
    return ""
