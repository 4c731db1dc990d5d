"""Which field of the index each property's text goes to, as `mappings/shared/search.yml` says."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

import yaml

from stook.model import bundled
from stook.model.namespaces import local_name
from stook.model.terms import TermText, iri_of, named

TEXT_FIELDS = ("name", "identifier", "taxon", "keyword", "place", "author", "holder", "description", "mentions", "rest")
PROSE_FIELDS = ("name", "keyword", "description", "rest")
"""Those whose words have stems. The names of taxa, places, people and institutes have none."""
NOT_ENGLISH = {field: f"{field}_not_english" for field in PROSE_FIELDS}
"""Prose that is known to be in another language has fields of its own, so that no English stem reaches it."""
COMMON_NAMES = "common_names"
"""Holds each common name of a record's taxa as one term, so that "potato" does not find sweet potatoes."""
WORD_FIELDS = (*TEXT_FIELDS, *NOT_ENGLISH.values(), COMMON_NAMES)

_DECLARATIONS = bundled.MAPPINGS / "shared/search.yml"
_BETWEEN_WORDS = re.compile(r"(?<=[a-z])(?=[A-Z])|[_-]")


class Role(NamedTuple):
    field: str
    label: str
    """What a hit calls the property."""
    is_identifying: bool = False


@lru_cache(maxsize=4096)
def role_of(predicate: TermText) -> Role | None:
    """None for a property that is not searched."""
    return _declared().get(predicate, Role("rest", spelled_out(local_name(iri_of(predicate)))))


def spelled_out(name: str) -> str:
    """A name such as `lifeStage` in words: "Life stage"."""
    text = " ".join(word if word.isupper() else word.lower() for word in _BETWEEN_WORDS.sub(" ", name).split())
    return text[:1].upper() + text[1:]


@cache
def joining_words() -> frozenset[str]:
    return frozenset(yaml.safe_load(_DECLARATIONS.read_text("utf-8"))["joining"])


@cache
def _declared() -> dict[TermText, Role | None]:
    declared = yaml.safe_load(_DECLARATIONS.read_text("utf-8"))
    roles: dict[TermText, Role | None] = dict.fromkeys(map(named, declared["unsearched"]))
    for field, labels in declared["fields"].items():
        for name, label in labels.items():
            roles[named(name)] = Role(field, label, name in declared["identifying"])
    return roles
