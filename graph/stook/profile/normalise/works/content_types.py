"""GoTriple's content types, by `ontologies/content-types.ttl`."""

import re
from collections.abc import Sequence

from stook.model.caching import cached_when_short
from stook.model.namespaces import SCHEMA
from stook.model.values import FieldValue
from stook.model.vocabulary import Concept
from stook.profile.normalise.outcomes import Derived, unrecognised
from stook.profile.normalise.values import texts
from stook.profile.normalise.works.concepts import by_notation, concept_for, concepts_for, is_code

_VAGUE = ("text", "other")
# Where one value has the words of several types, the first of these is meant: an article in a conference is a
# conference paper, and an article in a newspaper is an article.
_PRECEDENCE = (
    *("review", "conference", "thesis", "preprint", "blog-post", "dataset", "software", "learning-object", "article"),
    *("report", "bibliography", "map", "manuscript", "book", "periodical", "image", "other", "text", "undefined"),
)
# Journals give every item the code of an article, and archives give maps that of an image.
_REFINEMENTS = {"article": "review", "image": "map"}
_NEGATION = re.compile(r"(?:not|non|no)[ -](?:an? )?\w+", re.IGNORECASE)


def content_types(*fields: FieldValue, general: str = "") -> Derived:
    """The `concepts` that the values name, and the values as `given`. A version or a review status is no type.

    A code comes before the values of field number `general`, which are from a fixed list, and these before free text.
    """
    given = texts(*fields)
    listed = texts(*(field for number, field in enumerate(fields, 1) if str(number) == general))
    named = {text: _type_in(text) for text in given if not concept_for(text, "notContentTypes")}
    found = [concept for concept in dict.fromkeys(named.values()) if concept]
    coded = _telling([named[text] for text in named if is_code(text)]) or _telling([named.get(text) for text in listed])
    refinements = {_REFINEMENTS.get(concept.notation) for concept in coded}
    chosen = coded + [concept for concept in found if concept.notation in refinements and concept not in coded]
    chosen = (chosen or _telling(found)) or [_vague(found, is_given=bool(named))]
    unknown = [] if found else list(named)
    return Derived({"concepts": list(map(_type, chosen)), "given": given}, unrecognised(unknown, "a content type"))


@cached_when_short
def _type_in(text: str) -> Concept | None:
    if _NEGATION.fullmatch(text):
        return None
    return min(concepts_for(text, "contentTypes"), key=lambda found: _PRECEDENCE.index(found.notation), default=None)


def _telling(concepts: Sequence[Concept | None]) -> list[Concept]:
    return [each for each in dict.fromkeys(concepts) if each and each.notation not in (*_VAGUE, "undefined")]


def _vague(found: Sequence[Concept], is_given: bool) -> Concept:
    notations = {concept.notation for concept in found}
    if "text" in notations:
        return by_notation("contentTypes", "text")
    return by_notation("contentTypes", "other" if is_given and notations != {"undefined"} else "undefined")


def _type(concept: Concept) -> dict[str, str]:
    kinds = [iri.removeprefix(SCHEMA) for iri in concept.close_to if iri.startswith(SCHEMA)]
    known = {"name": concept.notation, "coar": concept.same_as[0], "kind": kinds[0]} if kinds else {}
    return {"iri": concept.iri, "kind": "CreativeWork"} | known
