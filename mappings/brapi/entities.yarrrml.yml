prefixes:
  dwc: http://rs.tdwg.org/dwc/terms/
  schema: http://schema.org/
  stook: https://w3id.org/stook/terms/
  xsd: http://www.w3.org/2001/XMLSchema#

mappings:
  entity:
    sources: [[records.json~jsonpath, "$[*]"]]
    s: $(_record)
    po:
      - [schema:name, $(name)]
      - [schema:alternateName, ["$(synonyms[*])", "$(otherNames[*])"]]
      - [schema:identifier, [$(id), $(pui)]]
      - [schema:isPartOf, $(_source)~iri]
      - [stook:federation, [stook:federation/faidare~iri, stook:federation/$(wheatis)~iri]]
      - [[schema:url, schema:mainEntityOfPage], $(documentationURL)~iri]
      - [dwc:vernacularName, $(commonCropName)]
      - [dwc:coordinateUncertaintyInMeters, $(coordinateUncertainty), xsd:decimal]
      - [stook:trait, "$(traits[*])"]
      - [schema:about, "$(_documents)$(germplasmKeys[*])~iri"]
      - [schema:contentLocation, "$(_documents)$(locationKeys[*])~iri"]
      - [schema:variableMeasured, "$(_documents)$(observationVariableKeys[*])~iri"]
      - [schema:inDefinedTermSet, "$(_documents)$(ontologyKeys[*])~iri"]
      - [stook:study, "$(_documents)$(studyKeys[*])~iri"]
      - [stook:trial, "$(_documents)$(trialKeys[*])~iri"]
      - [stook:program, "$(_documents)$(programKeys[*])~iri"]
      - {p: schema:contributor, o: {mapping: contact}}

  discoverable:
    sources: [[records.json~jsonpath, "$[?(@.entity == 'germplasm' || @.entity == 'study')]"]]
    s: $(_record)
    po:
      - [stook:node, $(node)]
      - [dwc:datasetName, $(databaseName)]

  withoutPage:
    sources:
      - [records.json~jsonpath, "$[?((@.entity == 'germplasm' || @.entity == 'study') && !@.documentationURL)]"]
    s: $(_record)
    po:
      - [schema:url, $(_record)~iri]

  described:
    sources: [[records.json~jsonpath, "$[?(@.entity != 'germplasm' && @.entity != 'study')]"]]
    s: $(_record)
    po:
      - [schema:description, [$(description), "$(['trait.description'])"]]

  dated:
    sources: [[records.json~jsonpath, "$[?(@.entity == 'study' || @.entity == 'trial')]"]]
    s: $(_record)
    po:
      - {p: schema:startDate, o: {value: $(started.value), datatype: xsd:$(started.type)}}
      - {p: schema:endDate, o: {value: $(ended.value), datatype: xsd:$(ended.type)}}

  study:
    sources: [[records.json~jsonpath, "$[?(@.entity == 'study')]"]]
    s: $(_record)
    po:
      - [a, [schema:CreativeWork, stook:Study]]
      - [schema:additionalType, $(entryType)]
      - [schema:genre, $(studyType)]
      - [schema:description, $(aboutStudy)]
      - [dwc:scientificName, "$(linkedSpecies[*])"]
      - [schema:temporalCoverage, "$(seasons[*])"]
      - [schema:license, $(license)~iri]
      - [schema:associatedMedia, "$(['dataLinks.url'])~iri"]

  trial:
    sources: [[records.json~jsonpath, "$[?(@.entity == 'trial')]"]]
    s: $(_record)
    po:
      - [a, [schema:CreativeWork, stook:Trial]]

  program:
    sources: [[records.json~jsonpath, "$[?(@.entity == 'program')]"]]
    s: $(_record)
    po:
      - [a, [schema:ResearchProject, stook:Program]]

  ontology:
    sources: [[records.json~jsonpath, "$[?(@.entity == 'ontology')]"]]
    s: $(_record)
    po:
      - [a, [schema:DefinedTermSet, stook:Ontology]]

  variable:
    sources: [[records.json~jsonpath, "$[?(@.entity == 'observationVariable')]"]]
    s: $(_record)
    po:
      - [a, [schema:PropertyValue, stook:ObservationVariable]]
      - [schema:measurementTechnique, "$(['method.name'])"]
      - [schema:unitText, "$(['scale.name'])"]

  unit:
    sources: [[records.json~jsonpath, "$[?(@.entity == 'observationUnit')]"]]
    s: $(_record)
    po:
      - [a, [schema:Thing, stook:ObservationUnit]]
      - [schema:additionalType, $(observationLevel)]

  location:
    sources: [[records.json~jsonpath, "$[?(@.entity == 'location')]"]]
    s: $(_record)
    po:
      - [a, [schema:Place, stook:Location]]
      - [schema:additionalType, $(locationType)]
      - [dwc:country, $(countryName)]
      - [schema:addressCountry, $(_hub)countries/$(siteCountry.code)~iri]
      - {p: schema:geo, o: {mapping: point}}
      - {p: schema:maintainer, o: {mapping: keeper}}

  keeper:
    sources: [[records.json~jsonpath, "$[?(@.entity == 'location' && @.instituteName)]"]]
    s: $(_record)#holder
    po:
      - [a, schema:Organization]
      - [schema:name, $(instituteName)]

  point:
    sources: [[records.json~jsonpath, "$[?(@.entity == 'location' && (@.pointLatitude || @.pointLongitude || @.pointElevation))]"]]
    s: $(_record)#point
    po:
      - [a, schema:GeoCoordinates]
      - [schema:latitude, $(pointLatitude), xsd:decimal]
      - [schema:longitude, $(pointLongitude), xsd:decimal]
      - [schema:elevation, $(pointElevation), xsd:decimal]

  contact:
    sources: [[records.json~jsonpath, "$[*].contacts[*]"]]
    s: $(_record)#contact-$(position)
    po:
      - [a, schema:Person]
      - [schema:name, $(name)]
      - [schema:affiliation, $(institute)]
