"""The taxon identifiers that a record supplies."""

from stook.model.terms import named
from stook.profile.connect.additions import Additions
from stook.profile.normalise.taxa.identifiers import taxon_iri

_TAXON_ID = named("dwc:taxonID")
_TO_TAXON = "<http://rs.tdwg.org/dwc/iri/toTaxon>"


def add_taxon_iris(additions: Additions) -> None:
    for identifier in additions.texts(additions.record, _TAXON_ID):
        if iri := taxon_iri(identifier):
            additions.add(additions.record, _TO_TAXON, f"<{iri}>")
