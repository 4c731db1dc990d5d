"""The outside identifiers that a taxon takes from its records."""

from collections import defaultdict

from stook.pipeline.publish.things.taxa import kingdoms
from stook.pipeline.publish.things.taxa.taxon_list import AcceptedTaxon, TaxonList
from stook.profile.normalise.taxa.identifiers import issuer_of, taxon_iri
from stook.profile.normalise.taxa.keys import name_key, without_authors
from stook.storage.ledger.taxon_claims import Claim


def supplied_iris(name: str, claims: list[Claim], taxa: TaxonList | None, entry: AcceptedTaxon | None) -> list[str]:
    """`entry` is the taxon's own in the list. There is none if records differ, or if the list says otherwise."""
    by_issuer = defaultdict(set)
    for claim in claims:
        # The identifier of "Bacillus sp. 12" or of "Quercus cf. robur" is not that of the genus.
        if claim.identifiers and all(_is_just(name, given) for given in claim.scientific_names):
            for iri in filter(None, map(taxon_iri, claim.identifiers)):
                by_issuer[issuer_of(iri)].add(iri)
    if not by_issuer or any(len(iris) > 1 for iris in by_issuer.values()):
        return []
    supplied = sorted(iri for iris in by_issuer.values() for iri in iris)
    if taxa and entry:
        listed = taxa.iri(entry)
        return supplied if listed is None or by_issuer.get(issuer_of(listed), {listed}) == {listed} else []
    if taxa and (taxa.bearers(name_key(name)) or any(map(taxa.entry_with_iri, supplied))):
        return []
    return supplied if len({_kingdom(claim) for claim in claims} - {""}) <= 1 else []


def _is_just(name: str, given: str) -> bool:
    return name_key(name) in (name_key(given), name_key(without_authors(given)))


def _kingdom(claim: Claim) -> str:
    return kingdoms.kingdom_named(claim.kingdom) or (kingdoms.PLANTS if claim.is_accession else "")
