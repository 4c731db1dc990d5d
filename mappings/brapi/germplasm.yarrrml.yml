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
      - [schema:alternateName, "$(synonyms[*])"]
      - [germplasm:germplasmID, $(pui)]
      - [dwc:catalogNumber, $(accessionNumber)]
      - [dwc:institutionCode, $(instituteCode)]
      - [dwc:scientificName, $(scientificName)]
      - [dwc:genus, $(genus)]
      - [dwc:specificEpithet, $(species)]
      - [dwc:infraspecificEpithet, $(subtaxa)]
      - [dwc:scientificNameAuthorship, [$(speciesAuthority), $(subtaxaAuthority)]]
      - [germplasm:biologicalStatus, stook:sampstat/$(biologicalStatusOfAccessionCode)~iri]
      - [germplasm:acquisitionSource, stook:collsrc/$(acquisitionSourceCode)~iri]
      - [germplasmType:storageCondition, "stook:storage/$(typeOfGermplasmStorageCode[*])~iri"]
      - [germplasm:mlsStatus, stook:mlsstat/$(mlsStatus)~iri]
      - {p: germplasm:acquisitionDate, o: {value: $(acquired.value), datatype: xsd:$(acquired.type)}}
      - [germplasm:ancestralData, $(pedigree)]
      - [germplasm:breedingInstituteID, "$(['breedingInstitutes.instituteCode'])"]
      - [germplasm:donorInstituteID, "$(['donors.donorInstituteCode'])"]
      - [germplasm:donorsIdentifier, "$(['donors.donorAccessionNumber'])"]
      - [dwc:occurrenceRemarks, $(comment)]
      - {p: schema:maintainer, o: {mapping: holder}}
      - {p: schema:locationCreated, o: {mapping: site}}

  holder:
    sources: [[records.json~jsonpath, "$[?(@.entity == 'germplasm' && @.instituteName)]"]]
    s: $(_record)#holder
    po:
      - [a, schema:Organization]
      - [schema:name, $(instituteName)]

  site:
    sources: [[records.json~jsonpath, "$[?(@.entity == 'germplasm' && (@.latitude || @.longitude))]"]]
    s: $(_record)#site
    po:
      - [a, schema:Place]
      - [schema:geo, $(_record)#point~iri]
