"""The SPARQL service description."""

from stook.model import terms
from stook.model.addresses import source_iri
from stook.output.hub_keys import CATALOG_KEYS
from stook.output.resources import Resource
from stook.pipeline.publish.endpoint import ENDPOINT
from stook.pipeline.publish.void import HUB_GRAPHS, void_owner
from stook.storage.ledger import sources, statements
from stook.storage.ledger.views import View

# The partitions of the other sources are in the store, and at the sources' own IRIs.
_MOST_SOURCES_IN_DETAIL = 50


def service_description(base: str, ledger: View) -> Resource:
    """It names the graphs too, and gives their VoID."""
    return Resource(ENDPOINT, _with_graphs(ledger), CATALOG_KEYS).under(base)


def _with_graphs(ledger: View) -> str:
    largest = sorted(sources.all_sources(ledger), key=lambda source: -source.triples)[:_MOST_SOURCES_IN_DETAIL]
    graphs = [*(source_iri(source.name) for source in largest), *HUB_GRAPHS]
    triples = terms.lines(statements.about(ledger, ENDPOINT))
    triples += [triple for graph in graphs for triple in statements.owned(ledger, void_owner(graph))]
    return "".join(dict.fromkeys(triples))
