"""Any record as simple Dublin Core, by the paths in `mappings/shared/oai_dc.yml`."""

from functools import cache

import yaml

from stook.model import bundled
from stook.model.addresses import document_iri, rebased, source_iri
from stook.model.documents import NO_DOCUMENT
from stook.model.predicates import SAME_AS
from stook.model.property_paths import Graph, PropertyPath, graph_of, parse_path
from stook.model.terms import Term
from stook.output.record_keys import mapped_predicates
from stook.storage.kept_profiles import profile_of
from stook.storage.ledger import records, statements
from stook.storage.ledger.changes import DatedRecord
from stook.storage.ledger.views import View


def about_source(ledger: View, source: str, base: str) -> Graph:
    return graph_of(rebased(statements.about(ledger, source_iri(source)), base))


def dublin_core(ledger: View, change: DatedRecord, base: str, source_graph: Graph) -> list[tuple[str, Term]]:
    document = records.by_number(ledger, change.id).document or NO_DOCUMENT
    mapped = mapped_predicates(profile_of(ledger, change.source))
    graph = graph_of(rebased(document.triples + document.shared, base))
    # Harvesters are given what the provider said, without the links that the hub adds.
    if SAME_AS not in mapped:
        for about in graph.values():
            about.pop(SAME_AS, None)
    graph |= source_graph
    iri = document_iri(change.source, change.key, base)
    found = []
    for element, choices in _crosswalk().items():
        values = next(filter(None, (path.values(graph, f"<{iri}>") for path in choices)), [])
        found += [(element, value) for value in values]
    return [*found, ("relation", Term(iri))]


@cache
def _crosswalk() -> dict[str, list[PropertyPath]]:
    table = yaml.safe_load((bundled.MAPPINGS / "shared" / "oai_dc.yml").read_text("utf-8"))
    return {element: [parse_path(choice) for choice in choices] for element, choices in table.items()}
