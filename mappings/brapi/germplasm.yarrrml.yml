# Germplasm, in the terms that eurisco/accession.yarrrml.yml uses for an accession.
prefixes:
  dwc: http://rs.tdwg.org/dwc/terms/
  germplasm: http://purl.org/germplasm/germplasmTerm#
  germplasmType: http://purl.org/germplasm/germplasmType#
  schema: http://schema.org/
  stook: https://w3id.org/stook/terms/
  xsd: http://www.w3.org/2001/XMLSchema#

mappings:
  germplasm:
    sources: [[records.json~jsonpath, "$[?(@.entity == 'germplasm')]"]]
    s: $(_record)
    po:
      - [a, [schema:BioChemEntity, stook:Germplasm]]
      - [schema:additionalType, Germplasm]
      - [schema:description, $(aboutGermplasm)]
      - [germplasm:germplasmID, $(pui)]
      - [dwc:catalogNumber, $(accessionNumber)]
      - [dwc:otherCatalogNumbers, "$(otherNumbers[*])"]
      - [dwc:institutionCode, $(instituteCode)]
      - [dwc:scientificName, $(scientificName)]
      - [dwc:taxonID, "$(taxonIdentifiers[*])"]
      - [dwc:genus, $(genus)]
      - [dwc:specificEpithet, $(epithet)]
      - [dwc:infraspecificEpithet, $(subtaxa)]
      - [dwc:scientificNameAuthorship, [$(speciesAuthority), $(subtaxaAuthority)]]
      - [germplasm:biologicalStatus, stook:sampstat/$(biologicalStatusOfAccessionCode)~iri]
      - [germplasm:acquisitionSource, stook:collsrc/$(acquisitionSourceCode)~iri]
      - [germplasmType:storageCondition, "stook:storage/$(typeOfGermplasmStorageCode[*])~iri"]
      - [germplasm:mlsStatus, stook:mlsstat/$(mlsStatus)~iri]
      - {p: germplasm:acquisitionDate, o: {value: $(acquired.value), datatype: xsd:$(acquired.type)}}
      - [germplasm:ancestralData, $(pedigree)]
      - [germplasm:breedingInstituteID, "$(['breedingInstitutes.instituteCode'])"]
      - [germplasm:breedingInstitute, $(breederName)]
      - [germplasm:donorInstitute, $(donorName)]
      - [germplasm:donorInstituteID, "$(['donors.donorInstituteCode'])"]
      - [germplasm:donorsIdentifier, "$(['donors.donorAccessionNumber'])"]
      - [germplasm:safetyDuplicationInstituteID, $(duplicateCode)]
      - [germplasm:safetyDuplicationInstitute, $(duplicateName)]
      - {p: dwc:eventDate, o: {value: $(collected.value), datatype: xsd:$(collected.type)}}
      - [dwc:recordNumber, $(collectingNumber)]
      - [dwc:parentEventID, $(collectingMission)]
      - [germplasm:collectingInstituteID, $(collectorCode)]
      - [dwc:recordedBy, $(collectorName)]
      - [stook:collectorAddress, $(collectorAddress)]
      - [dwc:geodeticDatum, $(spatialReferenceSystem)]
      - [dwc:georeferenceProtocol, $(georeferencingMethod)]
      - [dwc:occurrenceRemarks, [$(comment), $(remarks)]]
      - {p: schema:maintainer, o: {mapping: holder}}
      - {p: schema:locationCreated, o: {mapping: site}}

  holder:
    sources: [[records.json~jsonpath, "$[?(@.entity == 'germplasm' && @.instituteName)]"]]
    s: $(_record)#holder
    po:
      - [a, schema:Organization]
      - [schema:name, $(instituteName)]

  site:
    sources: [[records.json~jsonpath, "$[?(@.entity == 'germplasm' && (@.locality || @.pointLatitude || @.pointLongitude || @.pointElevation))]"]]
    s: $(_record)#site
    po:
      - [a, schema:Place]
      - [dwc:locality, $(locality)]
      - [schema:addressCountry, $(_hub)countries/$(originCountry.code)~iri]
      - {p: schema:geo, o: {mapping: sitePoint}}

  sitePoint:
    sources: [[records.json~jsonpath, "$[?(@.entity == 'germplasm' && (@.pointLatitude || @.pointLongitude || @.pointElevation))]"]]
    s: $(_record)#point
    po:
      - [a, schema:GeoCoordinates]
      - [schema:latitude, $(pointLatitude), xsd:decimal]
      - [schema:longitude, $(pointLongitude), xsd:decimal]
      - [schema:elevation, $(pointElevation), xsd:decimal]
