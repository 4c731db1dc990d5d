"""A hit, from what the index stores of its entry."""

from dataclasses import dataclass, field

from stook.model.addresses import document_iri, documents_iri
from stook.query.search.highlights import Highlighter
from stook.query.search.stored import StoredEntry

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
    """Its name; for material, with its number and its taxon."""
    number: str = ""
    """The number under which its holder keeps it."""
    matched: dict[str, str] = field(default_factory=dict)
    """For each word the most telling field that has it, as HTML like `highlight`."""


def hit_of(entry: StoredEntry, base: str, highlighter: Highlighter | None = None) -> Hit:
    description = entry.description()
    highlight, matched = highlighter.explain(entry, description) if highlighter else ("", {})
    return Hit(
        id=documents_iri(entry.source, base) + entry.segment,
        name=entry.name,
        source=entry.source,
        key=entry.key,
        description=description.content[:_LONGEST_DESCRIPTION] if description else "",
        highlight=highlight,
        facets=entry.facets,
        duplicates=[document_iri(source, key, base) for source, key in entry.duplicates],
        title=entry.title,
        number=entry.number,
        matched=matched,
    )
