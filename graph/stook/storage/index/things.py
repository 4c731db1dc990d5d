"""What a record's entry takes from the hub's descriptions of its taxa and institutes, and when that is outdated."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from stook.model.addresses import HUB, SHARED_GRAPH, source_iri
from stook.model.predicates import NAME, WITHIN
from stook.model.terms import TYPE, TermText, iri_of, named, parse_term, split
from stook.profile.normalise.taxa.crops import crops
from stook.storage.ledger import dependants, statements, subjects
from stook.storage.ledger.connection import Ledger

DESCRIBED = (f"<{HUB}taxa/", f"<{HUB}institutes/")
"""How the things start of which the hub knows more than their records say."""

_CROP = named("stook:crop")
_COMMON_NAME = named("dwc:vernacularName")
_TAKEN = {NAME, WITHIN, _CROP, _COMMON_NAME}


class ThingNames(NamedTuple):
    own: list[str]
    within: dict[TermText, str]
    """The other taxa that a taxon is within, with their names."""
    common: list[str]


def names_of(ledger: Ledger, thing: TermText) -> ThingNames:
    """A large list has hundreds of common names for the higher taxa, so of those only the English ones are taken."""
    within = {
        other: min(_texts(ledger, other, NAME), default="")
        for other in statements.objects(ledger, thing, WITHIN)
        if other != thing
    }
    common = [name for crop in statements.objects(ledger, thing, _CROP) for name in _crop_names().get(iri_of(crop), ())]
    common += _texts(ledger, thing, _COMMON_NAME)
    for other, name in within.items():
        is_species_or_lower = " " in name
        for term in map(parse_term, statements.objects(ledger, other, _COMMON_NAME)):
            if is_species_or_lower or term.language in (None, "en"):
                common.append(term.text)
    return ThingNames(_texts(ledger, thing, NAME), within, list(dict.fromkeys(common)))


def sources_of_renamed(ledger: Ledger) -> set[str]:
    """The sources that use a taxon or an institute whose names the open transaction changes, as a new list does."""
    added, removed = (_changed(ledger, now_held) for now_held in (True, False))
    # A thing that gains its class is new, and so are all the records that use it.
    new = {subject for subject, predicate in added if predicate == TYPE}
    renamed = {subject for subject, predicate in added | removed if predicate in _TAKEN} - new
    affected = renamed | {lower for thing in renamed for lower in subjects.within(ledger, thing)}
    owners = {owner for thing in affected for owner in dependants.owners_describing(ledger, thing)}
    return {owner.removeprefix(source_iri("")) for owner in owners if owner.startswith(source_iri(""))}


def _changed(ledger: Ledger, now_held: bool) -> set[tuple[TermText, TermText]]:
    """Subjects, each with a predicate."""
    changed = statements.changed(ledger, now_held)
    triples = "".join(triple for triple, graph in changed if graph == SHARED_GRAPH and triple.startswith(DESCRIBED))
    return {(subject, predicate) for subject, predicate, _ in split(triples)}


def _texts(ledger: Ledger, thing: TermText, predicate: TermText) -> list[str]:
    return [parse_term(term).text for term in statements.objects(ledger, thing, predicate)]


@cache
def _crop_names() -> dict[str, Iterable[str]]:
    return {crop.iri: crop.names for crop in crops()}
