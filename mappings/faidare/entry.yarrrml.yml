prefixes:
  dwc: http://rs.tdwg.org/dwc/terms/
  schema: http://schema.org/
  stook: https://w3id.org/stook/terms/

mappings:
  entry:
    sources: [[records.json~jsonpath, "$[*]"]]
    s: $(_record)
    po:
      - [a, [schema:CreativeWork, stook:DiscoveryEntry]]
      - [schema:name, $(name)]
      - [schema:identifier, $(name)]
      - [schema:description, $(description)]
      - [schema:url, $(url)~iri]
      - [schema:isPartOf, $(_source)~iri]
      - [stook:federation, [stook:federation/faidare~iri, stook:federation/$(wheatis)~iri]]
      - [schema:additionalType, $(entryType)]
      - [stook:node, $(node)]
      - [dwc:datasetName, $(databaseName)]
      - [dwc:scientificName, "$(species[*])"]
      - {p: schema:about, o: {mapping: term}}

  term:
    sources: [[records.json~jsonpath, "$[*].terms[*]"]]
    s: $(_record)#term-$(position)
    po:
      - [a, schema:DefinedTerm]
      - [schema:termCode, $(code)]
      - [schema:name, $(name)]
