# Each term is published on the record, as in Simple Darwin Core. Its name, place and licence are also published as
# the other profiles publish theirs.
prefixes:
  dc: http://purl.org/dc/elements/1.1/
  dcterms: http://purl.org/dc/terms/
  dwc: http://rs.tdwg.org/dwc/terms/
  gbif: http://rs.gbif.org/terms/1.0/
  obis: http://rs.iobis.org/obis/terms/
  schema: http://schema.org/
  stook: https://w3id.org/stook/terms/
  triple: https://gotriple.eu/ontology/triple/
  xmpRights: http://ns.adobe.com/xap/1.0/rights/
  xsd: http://www.w3.org/2001/XMLSchema#

mappings:
  occurrence:
    sources: [[records.json~jsonpath, "$[?(@.rowType != 'Taxon')]"]]
    s: $(_record)
    po:
      - [a, [schema:BioChemEntity, dwc:Occurrence]]

  checklistEntry:
    sources: [[records.json~jsonpath, "$[?(@.rowType == 'Taxon')]"]]
    s: $(_record)
    po:
      - [a, [schema:Thing, dwc:Taxon]]

  record:
    sources: [[records.json~jsonpath, "$[*]"]]
    s: $(_record)
    po:
      - [schema:name, $(name)]
      - [schema:identifier, [$(occurrenceID), $(identifier)]]
      - [schema:isPartOf, $(_source)~iri]
      - [stook:federation, stook:federation/dwc~iri]
      - {p: schema:locationCreated, o: {mapping: site}}
      - {p: schema:additionalProperty, o: {mapping: measurement}}
      # What GBIF requires
      - [dwc:occurrenceID, $(occurrenceID)]
      - [dwc:basisOfRecord, $(basis.text)]
      - [dwc:scientificName, $(scientificName)]
      - {p: dwc:eventDate, o: {value: $(collected.value), datatype: xsd:$(collected.type)}}
      # The record
      - [dc:type, $(type)]
      - {p: dcterms:modified, o: {value: $(changed.value), datatype: xsd:$(changed.type)}}
      - [dc:language, $(language)]
      - [xmpRights:UsageTerms, $(license)]
      - [dc:rights, $(rights)]
      - [dcterms:rightsHolder, $(rightsHolder)]
      - [dcterms:accessRights, $(accessRights)]
      - [dcterms:bibliographicCitation, $(bibliographicCitation)]
      - [[dcterms:references, schema:url], $(references)~iri]
      - [dcterms:identifier, $(identifier)]
      - [schema:description, "$(description[*])"]
      - [dwc:institutionID, $(institutionID)]
      - [dwc:collectionID, $(collectionID)]
      - [dwc:datasetID, $(datasetID)]
      - [dwc:institutionCode, $(institutionCode)]
      - [dwc:collectionCode, $(collectionCode)]
      - [dwc:datasetName, $(datasetName)]
      - [dwc:ownerInstitutionCode, $(ownerInstitutionCode)]
      - [dwc:informationWithheld, $(informationWithheld)]
      - [dwc:dataGeneralizations, $(dataGeneralizations)]
      - [dwc:dynamicProperties, $(dynamicProperties)]
      # The occurrence
      - [dwc:catalogNumber, $(catalogNumber)]
      - [dwc:recordNumber, $(recordNumber)]
      - [dwc:recordedBy, "$(recordedBy[*])"]
      - [dwc:recordedByID, "$(recordedByID[*])"]
      - [dwc:individualCount, $(individualCount), xsd:integer]
      - [dwc:organismQuantity, $(organismQuantity)]
      - [dwc:organismQuantityType, $(organismQuantityType)]
      - [dwc:sex, $(sex)]
      - [dwc:lifeStage, $(lifeStage)]
      - [dwc:reproductiveCondition, $(reproductiveCondition)]
      - [dwc:caste, $(caste)]
      - [dwc:behavior, $(behavior)]
      - [dwc:vitality, $(vitality)]
      - [dwc:establishmentMeans, $(establishmentMeans)]
      - [dwc:degreeOfEstablishment, $(degreeOfEstablishment)]
      - [dwc:pathway, $(pathway)]
      - [dwc:occurrenceStatus, $(occurrenceStatus)]
      - [dwc:preparations, "$(preparations[*])"]
      - [dwc:disposition, $(disposition)]
      - [dwc:associatedMedia, "$(associatedMedia[*])"]
      - [dwc:associatedReferences, "$(associatedReferences[*])"]
      - [dwc:associatedSequences, "$(associatedSequences[*])"]
      - [dwc:associatedTaxa, "$(associatedTaxa[*])"]
      - [dwc:otherCatalogNumbers, "$(otherCatalogNumbers[*])"]
      - [dwc:occurrenceRemarks, $(occurrenceRemarks)]
      # The organism and the material
      - [dwc:organismID, $(organismID)]
      - [dwc:organismName, $(organismName)]
      - [dwc:organismScope, $(organismScope)]
      - [dwc:associatedOccurrences, "$(associatedOccurrences[*])"]
      - [dwc:associatedOrganisms, "$(associatedOrganisms[*])"]
      - [dwc:previousIdentifications, "$(previousIdentifications[*])"]
      - [dwc:organismRemarks, $(organismRemarks)]
      - [dwc:materialSampleID, $(materialSampleID)]
      - [dwc:materialEntityID, $(materialEntityID)]
      - [dwc:materialEntityRemarks, $(materialEntityRemarks)]
      - [dwc:verbatimLabel, $(verbatimLabel)]
      # The event
      - [dwc:eventID, $(eventID)]
      - [dwc:parentEventID, $(parentEventID)]
      - [dwc:eventType, $(eventType)]
      - [dwc:fieldNumber, $(fieldNumber)]
      - [dwc:eventTime, $(eventTime)]
      - [dwc:startDayOfYear, $(startDayOfYear), xsd:integer]
      - [dwc:endDayOfYear, $(endDayOfYear), xsd:integer]
      - [dwc:year, $(year), xsd:integer]
      - [dwc:month, $(month), xsd:integer]
      - [dwc:day, $(day), xsd:integer]
      - [dwc:verbatimEventDate, $(verbatimEventDate)]
      - [dwc:habitat, $(habitat)]
      - [dwc:samplingProtocol, $(samplingProtocol)]
      - [dwc:sampleSizeValue, $(sampleSizeValue)]
      - [dwc:sampleSizeUnit, $(sampleSizeUnit)]
      - [dwc:samplingEffort, $(samplingEffort)]
      - [dwc:fieldNotes, $(fieldNotes)]
      - [dwc:eventRemarks, $(eventRemarks)]
      # The location
      - [dwc:locationID, $(locationID)]
      - [dwc:higherGeographyID, $(higherGeographyID)]
      - [dwc:higherGeography, $(higherGeography)]
      - [dwc:continent, $(continent)]
      - [dwc:waterBody, $(waterBody)]
      - [dwc:islandGroup, $(islandGroup)]
      - [dwc:island, $(island)]
      - [dwc:country, $(country)]
      - [dwc:countryCode, $(countryCode)]
      - [dwc:stateProvince, $(stateProvince)]
      - [dwc:county, $(county)]
      - [dwc:municipality, $(municipality)]
      - [dwc:locality, $(locality)]
      - [dwc:verbatimLocality, $(verbatimLocality)]
      - [dwc:minimumElevationInMeters, $(minimumElevationInMeters), xsd:decimal]
      - [dwc:maximumElevationInMeters, $(maximumElevationInMeters), xsd:decimal]
      - [dwc:verbatimElevation, $(verbatimElevation)]
      - [dwc:verticalDatum, $(verticalDatum)]
      - [dwc:minimumDepthInMeters, $(minimumDepthInMeters), xsd:decimal]
      - [dwc:maximumDepthInMeters, $(maximumDepthInMeters), xsd:decimal]
      - [dwc:verbatimDepth, $(verbatimDepth)]
      - [dwc:minimumDistanceAboveSurfaceInMeters, $(minimumDistanceAboveSurfaceInMeters), xsd:decimal]
      - [dwc:maximumDistanceAboveSurfaceInMeters, $(maximumDistanceAboveSurfaceInMeters), xsd:decimal]
      - [dwc:locationAccordingTo, $(locationAccordingTo)]
      - [dwc:locationRemarks, $(locationRemarks)]
      - [dwc:decimalLatitude, $(decimalLatitude), xsd:decimal]
      - [dwc:decimalLongitude, $(decimalLongitude), xsd:decimal]
      - [dwc:geodeticDatum, $(geodeticDatum)]
      - [dwc:coordinateUncertaintyInMeters, $(coordinateUncertaintyInMeters), xsd:decimal]
      - [dwc:coordinatePrecision, $(coordinatePrecision), xsd:decimal]
      - [dwc:pointRadiusSpatialFit, $(pointRadiusSpatialFit)]
      - [dwc:verbatimCoordinates, $(verbatimCoordinates)]
      - [dwc:verbatimLatitude, $(verbatimLatitude)]
      - [dwc:verbatimLongitude, $(verbatimLongitude)]
      - [dwc:verbatimCoordinateSystem, $(verbatimCoordinateSystem)]
      - [dwc:verbatimSRS, $(verbatimSRS)]
      - [dwc:footprintWKT, $(footprintWKT)]
      - [dwc:footprintSRS, $(footprintSRS)]
      - [dwc:footprintSpatialFit, $(footprintSpatialFit)]
      - [dwc:georeferencedBy, "$(georeferencedBy[*])"]
      - {p: dwc:georeferencedDate, o: {value: $(georeferenced.value), datatype: xsd:$(georeferenced.type)}}
      - [dwc:georeferenceProtocol, $(georeferenceProtocol)]
      - [dwc:georeferenceSources, "$(georeferenceSources[*])"]
      - [dwc:georeferenceVerificationStatus, $(georeferenceVerificationStatus)]
      - [dwc:georeferenceRemarks, $(georeferenceRemarks)]
      # The geological context
      - [dwc:geologicalContextID, $(geologicalContextID)]
      - [dwc:earliestEonOrLowestEonothem, $(earliestEonOrLowestEonothem)]
      - [dwc:latestEonOrHighestEonothem, $(latestEonOrHighestEonothem)]
      - [dwc:earliestEraOrLowestErathem, $(earliestEraOrLowestErathem)]
      - [dwc:latestEraOrHighestErathem, $(latestEraOrHighestErathem)]
      - [dwc:earliestPeriodOrLowestSystem, $(earliestPeriodOrLowestSystem)]
      - [dwc:latestPeriodOrHighestSystem, $(latestPeriodOrHighestSystem)]
      - [dwc:earliestEpochOrLowestSeries, $(earliestEpochOrLowestSeries)]
      - [dwc:latestEpochOrHighestSeries, $(latestEpochOrHighestSeries)]
      - [dwc:earliestAgeOrLowestStage, $(earliestAgeOrLowestStage)]
      - [dwc:latestAgeOrHighestStage, $(latestAgeOrHighestStage)]
      - [dwc:lowestBiostratigraphicZone, $(lowestBiostratigraphicZone)]
      - [dwc:highestBiostratigraphicZone, $(highestBiostratigraphicZone)]
      - [dwc:lithostratigraphicTerms, $(lithostratigraphicTerms)]
      - [dwc:group, $(group)]
      - [dwc:formation, $(formation)]
      - [dwc:member, $(member)]
      - [dwc:bed, $(bed)]
      # The identification
      - [dwc:identificationID, $(identificationID)]
      - [dwc:verbatimIdentification, $(verbatimIdentification)]
      - [dwc:identificationQualifier, $(identificationQualifier)]
      - [dwc:typeStatus, "$(typeStatus[*])"]
      - [dwc:identifiedBy, "$(identifiedBy[*])"]
      - [dwc:identifiedByID, "$(identifiedByID[*])"]
      - {p: dwc:dateIdentified, o: {value: $(identified.value), datatype: xsd:$(identified.type)}}
      - [dwc:identificationReferences, "$(identificationReferences[*])"]
      - [dwc:identificationVerificationStatus, $(identificationVerificationStatus)]
      - [dwc:identificationRemarks, $(identificationRemarks)]
      # The taxon
      - [dwc:taxonID, $(taxonID)]
      - [dwc:scientificNameID, $(scientificNameID)]
      - [dwc:acceptedNameUsageID, $(acceptedNameUsageID)]
      - [dwc:parentNameUsageID, $(parentNameUsageID)]
      - [dwc:originalNameUsageID, $(originalNameUsageID)]
      - [dwc:nameAccordingToID, $(nameAccordingToID)]
      - [dwc:namePublishedInID, $(namePublishedInID)]
      - [dwc:taxonConceptID, $(taxonConceptID)]
      - [dwc:acceptedNameUsage, $(acceptedNameUsage)]
      - [dwc:parentNameUsage, $(parentNameUsage)]
      - [dwc:originalNameUsage, $(originalNameUsage)]
      - [dwc:nameAccordingTo, $(nameAccordingTo)]
      - [dwc:namePublishedIn, $(namePublishedIn)]
      - [dwc:namePublishedInYear, $(namePublishedInYear)]
      - [dwc:higherClassification, $(higherClassification)]
      - [dwc:kingdom, $(kingdom)]
      - [dwc:phylum, $(phylum)]
      - [dwc:class, $(class)]
      - [dwc:order, $(order)]
      - [dwc:superfamily, $(superfamily)]
      - [dwc:family, $(family)]
      - [dwc:subfamily, $(subfamily)]
      - [dwc:tribe, $(tribe)]
      - [dwc:subtribe, $(subtribe)]
      - [dwc:genus, $(genus)]
      - [dwc:genericName, $(genericName)]
      - [dwc:subgenus, $(subgenus)]
      - [dwc:infragenericEpithet, $(infragenericEpithet)]
      - [dwc:specificEpithet, $(specificEpithet)]
      - [dwc:infraspecificEpithet, $(infraspecificEpithet)]
      - [dwc:cultivarEpithet, $(cultivarEpithet)]
      - [dwc:taxonRank, $(taxonRank)]
      - [dwc:verbatimTaxonRank, $(verbatimTaxonRank)]
      - [dwc:scientificNameAuthorship, $(scientificNameAuthorship)]
      - [dwc:vernacularName, "$(vernacularName[*])"]
      - [dwc:nomenclaturalCode, $(nomenclaturalCode)]
      - [dwc:taxonomicStatus, $(taxonomicStatus)]
      - [dwc:nomenclaturalStatus, $(nomenclaturalStatus)]
      - [dwc:taxonRemarks, $(taxonRemarks)]
      # What GBIF adds to its downloads
      - [gbif:gbifID, $(gbifID)]
      - [gbif:datasetKey, $(datasetKey)]
      - [gbif:verbatimScientificName, $(verbatimScientificName)]
      - [gbif:elevation, $(elevation), xsd:decimal]
      - [gbif:depth, $(depth), xsd:decimal]

  licensed:
    sources: [[records.json~jsonpath, "$[?(@.license)]"]]
    s: $(_record)
    po:
      - [schema:license, "$(terms.licences[*])~iri"]
      - [triple:hasLicense, "$(terms.families[*])~iri"]

  site:
    sources: [[records.json~jsonpath, "$[?(@.locality || @.siteCountry || @.decimalLatitude || @.decimalLongitude)]"]]
    s: $(_record)#site
    po:
      - [a, schema:Place]
      - [dwc:locality, $(locality)]
      - [schema:addressCountry, $(_hub)countries/$(siteCountry.code)~iri]
      - {p: schema:geo, o: {mapping: point}}

  point:
    sources: [[records.json~jsonpath, "$[?(@.decimalLatitude || @.decimalLongitude)]"]]
    s: $(_record)#site-point
    po:
      - [a, schema:GeoCoordinates]
      - [schema:latitude, $(decimalLatitude), xsd:decimal]
      - [schema:longitude, $(decimalLongitude), xsd:decimal]
      - [schema:elevation, $(elevation), xsd:decimal]

  measurement:
    sources: [[records.json~jsonpath, "$[*].measurementOrFact[*]"]]
    s: $(_record)#measurement-$(position)
    po:
      - [a, [schema:PropertyValue, dwc:MeasurementOrFact]]
      - [schema:name, $(measurementType)]
      - [schema:value, $(measurementValue)]
      - [schema:unitText, $(measurementUnit)]
      - [dwc:measurementID, $(measurementID)]
      - [dwc:measurementType, $(measurementType)]
      - [obis:measurementTypeID, $(measurementTypeID)]
      - [dwc:measurementValue, $(measurementValue)]
      - [obis:measurementValueID, $(measurementValueID)]
      - [dwc:measurementAccuracy, $(measurementAccuracy)]
      - [dwc:measurementUnit, $(measurementUnit)]
      - [obis:measurementUnitID, $(measurementUnitID)]
      - [dwc:measurementDeterminedBy, $(measurementDeterminedBy)]
      - [dwc:measurementDeterminedDate, $(measurementDeterminedDate)]
      - [dwc:measurementMethod, $(measurementMethod)]
      - [dwc:measurementRemarks, $(measurementRemarks)]
