"""Any record as simple Dublin Core, by the paths in `mappings/shared/oai_dc.yml`."""

from functools import cache

import yaml

from stook.model import bundled
from stook.model.addresses import document_iri, rebased, source_iri
from stook.model.documents import NO_DOCUMENT
from stook.model.property_paths import PropertyPath, graph_of, parse_path
from stook.model.terms import Term
from stook.storage.ledger import records, statements
from stook.storage.ledger.changes import DatedRecord
from stook.storage.ledger.views import View


def dublin_core(ledger: View, change: DatedRecord, base: str) -> list[tuple[str, Term]]:
    document = records.by_number(ledger, change.id).document or NO_DOCUMENT
    about_source = statements.about(ledger, source_iri(change.source))
    graph = graph_of(rebased(document.triples + document.shared + about_source, base))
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
