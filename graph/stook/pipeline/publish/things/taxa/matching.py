"""Which taxon of the list a name means, given what the records that use it say. In doubt it means none."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from stook.pipeline.publish.things.taxa import kingdoms
from stook.pipeline.publish.things.taxa.taxon_list import AcceptedTaxon, TaxonList
from stook.profile.normalise.taxa.identifiers import taxon_iri
from stook.profile.normalise.taxa.keys import name_key
from stook.storage.ledger.taxon_claims import Claim

# Genebanks also hold mushrooms and seaweeds.
_OF_ACCESSIONS = (kingdoms.PLANTS, kingdoms.FUNGI, kingdoms.PROTISTS, "")
_BOTANICAL_FAMILY, _ZOOLOGICAL_FAMILY = "aceae", "idae"


class _Evidence(NamedTuple):
    kingdom: str = ""
    family: str = ""
    is_accession: bool = False
    iris: frozenset[str | None] = frozenset()
    above_species: frozenset[str] = frozenset()
    """For a genus, the identifiers of the ancestors of the record's species."""


def match(taxa: TaxonList, name: str, claims: list[Claim]) -> AcceptedTaxon | None:
    bearers = taxa.bearers(name_key(name))
    if not bearers:
        return None
    is_one_word = " " not in name
    evidence = set(_through_species(taxa, claims) if is_one_word else map(_evidence, claims)) or {_Evidence()}
    meant = {_meant(taxa, bearers, each) for each in evidence}
    if len(bearers) == 1 and not is_one_word:
        # Two kingdoms hardly ever share a species's name, so one record's wrong kingdom does not unlink it for all.
        meant.discard(None)
    return meant.pop() if len(meant) == 1 else None


def _evidence(claim: Claim) -> _Evidence:
    iris = frozenset(filter(None, map(taxon_iri, claim.identifiers)))
    return _Evidence(kingdoms.kingdom_named(claim.kingdom), claim.family.lower(), claim.is_accession, iris)


def _through_species(taxa: TaxonList, claims: list[Claim]) -> Iterator[_Evidence]:
    """A species that is in the list says more of its genus than its records do."""
    by_child = defaultdict(list)
    for claim in claims:
        by_child[claim.child].append(claim)
    for child, own in by_child.items():
        species = match(taxa, child, own) if " " in child else None
        if species:
            above = frozenset(each.id for each in species.ancestors if each.rank == "genus")
            yield _Evidence(species.kingdom, species.family.lower(), above_species=above)
        else:
            yield from map(_evidence, own)


def _meant(taxa: TaxonList, bearers: list[AcceptedTaxon], evidence: _Evidence) -> AcceptedTaxon | None:
    kingdom = evidence.kingdom or (kingdoms.PLANTS if evidence.is_accession else "")
    signs: list[Callable[[AcceptedTaxon], bool]] = [
        lambda entry: entry.id in evidence.above_species,
        lambda entry: taxa.iri(entry) in evidence.iris,
        lambda entry: bool(entry.family) and entry.family.lower() == evidence.family,
        lambda entry: bool(kingdom) and entry.kingdom == kingdom,
    ]
    left = [entry for entry in bearers if _may_be(entry, evidence)]
    for sign in signs:
        if len(left) > 1:
            left = list(filter(sign, left)) or left
    return left[0] if len(left) == 1 else None


def _may_be(entry: AcceptedTaxon, evidence: _Evidence) -> bool:
    """Another family is no objection, as lists differ in that, unless it is named under the other code."""
    if evidence.is_accession and not evidence.kingdom and entry.kingdom not in _OF_ACCESSIONS:
        return False
    families = entry.family, evidence.family
    is_botanical = any(family.endswith(_BOTANICAL_FAMILY) for family in families)
    is_zoological = any(family.endswith(_ZOOLOGICAL_FAMILY) for family in families)
    if is_botanical and is_zoological:
        return False
    return kingdoms.may_be_the_same(entry.kingdom, evidence.kingdom)
