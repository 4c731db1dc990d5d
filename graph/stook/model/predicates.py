"""The terms of the published model that the hub itself reads or writes, in N-Triples syntax."""

from stook.model.terms import named

ALTERNATE_NAME = named("schema:alternateName")
AS_WKT = named("geo:asWKT")
CATALOG_NUMBER = named("dwc:catalogNumber")
DATE = named("stook:date")
IDENTIFIER = named("schema:identifier")
IN_LANGUAGE = named("schema:inLanguage")
LABEL = named("rdfs:label")
NAME = named("schema:name")
PARENT_TAXON = named("schema:parentTaxon")
SAME_AS = named("schema:sameAs")
TAXONOMIC_RANGE = named("schema:taxonomicRange")
WITHIN = named("stook:within")
