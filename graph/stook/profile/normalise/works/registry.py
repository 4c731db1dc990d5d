"""The derivers for publications, by the names that profiles use."""

from stook.profile.normalise.outcomes import Deriver
from stook.profile.normalise.works import agents, concepts, identifiers, languages, prose, published

DERIVERS: dict[str, Deriver] = {
    "agents": agents.agents,
    "concept": concepts.concept,
    "content_types": concepts.content_types,
    "identifiers": identifiers.identifiers,
    "keywords": prose.keywords,
    "languages": languages.languages,
    "links": identifiers.links,
    "publication_date": published.publication_date,
    "rights": concepts.rights,
    "tagged": prose.tagged,
    "work_key": prose.work_key,
}
