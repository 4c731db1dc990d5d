"""Describes each shared thing once, from all that records and lists say of it.

A description may bring other things into use, as a taxon does its ancestors, and those are described in turn.
"""

from collections.abc import Callable, Iterable

from stook.model.addresses import HUB, SHARED_GRAPH, description_owner
from stook.model.predicates import IDENTIFIER, LABEL, NAME
from stook.model.property_paths import graph_of
from stook.model.terms import iri_of, literal, parse_term
from stook.pipeline.publish.listing_links import link_to_listing
from stook.pipeline.publish.things import authorities, taxa
from stook.pipeline.publish.things.thing import Thing
from stook.storage.ledger import statements
from stook.storage.ledger.connection import Ledger

_DESCRIBERS: dict[str, Callable[[Ledger, Thing], None]] = {
    "countries": authorities.describe_country,
    "languages": authorities.describe_language,
    "people": authorities.describe_person,
    "taxa": taxa.describe_taxon,
}


def describe_things(ledger: Ledger, subjects: Iterable[str]) -> None:
    """`subjects` are the things of which something may have changed, as terms."""
    waiting = set(subjects)
    while waiting:
        subject = waiting.pop()
        owner = description_owner(iri_of(subject))
        given = graph_of(statements.said_by_others(ledger, subject, SHARED_GRAPH, owner)).get(subject)
        description = _description(ledger, Thing(subject, given)) if given else ""
        changed = statements.restate(ledger, owner, SHARED_GRAPH, description)
        waiting |= {triple.partition(" ")[0] for triple in changed} - {subject}


def _description(ledger: Ledger, thing: Thing) -> str:
    kind = iri_of(thing.subject).removeprefix(HUB).partition("/")[0]
    if kind in _DESCRIBERS:
        _DESCRIBERS[kind](ledger, thing)
    names = thing.values(NAME) or thing.values(IDENTIFIER)
    if names and not thing.values(LABEL):
        thing.add(LABEL, literal(min(parse_term(name).text for name in names)))
    return thing.description() + link_to_listing(iri_of(thing.subject))
