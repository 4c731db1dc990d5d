"""The derivers for publications, by the names that profiles use."""

from stook.profile.normalise.outcomes import Deriver
from stook.profile.normalise.works import (
    agents,
    concepts,
    content_types,
    identifiers,
    languages,
    prose,
    published,
    rights,
)

DERIVERS: dict[str, Deriver] = {
    "agents": agents.agents,
    "concept": concepts.concept,
    "content_types": content_types.content_types,
    "full_texts": identifiers.full_texts,
    "handles": identifiers.handles,
    "identifiers": identifiers.identifiers,
    "issns": identifiers.issns,
    "keywords": prose.keywords,
    "languages": languages.languages,
    "links": identifiers.links,
    "own_identifiers": identifiers.own_identifiers,
    "publication_date": published.publication_date,
    "rights": rights.rights,
    "tagged": prose.tagged,
    "work_key": prose.work_key,
}
