"""Finds the concepts of the vocabularies in `ontologies/`.

There, a label or notation must be the whole value, and a hidden label may also stand within it.
"""

import re
from functools import cache

from stook.model.caching import cached_when_short
from stook.model.namespaces import STOOK
from stook.model.values import FieldValue
from stook.model.vocabulary import Concept, concepts_in
from stook.profile.normalise.values import texts
from stook.profile.normalise.works.word_lists import phrases_in, run_together, words_of

_CODE = re.compile(r"(?:https?://|info:|doc-type:)\S+", re.IGNORECASE)
_FURTHER_LINK = re.compile("[,;|]http")
_ALTERNATIVES = re.compile(r"[/;]")
_LONGEST_LIST = 200


def concept(*fields: FieldValue, scheme: str, otherwise: str) -> str:
    """The label of the concept, in one of Stook's schemes, that the first recognised value names."""
    return next((found.label for text in texts(*fields) if (found := concept_for(text, scheme))), otherwise)


def concept_for(text: str, scheme: str) -> Concept | None:
    return next(iter(concepts_for(text, scheme)), None)


@cached_when_short
def concepts_for(text: str, scheme: str) -> tuple[Concept, ...]:
    """The concept that the whole text names, or else those that its parts name."""
    if whole := named_by(text, scheme) or (is_code(text) and named_by(last_segment(text), scheme)):
        return (whole,)
    parts = [named_by(part, scheme) for part in _ALTERNATIVES.split(text[:_LONGEST_LIST])]
    phrases = phrases_in(words_of(text), _hidden_labels(scheme))
    within = [by_notation(scheme, phrase.meaning) for phrase in phrases if phrase.meaning]
    return tuple(dict.fromkeys(found for found in parts + within if found))


def named_by(text: str, scheme: str) -> Concept | None:
    """The concept of which the whole text is a spelling."""
    return _spellings(scheme).get(run_together(text))


def by_notation(scheme: str, notation: str) -> Concept:
    return _notations(scheme)[notation]


def is_code(text: str) -> bool:
    """Whether a value is an address or a term of a vocabulary, and not words."""
    return _CODE.fullmatch(text) is not None and not _FURTHER_LINK.search(text)


def last_segment(code: str) -> str:
    return re.split("[/#:]", code.rstrip("/"))[-1]


@cache
def _notations(scheme: str) -> dict[str, Concept]:
    return {concept.notation: concept for concept in concepts_in(STOOK + scheme)}


@cache
def _spellings(scheme: str) -> dict[str, Concept]:
    concepts = _notations(scheme).values()
    found = {run_together(spelling): concept for concept in concepts for spelling in concept.spellings}
    return found | {run_together(last_segment(iri)): concept for concept in concepts for iri in concept.same_as}


@cache
def _hidden_labels(scheme: str) -> dict[str, str]:
    """The notation for each hidden label, also with an s at its end."""
    concepts = _notations(scheme).values()
    found = {run_together(phrase): concept.notation for concept in concepts for phrase in concept.phrases}
    return {f"{phrase}s": notation for phrase, notation in found.items()} | found
