"""The Link header of FAIR Signposting."""

from collections.abc import Iterable
from urllib.parse import quote

from stook.model.property_paths import graph_of, parse_path
from stook.output.readable.values import web_link
from stook.output.resources import Resource

# Servers and proxies refuse a long header.
_MOST_LINKS_OF_A_KIND = 10
_LINK_LENGTH_LIMIT = 500


def signposts(resource: Resource, root: str, here: str, more: Iterable[tuple[str, str]] = ()) -> str:
    """`root` is the path under which the hub is served. `more` are further links, each with its parameters."""
    graph = graph_of(resource.triples)

    def iris(path: str, most: int = _MOST_LINKS_OF_A_KIND) -> list[str]:
        found = parse_path(path).values(graph, f"<{resource.iri}>")
        return [term.text for term in found if not term.is_literal and web_link(term.text)][:most]

    # A shared thing is the same as an authority's entry, which is not a name to cite this page by.
    identifiers = iris("schema:sameAs", most=1) if resource.record else []
    targets = {
        "type": ["https://schema.org/AboutPage", *iris("rdf:type")],
        "collection": iris("schema:isPartOf | schema:includedInDataCatalog"),
        "author": iris("schema:author/schema:sameAs"),
        "cite-as": identifiers or [resource.iri],
        "license": iris("schema:license", most=1),
    }
    links = [
        (f"{here}?format=jsonld", 'rel="describedby"; type="application/ld+json"'),
        (f"{here}?format=turtle", 'rel="describedby"; type="text/turtle"'),
    ]
    if resource.listing:
        links.append((f"{root}/{resource.listing}", 'rel="contents"'))
    links += more
    links += [(iri, f'rel="{relation}"') for relation, found in targets.items() for iri in found]
    return ", ".join(
        f"<{quote(iri, safe=':/?#%&=@+~')}>; {parameters}" for iri, parameters in links if len(iri) < _LINK_LENGTH_LIMIT
    )
