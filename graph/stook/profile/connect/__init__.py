"""What the hub adds to a record's lifted triples, under any profile, so that records connect and are easy to ask for.

It follows from those triples alone, and so can be added to a record that was stored without it.
"""

import orjson

from stook.model.documents import Document
from stook.model.property_paths import graph_of
from stook.model.terms import lines
from stook.profile.connect import licences, material, publications, taxa, values
from stook.profile.connect.additions import Additions

_STEPS = (
    values.add_label,
    values.add_date,
    values.add_geometries,
    values.add_ontology_terms,
    taxa.add_taxon_iris,
    material.add_holder,
    material.add_identity,
    publications.add_creators,
    publications.add_languages,
    licences.correct_licences,
)


def connected(document: Document, iri: str) -> Document:
    """To do this again changes nothing."""
    additions = Additions(graph_of(document.triples), f"<{iri}>")
    for step in _STEPS:
        step(additions)
    shared = "".join(triple for triple in additions.shared if triple not in document.shared)
    marks = document.marks_json
    if additions.marks:
        marks = orjson.dumps(list(dict.fromkeys([*document.marks, *additions.marks]))).decode()
    triples = document.triples + "".join(additions.triples)
    if additions.withdrawn:
        triples = "".join(triple for triple in lines(triples) if triple not in additions.withdrawn)
    return document._replace(triples=triples, shared=document.shared + shared, marks_json=marks)
