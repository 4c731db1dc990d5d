# Links a record to its taxa, and describes each taxon with its ancestors.
# The profile derives the field `taxa` with `taxa`, `parts_taxa` or `sample_taxa`.
prefixes:
  schema: http://schema.org/

mappings:
  links:
    sources: [[records.json~jsonpath, "$[*]"]]
    s: $(_record)
    po:
      - [schema:taxonomicRange, "$(_hub)taxa/$(taxa.named[*])~iri"]

  taxon:
    sources: [[records.json~jsonpath, "$[*].taxa.all[*]"]]
    s: $(_hub)taxa/$(slug)
    po:
      - [a, schema:Taxon]
      - [schema:name, $(name)]
      - [schema:alternateName, $(signed)]
      - [schema:taxonRank, $(rank)]
      - [schema:parentTaxon, $(_hub)taxa/$(parent)~iri]
