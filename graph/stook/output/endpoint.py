"""The SPARQL service description."""

from stook.model.terms import TYPE, named
from stook.output.resources import Resource

_FORMATS = (
    *(f"SPARQL_Results_{name}" for name in ("JSON", "XML", "CSV", "TSV")),
    *("Turtle", "N-Triples", "RDF_XML", "JSON-LD"),
)


def service_description(base: str) -> Resource:
    iri = f"{base}sparql"
    pairs = [
        (TYPE, named("sd:Service")),
        (named("sd:endpoint"), f"<{iri}>"),
        (named("sd:supportedLanguage"), named("sd:SPARQL11Query")),
        (named("sd:feature"), named("sd:UnionDefaultGraph")),
        (named("rdfs:seeAlso"), f"<{base}catalog>"),
        *((named("sd:resultFormat"), f"<http://www.w3.org/ns/formats/{name}>") for name in _FORMATS),
    ]
    return Resource(iri, "".join(f"<{iri}> {predicate} {value} .\n" for predicate, value in pairs))
