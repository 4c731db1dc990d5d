"""The prefixes that queries, mappings and Turtle output know without being told."""

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
XSD = "http://www.w3.org/2001/XMLSchema#"
SH = "http://www.w3.org/ns/shacl#"
SKOS = "http://www.w3.org/2004/02/skos/core#"
SCHEMA = "http://schema.org/"
SCHEMA_HTTPS = "https://schema.org/"
STOOK = "https://w3id.org/stook/terms/"

PREFIXES = {
    "bibo": "http://purl.org/ontology/bibo/",
    "brapi": "https://brapi.org/",
    "dcat": "http://www.w3.org/ns/dcat#",
    "dcterms": "http://purl.org/dc/terms/",
    "dqv": "http://www.w3.org/ns/dqv#",
    "dwc": "http://rs.tdwg.org/dwc/terms/",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "geo": "http://www.opengis.net/ont/geosparql#",
    "geof": "http://www.opengis.net/def/function/geosparql/",
    "germplasm": "http://purl.org/germplasm/germplasmTerm#",
    "germplasmType": "http://purl.org/germplasm/germplasmType#",
    "hydra": "http://www.w3.org/ns/hydra/core#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "prov": "http://www.w3.org/ns/prov#",
    "rdf": RDF,
    "rdfs": RDFS,
    "schema": SCHEMA,
    "sd": "http://www.w3.org/ns/sparql-service-description#",
    "sh": SH,
    "skos": SKOS,
    "stook": STOOK,
    "text": "http://jena.apache.org/text#",
    "triple": "https://gotriple.eu/ontology/triple/",
    "uom": "http://www.opengis.net/def/uom/OGC/1.0/",
    "vcard": "http://www.w3.org/2006/vcard/ns#",
    "void": "http://rdfs.org/ns/void#",
    "xsd": XSD,
}


def expand(name: str) -> str:
    """The IRI of a name such as `schema:name`."""
    prefix, _, local = name.partition(":")
    return PREFIXES[prefix] + local


def local_name(iri: str) -> str:
    return iri[max(iri.rfind("#"), iri.rfind("/"), iri.rfind(":") if iri.startswith("urn:") else -1) + 1 :]


def one_schema(iri: str) -> str:
    """Both spellings of schema.org are read; the http one is published."""
    return SCHEMA + iri.removeprefix(SCHEMA_HTTPS) if iri.startswith(SCHEMA_HTTPS) else iri
