"""Links the records of different sources that describe one holding. The outcome depends only on what is public."""

from itertools import permutations

from stook.model.addresses import document_iri, links_owner, source_iri
from stook.model.terms import named
from stook.storage.ledger import material, statements
from stook.storage.ledger.connection import Ledger

_SAME_MATERIAL_AS = named("stook:sameMaterialAs")
# What more records share is no holding's own: a collection's DOI, or a stand-in for a number.
_MOST_RECORDS = 20


def link_material(ledger: Ledger) -> None:
    for mark in material.unsettled_marks(ledger):
        held, wanted = material.links(ledger, mark), _links(ledger, mark)
        if held == wanted:
            continue
        material.set_links(ledger, mark, wanted)
        for links, step in ((held - wanted, -1), (wanted - held, 1)):
            for source, triple in links:
                statements.adjust(ledger, links_owner(source), source_iri(source), {triple: step})


def _links(ledger: Ledger, mark: str) -> set[material.Link]:
    sharing = material.public_records(ledger, mark, _MOST_RECORDS + 1)
    if len(sharing) > _MOST_RECORDS:
        return set()
    return {
        (source, f"<{document_iri(source, key)}> {_SAME_MATERIAL_AS} <{document_iri(other_source, other_key)}> .\n")
        for (source, key), (other_source, other_key) in permutations(sharing, 2)
        if source != other_source
    }
