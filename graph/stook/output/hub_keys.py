"""The shape of each key in the JSON-LD of all that is not a record."""

from dataclasses import replace

from stook.model.terms import TermText, named
from stook.output.jsonld import KeyShapes


def _predicates(names: str) -> frozenset[TermText]:
    return frozenset(map(named, names.split()))


def _with_arrays(names: str) -> KeyShapes:
    return KeyShapes(arrays=_predicates(names), nested_arrays=_predicates(names))


CATALOG_KEYS = replace(
    _with_arrays(
        "schema:dataset dcat:dataset schema:distribution dcat:distribution stook:completeness brapi:implemented-calls"
        " schema:keywords dcat:keyword schema:spatialCoverage dcterms:spatial dcterms:language void:dataDump"
        " void:classPartition void:propertyPartition sd:namedGraph sd:resultFormat sh:declare dqv:hasQualityMeasurement"
    ),
    objects=_predicates("schema:keywords dcat:keyword"),
    links=_predicates(
        "schema:url foaf:homepage dcat:landingPage schema:license dcterms:license dcat:mediaType dcterms:spatial"
        " dcterms:language schema:isBasedOn brapi:endpointUrl brapi:static-file-repository-url sd:name sh:prefixes"
        " sd:graph vcard:hasURL"
    ),
)

THING_KEYS = replace(
    _with_arrays("schema:alternateName schema:sameAs stook:within stook:crop dwc:vernacularName"),
    objects=_predicates("dwc:vernacularName"),
    added=_predicates("rdfs:label schema:sameAs stook:within stook:crop hydra:collection"),
)

TERM_KEYS = _with_arrays("skos:altLabel skos:hiddenLabel skos:exactMatch skos:closeMatch stook:cropTaxonName")

PROVENANCE_KEYS = _with_arrays("prov:used")

PAGE_KEYS = replace(_with_arrays("hydra:member"), links=_predicates("hydra:first hydra:next"))
