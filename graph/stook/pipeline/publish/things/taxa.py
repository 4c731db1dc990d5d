"""What a taxon is within."""

from stook.model.predicates import PARENT_TAXON, WITHIN
from stook.pipeline.publish.things.thing import Thing
from stook.storage.ledger import statements
from stook.storage.ledger.connection import Ledger


def describe_taxon(ledger: Ledger, taxon: Thing) -> None:
    lineage = [taxon.subject]
    for each in lineage:
        lineage += [parent for parent in statements.objects(ledger, each, PARENT_TAXON) if parent not in lineage]
    for each in lineage:
        taxon.add(WITHIN, each)
