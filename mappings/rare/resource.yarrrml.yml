prefixes:
  dcterms: http://purl.org/dc/terms/
  dwc: http://rs.tdwg.org/dwc/terms/
  schema: http://schema.org/
  stook: https://w3id.org/stook/terms/
  xsd: http://www.w3.org/2001/XMLSchema#

mappings:
  resource:
    sources: [[records.json~jsonpath, "$[*]"]]
    s: $(_record)
    po:
      - [a, [schema:BioChemEntity, stook:GeneticResource]]
      - [schema:name, $(name)]
      - [schema:identifier, $(identifier)]
      - [schema:description, $(description)]
      - [schema:url, $(dataURL)~iri]
      - [schema:isPartOf, $(_source)~iri]
      - [stook:federation, stook:federation/rare~iri]
      - [stook:pillar, $(pillarName)]
      - [dwc:datasetName, $(databaseSource)]
      - [dcterms:source, $(portalURL)~iri]
      - [stook:domain, $(domain)]
      - [dwc:scientificName, $(taxon)]
      - [dwc:family, $(family)]
      - [dwc:genus, $(genus)]
      - [dwc:preparations, $(materialType)]
      - [dwc:habitat, $(biotopeType)]
      - {p: schema:maintainer, o: {mapping: holder}}
      - {p: stook:placeOfOrigin, o: {mapping: origin}}
      - {p: schema:locationCreated, o: {mapping: site}}

  holder:
    sources: [[records.json~jsonpath, "$[?(@.accessionHolder)]"]]
    s: $(_record)#holder
    po:
      - [a, schema:Organization]
      - [schema:name, $(accessionHolder)]

  origin:
    sources: [[records.json~jsonpath, "$[?(@.countryOfOrigin || @.originLatitude || @.originLongitude)]"]]
    s: $(_record)#origin
    po:
      - [a, schema:Place]
      - [dwc:country, $(countryOfOrigin)]
      - [schema:addressCountry, $(_hub)countries/$(originCountry.code)~iri]
      - {p: schema:geo, o: {mapping: originPoint}}

  originPoint:
    sources: [[records.json~jsonpath, "$[?(@.originLatitude || @.originLongitude)]"]]
    s: $(_record)#origin-point
    po:
      - [a, schema:GeoCoordinates]
      - [schema:latitude, $(originLatitude), xsd:decimal]
      - [schema:longitude, $(originLongitude), xsd:decimal]

  site:
    sources: [[records.json~jsonpath, "$[?(@.countryOfCollect || @.collectLatitude || @.collectLongitude)]"]]
    s: $(_record)#site
    po:
      - [a, schema:Place]
      - [dwc:country, $(countryOfCollect)]
      - [schema:addressCountry, $(_hub)countries/$(siteCountry.code)~iri]
      - {p: schema:geo, o: {mapping: sitePoint}}

  sitePoint:
    sources: [[records.json~jsonpath, "$[?(@.collectLatitude || @.collectLongitude)]"]]
    s: $(_record)#site-point
    po:
      - [a, schema:GeoCoordinates]
      - [schema:latitude, $(collectLatitude), xsd:decimal]
      - [schema:longitude, $(collectLongitude), xsd:decimal]
