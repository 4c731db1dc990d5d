"""Describes a taxon: what it is within, its crops, and what the loaded list says of it. See docs/taxa.md.

A description depends on the list and on the taxon's own records, and never on another description.
"""

from urllib.parse import quote

from stook.model.addresses import HUB
from stook.model.predicates import IDENTIFIER, NAME, PARENT_TAXON, SAME_AS, WITHIN
from stook.model.terms import TYPE, TermText, literal, named, parse_term
from stook.pipeline.publish.things.taxa import kingdoms
from stook.pipeline.publish.things.taxa.matching import match
from stook.pipeline.publish.things.taxa.supplied import supplied_iris
from stook.pipeline.publish.things.taxa.taxon_list import UNRANKED, AcceptedTaxon, TaxonList, loaded_list
from stook.pipeline.publish.things.thing import Thing
from stook.profile.normalise.taxa.crops import crop_called, crops_grown_from
from stook.profile.normalise.taxa.keys import name_key
from stook.profile.normalise.taxa.names import slug
from stook.profile.normalise.taxa.words import is_only_a_crop_name
from stook.storage.ledger import listed_taxa, statements, taxon_claims
from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.taxon_claims import Claim

_TAXON = named("schema:Taxon")
_RANK = named("schema:taxonRank")
_ACCEPTED_NAME = named("dwc:acceptedNameUsage")
_COMMON_NAME = named("dwc:vernacularName")
_CROP = named("stook:crop")

_Names = dict[TermText, str]
"""Taxa with their names, the lowest first."""


def describe_taxon(ledger: Ledger, taxon: Thing) -> None:
    if not taxon.values(TYPE):
        taxon.add(TYPE, _TAXON)
    name = min(taxon.texts(NAME), default="")
    within = _by_name(ledger, taxon.subject, name)
    claims = taxon_claims.of_taxon(ledger, taxon.subject)
    taxa = loaded_list(ledger)
    entry = _own_entry(taxa, taxon, name, claims) if taxa else None
    if taxa and entry:
        _add_listed(taxon, taxa, entry)
    if taxa and (nearest := entry or _nearest_above(taxa, list(within.values()), claims)):
        within |= _bring_lineage_into_use(taxon, taxa, nearest, within)
    for each in within:
        taxon.add(WITHIN, each)
    for iri in supplied_iris(name, claims, taxa, entry):
        taxon.add(SAME_AS, f"<{iri}>")
    crops = [crop for each in within.values() for crop in crops_grown_from(each)]
    for crop in crops or ([] if entry else _crop_by_common_name(taxon, name, claims)):
        taxon.add(_CROP, f"<{crop}>")


def _by_name(ledger: Ledger, subject: TermText, name: str) -> _Names:
    """The taxon, and those that its name tells of."""
    lineage = [subject]
    for each in lineage:
        lineage += [parent for parent in statements.objects(ledger, each, PARENT_TAXON) if parent not in lineage]
    names = {subject: name}
    for each in lineage[1:]:
        names[each] = min((parse_term(term).text for term in statements.objects(ledger, each, NAME)), default="")
    return names


def _own_entry(taxa: TaxonList, taxon: Thing, name: str, claims: list[Claim]) -> AcceptedTaxon | None:
    for identifier in taxon.texts(IDENTIFIER):
        if (entry := taxa.entry(identifier)) and _node(taxa, entry) == taxon.subject:
            return entry
    return match(taxa, name, claims)


def _nearest_above(taxa: TaxonList, names: list[str], claims: list[Claim]) -> AcceptedTaxon | None:
    """By this taxon's records, and not by all of its genus's, which may be of two kingdoms."""
    own = [claim._replace(child="", identifiers=()) for claim in claims]
    for name in names[1:]:
        if entry := match(taxa, name, own):
            # The species of a genus that is no longer accepted may each have gone elsewhere.
            is_former_genus = " " not in name and entry.key != name_key(name)
            return None if is_former_genus else entry
    return None


def _add_listed(taxon: Thing, taxa: TaxonList, entry: AcceptedTaxon) -> None:
    taxon.add(_ACCEPTED_NAME, literal(entry.accepted_name))
    if iri := taxa.iri(entry):
        taxon.add(SAME_AS, f"<{iri}>")
    for name, language in listed_taxa.common_names(taxa.ledger, entry.id):
        taxon.add(_COMMON_NAME, literal(name, f"@{language}" if language else ""))
    is_accepted = entry.key in map(name_key, taxon.texts(NAME))
    if is_accepted and entry.rank and entry.rank not in UNRANKED and not taxon.values(_RANK):
        taxon.add(_RANK, literal(entry.rank))


def _bring_lineage_into_use(taxon: Thing, taxa: TaxonList, entry: AcceptedTaxon, by_name: _Names) -> _Names:
    """No name is there twice, so that a query by name counts no record twice."""
    keys = set(map(name_key, by_name.values()))
    brought = {}
    for each in entry.lineage():
        if each.key not in keys:
            node = _node(taxa, each)
            brought[node] = each.name
            taxon.bring_into_use(node, NAME, literal(each.name))
            if _is_homonym(taxa, each):
                taxon.bring_into_use(node, IDENTIFIER, literal(each.id))
    return brought


def _node(taxa: TaxonList, entry: AcceptedTaxon) -> TermText:
    """A homonym gets a node of its own, since records may mean another taxon by the bare name."""
    name = f"{entry.name} ({entry.id})" if _is_homonym(taxa, entry) else entry.name
    return f"<{HUB}taxa/{quote(slug(name), safe='')}>"


def _is_homonym(taxa: TaxonList, entry: AcceptedTaxon) -> bool:
    return taxa.bearers(entry.key) != [entry]


def _crop_by_common_name(taxon: Thing, name: str, claims: list[Claim]) -> list[str]:
    """Some records give "Bread wheat" for a scientific name. A kiwi may be a bird."""
    crop = crop_called(name)
    if crop is None or taxon.values(_RANK) or not is_only_a_crop_name(name):
        return []
    return [crop] if all(kingdoms.kingdom_named(claim.kingdom) in ("", kingdoms.PLANTS) for claim in claims) else []
