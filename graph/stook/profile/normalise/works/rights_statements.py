"""What one rights statement says of the work: by a code, by its whole text, or sentence by sentence."""

import re
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cache
from itertools import groupby

from stook.model.caching import cached_when_short
from stook.model.namespaces import STOOK
from stook.model.terms import is_iri
from stook.model.vocabulary import concepts_in
from stook.profile.normalise.works import creative_commons
from stook.profile.normalise.works.concepts import is_code, last_segment, named_by
from stook.profile.normalise.works.creative_commons import Licence
from stook.profile.normalise.works.word_lists import Phrase, phrases_in, run_together, word_lists, words_of

CREATIVE_COMMONS = "creative-commons"
_PERMISSIVE = ("open-access", "free-access", "public-domain")
_LINK = re.compile(r"((?:https?://|info:eu-repo/|www\.|creativecommons\.org/)[^\s<>\"'()\[\],;|]+)", re.IGNORECASE)
_ANCHOR = re.compile(
    r"""<a\s[^<>]{0,99}?href=["']([^"'<>]*)["'][^<>]*>|</?[a-z][a-z0-9]*(?:\s[^<>]*|/)?>""", re.IGNORECASE
)
_SENTENCE_END = re.compile(r"(?<=[^\W\d_]{2}|.[0-9)/])[.!] (?=[^\W\da-z]|©|http)|; | [|/] ")
_COPYRIGHT_SIGN = re.compile(r"©|\(c\)", re.IGNORECASE)
_CC_BEFORE_BY = re.compile(r"\bcc(?=by)", re.IGNORECASE)
_RIGHTS_STATEMENTS = "rightsstatements.org/"
# Any other address that ends in "open-access" is a page about it.
_ACCESS_VOCABULARIES = re.compile(r"info:|purl\.org/|coar-repositories\.org/|europa\.eu/resource/|/licences/")
_MOST_UNKNOWN_WORDS_IN_A_NAME = 6
_MOST_UNKNOWN_WORDS_BEFORE_A_NAME = 1


class Strength(IntEnum):
    SENTENCE = 1
    WHOLE_VALUE = 2
    CODE = 3


@dataclass
class Statement:
    access: dict[str, Strength] = field(default_factory=dict)
    """Conditions of access, by their notations. The families are notations too."""
    families: list[str] = field(default_factory=list)
    commons: list[Licence] = field(default_factory=list)
    address: str | None = None
    """Of a licence that is not one of Creative Commons."""
    restrictions: frozenset[str] = frozenset()
    disowned: list[Licence] = field(default_factory=list)
    """The licences that it gives to something else, such as the metadata."""
    announces_another: bool = False
    """Whether it only says that a licence, which it does not name, is that of something else."""


@cached_when_short
def statement_in(text: str) -> Statement:
    """The result is shared between callers, and must not be changed."""
    if is_code(text):
        return _coded(text)
    if access := named_by(text, "accessConditions"):
        return Statement(access={access.notation: Strength.WHOLE_VALUE})
    family = named_by(text, "licences")
    if family and family.notation != CREATIVE_COMMONS and not _COPYRIGHT_SIGN.search(text):
        return Statement(families=[family.notation])
    return _in_prose(text)


def _coded(code: str) -> Statement:
    if licence := creative_commons.from_link(code):
        access = {"public-domain": Strength.CODE} if "mark" in licence.terms else {}
        return Statement(access=access, families=[CREATIVE_COMMONS], commons=[licence])
    last = last_segment(code)
    if _ACCESS_VOCABULARIES.search(code) and (condition := named_by(last, "accessConditions")):
        return Statement(access={condition.notation: Strength.CODE})
    phrases = _phrases(code)
    if _RIGHTS_STATEMENTS in code:
        return Statement(access=dict.fromkeys(_notations(phrases, "access"), Strength.CODE))
    if not (code.startswith(("http://", "https://")) and is_iri(code)) or run_together(last) == "copyright":
        return Statement()
    if "spdx.org/" in code and (names := _names(_phrases(last), in_grant=False)):
        return Statement(families=[CREATIVE_COMMONS], commons=names)
    family = named_by(last, "licences")
    families = [family.notation] if family else _notations(phrases, "family")[-1:]
    return Statement(families=families or ["other"], address=code)


def _in_prose(text: str) -> Statement:
    found = Statement()
    untagged = " ".join(_ANCHOR.sub(lambda tag: f" {tag[1] or ''} ", text).split())
    sentences = [(sentence, _phrases_and_links(sentence)) for sentence in _SENTENCE_END.split(untagged)]
    throughout = {phrase.meaning for _, phrases in sentences for phrase in phrases}
    elsewhere = False
    for sentence, phrases in sentences:
        meanings = {phrase.meaning for phrase in phrases}
        # An address by itself belongs to the sentence before it.
        elsewhere = "elsewhere" in meanings or (elsewhere and meanings == {"link"})
        licences = _links(phrases) + _names(phrases, in_grant=not meanings.isdisjoint({"grant", "copyright", "link"}))
        if elsewhere:
            found.disowned += licences
            continue
        found.access |= _access(sentence, phrases)
        found.restrictions |= creative_commons.restrictions_in(phrases)
        families = _families(phrases, licences, is_notice="copyright" in throughout)
        found.families += families
        if CREATIVE_COMMONS in families:
            found.commons += licences
    found.announces_another = elsewhere and "licence" in throughout and not (found.disowned or found.families)
    if "limit" in throughout and "declared-open" not in throughout:
        for notation in ("open-access", "free-access"):
            if found.access.get(notation) is Strength.SENTENCE:
                del found.access[notation]
    if any("mark" in licence.terms for licence in found.commons):
        found.access.setdefault("public-domain", Strength.SENTENCE)
    return found


def _access(sentence: str, phrases: list[Phrase]) -> dict[str, Strength]:
    if whole := named_by(sentence, "accessConditions"):
        return {whole.notation: Strength.SENTENCE}
    telling = [phrase for phrase in phrases if phrase.meaning != "filler"]
    meanings = {phrase.meaning for phrase in telling}
    found = {}
    if telling and telling[0].meaning == "declared-open":
        found["open-access"] = Strength.SENTENCE
    for notation in _notations(telling, "access"):
        if notation in _PERMISSIVE:
            stated = meanings.isdisjoint({"", "doubt", "limit", "terms", "commercial", "altering", "prohibited"})
        elif notation == "all-rights-reserved":
            stated = "doubt" not in meanings and f"access {notation}" in (telling[0].meaning, telling[-1].meaning)
        else:
            stated = telling[0].meaning == f"access {notation}"
        if stated:
            found[notation] = Strength.SENTENCE
    for phrase in telling:
        if phrase.meaning == "link" and "doubt" not in meanings:
            found |= _coded(phrase.text).access
    return found


def _families(phrases: list[Phrase], licences: list[Licence], is_notice: bool) -> list[str]:
    """The families of the licences that a sentence gives, as against those that it only speaks of."""
    meanings = [phrase.meaning for phrase in phrases]
    named = [CREATIVE_COMMONS] if licences else _notations(phrases, "family")
    before = meanings[: _start_of_licence(meanings, is_named=bool(named))]
    if "doubt" in before:
        return []
    if not named:
        has_terms = not is_notice and not {"terms", "version"}.isdisjoint(meanings)
        return ["other"] if "licence" in meanings or has_terms else []
    if "grant" in meanings or any(licence.linked for licence in licences):
        return named
    if "copyright" in meanings:
        return named if "licence" in meanings or any(licence.terms for licence in licences) else []
    is_a_name = before.count("") <= _MOST_UNKNOWN_WORDS_BEFORE_A_NAME
    return named if is_a_name and meanings.count("") <= _MOST_UNKNOWN_WORDS_IN_A_NAME else []


def _start_of_licence(meanings: list[str], is_named: bool) -> int:
    starts = ("cc", "zero", "mark", "attribution", "link", "family") if is_named else ("licence", "terms", "version")
    return next((index for index, meaning in enumerate(meanings) if meaning.partition(" ")[0] in starts), 0)


def _links(phrases: list[Phrase]) -> list[Licence]:
    links = (creative_commons.from_link(phrase.text) for phrase in phrases if phrase.meaning == "link")
    return [licence for licence in links if licence]


def _names(phrases: list[Phrase], in_grant: bool) -> list[Licence]:
    words = [phrase for phrase in phrases if phrase.meaning != "link" and not phrase.meaning.startswith("access ")]
    runs = [(known, list(run)) for known, run in groupby(words, creative_commons.is_part_of_a_name)]
    found, opens = [], True
    for index, (known, run) in enumerate(runs, 1):
        closes = index == len(runs)
        if known and (name := creative_commons.from_name(run, opens=opens, closes=closes, in_grant=in_grant)):
            found.append(name)
        opens = run[-1].meaning == "grant"
    return found


def _notations(phrases: list[Phrase], kind: str) -> list[str]:
    found = (phrase.meaning.partition(" ") for phrase in phrases)
    return list(dict.fromkeys(notation for own_kind, _, notation in found if own_kind == kind))


def _phrases_and_links(sentence: str) -> list[Phrase]:
    found = []
    for index, piece in enumerate(_LINK.split(sentence)):
        found += [Phrase(piece.rstrip("."), "link")] if index % 2 else _phrases(piece)
    return found


def _phrases(text: str) -> list[Phrase]:
    spelled_out = _CC_BEFORE_BY.sub("cc ", _COPYRIGHT_SIGN.sub(" copyright ", text))
    return phrases_in(words_of(spelled_out), _meanings())


@cache
def _meanings() -> dict[str, str]:
    found: dict[str, str] = {}
    for kind, scheme in (("access", "accessConditions"), ("family", "licences")):
        for concept in concepts_in(STOOK + scheme):
            if concept.notation != CREATIVE_COMMONS:
                found |= dict.fromkeys(map(run_together, concept.phrases), f"{kind} {concept.notation}")
    for meaning, entries in word_lists("rights").items():
        found |= dict.fromkeys(entries, meaning)
    return found | creative_commons.VERSION_MEANINGS
