"""Whether one name is a person's or an organisation's. A person's is put in the order "Given Family"."""

import re
from dataclasses import dataclass, replace

from stook.model.caching import cached_when_short
from stook.profile.normalise.works.name_remarks import has_life_dates, without_remarks
from stook.profile.normalise.works.name_words import (
    has_a_common_word,
    is_listed,
    names_an_organisation,
    organisation_words_in,
)

PERSON, ORGANISATION, UNSURE = "Person", "Organization", "Thing"

ORCID = re.compile(
    r"(?:(?:https?://)?orcid\.org/|orcid(?: id)?:? ?)?\b((?:[0-9]{4}-){3}[0-9]{3}[0-9X])\b", re.IGNORECASE
)
_INITIALS = re.compile(r"(?:[^\W\d_]\.[ -]?){1,3}(?:[^\W\d_])?|[A-ZА-ЯІЄЇΑ-Ω]{1,2}")
_ACRONYM = re.compile(r"[A-Z]{2,6}")
_ACRONYM_IN_BRACKETS = re.compile(r"\( ?([A-Z][^\s()A-Z]*[A-Z][^\s()]*)")
_FIRM = re.compile(r"\((?:Firm|Firme|Firma|Organization)\)", re.IGNORECASE)
_NOT_IN_A_NAME = re.compile(r"[0-9@&/\\:=+_|]|[^\W\d_]{4}\. ?[^\W\d_]{2}")
_PATRONYMIC = re.compile("(?:ович|евич|йович|івна|ївна|овна|евна)$", re.IGNORECASE)
_AND = re.compile(" [eiyі] ")
_VOWEL = re.compile("[AEIOUY]")
_MOST_WORDS_IN_A_PART = 4
_MOST_WORDS_IN_A_NAME = 5
_MOST_INITIALS = 3
_MOST_INITIALS_IN_A_WORD = 4


@dataclass(frozen=True)
class Name:
    kind: str
    name: str
    given_name: str = ""
    family_name: str = ""
    affiliation: str = ""
    as_one_person: "Name | None" = None
    """The reading as "Family, Given" of a name that may as well be two people's."""


@cached_when_short
def read_name(given: str) -> Name:
    """The name stays as it was given, unless it is clearly a person's."""
    name = without_remarks(ORCID.sub("", given))
    pieces = [piece.strip() for piece in name.split(",") if piece.strip(" .-")]
    if _FIRM.search(given) or (_ACRONYM.fullmatch(name) and not has_a_common_word(name) and not has_life_dates(given)):
        return Name(ORGANISATION, given)
    if _ends_with_a_legal_form(name):
        return Name(ORGANISATION, given)
    if names_an_organisation(name):
        return _with_an_organisations_word(pieces, given)
    person = _person(pieces, has_dates=has_life_dates(given))
    if person is None or (has_an_acronym(given) and not person.family_name):
        return Name(UNSURE, given)
    if len(pieces) == 2 and _may_be_two_people(*pieces) and not has_life_dates(given):
        return Name(UNSURE, given, as_one_person=person)
    return person


def person_named(given_name: str, family_name: str, suffixes: str = "") -> Name:
    first = _spaced_initials(given_name, family_name)
    # In "Family, FMA" and "Family, ANA", initials cannot be told from a name.
    may_be_initials = first.isalpha() and first.isupper() and 1 < len(first) <= _MOST_INITIALS_IN_A_WORD
    if not may_be_initials or family_name.isupper():
        first = _cased(first)
    family = _cased(family_name)
    return Name(PERSON, f"{first} {family} {suffixes}".strip(), first, family)


def has_an_acronym(given: str) -> bool:
    """Whether it has one in brackets, as laboratories do."""
    found = _ACRONYM_IN_BRACKETS.search(given)
    if found is None or ORCID.search(given):
        return False
    return not is_listed(found[1], "roles") and not is_listed(found[1], "titles")


def _ends_with_a_legal_form(name: str) -> bool:
    """Such as "d.o.o." or "e.V.". In capitals, or in a name that is all in lower case, these may be initials."""
    _, _, last = name.replace(",", " ").rpartition(" ")
    return "." in last and not last.isupper() and not name.islower() and is_listed(last, "legal-forms")


def _with_an_organisations_word(pieces: list[str], given: str) -> Name:
    """It may yet be "Church, Jane", or a person with an affiliation after a comma."""
    may_be_names = all(is_listed(word, "also-family-names") for word in organisation_words_in(" ".join(pieces)))
    if may_be_names and (namesake := _person(pieces, has_dates=False)):
        return namesake if is_listed(namesake.family_name, "also-family-names") else Name(UNSURE, given)
    if len(pieces) == 2 and " " not in pieces[0] and _is_a_given_name(pieces[1]):
        # A family name may begin or end like an organisation's word.
        return Name(UNSURE, given)
    if len(pieces) == 1 or names_an_organisation(pieces[0]) or len(pieces[-1].split()) == 1 == len(pieces) - 1:
        return Name(ORGANISATION, given)
    if names_an_organisation(pieces[1]):
        may_be_a_person = _person(pieces[:1], has_dates=False) is not None
        return Name(UNSURE if may_be_a_person else ORGANISATION, given)
    person = _person(pieces[:2], has_dates=False)
    if person and len(pieces[2].split()) > 1 and pieces[2].split()[-1][0].isupper():
        return replace(person, affiliation=", ".join(pieces[2:]))
    return Name(UNSURE if person else ORGANISATION, given)


def _person(pieces: list[str], has_dates: bool) -> Name | None:
    suffixes = " ".join(piece for piece in pieces[1:] if _is_a_suffix(piece))
    parts = pieces[:1] + [piece for piece in pieces[1:] if not _is_a_suffix(piece)]
    if not 1 <= len(parts) <= 2 or any(_NOT_IN_A_NAME.search(part) for part in parts):
        return None
    if len(parts) == 1:
        parts = _family_name_first(parts[0]) or parts
    if len(parts) == 2:
        family, first = parts
        before, _, last = first.rpartition(" ")
        if before and _is_a_suffix(last):
            first, suffixes = before, last
        return person_named(first, family, suffixes) if _is_inverted(family, first) else None
    return Name(PERSON, f"{_cased(parts[0])} {suffixes}".strip()) if _is_direct(parts[0], has_dates) else None


def _family_name_first(name: str) -> list[str] | None:
    """The two parts of "van Family AB", or of three names of which the last is the father's."""
    words = name.split()
    end = next((index for index, word in enumerate(words, 1) if _full_words(word)), 0)
    family, rest = " ".join(words[:end]), " ".join(words[end:])
    if not family or _has_initials(family):
        return None
    are_initials = _INITIALS.fullmatch(rest) and rest.isupper() and not _is_a_short_family_name(rest)
    ends_with_a_patronymic = [bool(_PATRONYMIC.search(word)) for word in words[end:]] == [False, True]
    return [family, rest] if are_initials or ends_with_a_patronymic else None


def _is_a_suffix(piece: str) -> bool:
    """J.R. and I.V. are initials."""
    return is_listed(piece, "suffixes") and piece.rstrip(".").isalpha() and piece not in ("JR", "SR")


def _is_a_short_family_name(word: str) -> bool:
    return word.isalpha() and is_listed(word, "short-family-names")


def _is_inverted(family: str, first: str) -> bool:
    """Whether two parts are "Family, Given", and not two people or a phrase."""
    family_words, first_words = _full_words(family), _full_words(first)
    if _are_two_people(family, first) or is_listed(first, "towns"):
        return False
    if has_a_common_word(" ".join(family_words + first_words)):
        return False
    if max(len(family_words), len(first_words)) > _MOST_WORDS_IN_A_PART:
        return False
    is_typed_carelessly = len(family_words) <= 1 >= len(first_words) or (family + first).islower()
    return is_typed_carelessly or not any(word.islower() for word in family_words + first_words)


def _are_two_people(one: str, other: str) -> bool:
    if not all(" " in part and _full_words(part) for part in (one, other)):
        return False
    start, *_, end = one.split()
    other_end = other.split()[-1]
    if _has_initials(start) or (_INITIALS.fullmatch(end) and _INITIALS.fullmatch(other_end)):
        return True
    return is_listed(start, "given-names") and not (is_listed(other_end, "given-names") or _has_initials(other_end))


def _may_be_two_people(one: str, other: str) -> bool:
    """Whether both parts have several words, and none of them tells "García López, José María" from two names."""
    if len(_full_words(one)) < 2 or len(_full_words(other)) < 2:
        return False
    start = one.split()[0]
    starts_with_a_family_name = is_listed(start, "family-names") or is_listed(start, "particles")
    return not starts_with_a_family_name and not _is_a_given_name(other.split()[-1])


def _is_a_given_name(text: str) -> bool:
    return _INITIALS.fullmatch(text) is not None or is_listed(text, "given-names")


def _has_initials(text: str) -> bool:
    return any(word.endswith(".") and _INITIALS.fullmatch(word) for word in text.split())


def _is_direct(name: str, has_dates: bool) -> bool:
    """Whether a name without a comma looks like a person's. One word does only with the years of a life."""
    words, full = name.split(), _full_words(name)
    if len(full) > _MOST_WORDS_IN_A_NAME or has_a_common_word(" ".join(full)) or any(word.islower() for word in full):
        return False
    if any(word.islower() and "." in word for word in words):
        return False
    sides = _AND.split(name)
    if len(sides) > 1 and all(" " in side for side in sides):
        return False
    # "INRIA Lorraine" cannot be told from "DUPONT Jean".
    starts_with_capitals = bool(full) and full[0] == words[0] and full[0].isupper() and not name.isupper()
    has_several_words = len(words) > 1 or "." in name.rstrip(".")
    return bool(full) and not starts_with_capitals and (has_several_words or has_dates)


def _full_words(text: str) -> list[str]:
    """Without initials and particles."""
    words = [word for word in text.split() if not _INITIALS.fullmatch(word)]
    return [word for word in words if not is_listed(word, "particles")]


def _spaced_initials(first: str, family: str) -> str:
    """Reads the AB of "Family, AB" as initials. In "WU, BO" and "Family, ANA" it may be a name."""
    if not (first.isalpha() and first.isupper() and len(first) <= _MOST_INITIALS):
        return first
    may_be_a_name = _VOWEL.search(first) and (family.isupper() or len(first) == _MOST_INITIALS)
    return first if may_be_a_name and len(first) > 1 else " ".join(first)


def _cased(name: str) -> str:
    """Without shouting, and with each initial as a capital and a full stop."""
    words = re.sub(r"\.(?=[^\W\d_])", ". ", name).split()
    whole = " ".join(map(_cased_word, words))
    return whole.removesuffix(".") if re.search(r"[^\W\d_]{3}\.$", whole) else whole


def _cased_word(word: str) -> str:
    if not word.isupper() or re.fullmatch("[IVX]{2,5}", word):
        return word
    if len(word) == 1:
        return f"{word}."
    may_be_initials = word.isascii() and word.isalpha() and len(word) <= _MOST_INITIALS and not _VOWEL.search(word)
    if may_be_initials and not _is_a_short_family_name(word):
        return word
    return re.sub(r"\bMc([a-z])", lambda name: "Mc" + name[1].upper(), word.title())
