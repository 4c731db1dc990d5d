"""A hit, from what the index stores of its entry."""

from dataclasses import dataclass, field

import orjson

from stook.model.addresses import document_iri
from stook.query.search.highlights import Highlighter

_LONGEST_DESCRIPTION = 3000


@dataclass(frozen=True)
class Hit:
    id: str
    name: str
    source: str
    key: str
    description: str
    highlight: str
    """HTML: the part of the description that matches, escaped, with <mark> round the words."""
    facets: dict[str, list[str]]
    duplicates: list[str]
    """The IRIs of the same work's records in other sources."""
    title: str = ""
    """Its name; with its taxon and holder, where the name is only a number."""
    number: str = ""
    """The number under which its holder keeps it."""
    matched: dict[str, str] = field(default_factory=dict)
    """The fields in which the words were found, each as HTML like `highlight`."""


def stored_hit(shown: bytes, base: str, highlighter: Highlighter | None = None) -> Hit:
    source, key, name, title, number, facets, duplicates, texts, common_names = orjson.loads(shown)
    description = next((text for text in texts if text[0] == "description"), None)
    return Hit(
        id=document_iri(source, key, base),
        name=name,
        source=source,
        key=key,
        description=description[2][:_LONGEST_DESCRIPTION] if description else "",
        highlight=highlighter.highlighted(description) if highlighter and description else "",
        facets=facets,
        duplicates=[document_iri(other_source, other_key, base) for other_source, other_key in duplicates],
        title=title,
        number=number,
        matched=highlighter.matched(texts, common_names) if highlighter else {},
    )
