prefixes:
  dwc: http://rs.tdwg.org/dwc/terms/
  germplasm: http://purl.org/germplasm/germplasmTerm#
  germplasmType: http://purl.org/germplasm/germplasmType#
  schema: http://schema.org/
  stook: https://w3id.org/stook/terms/
  xsd: http://www.w3.org/2001/XMLSchema#

mappings:
  accession:
    sources: [[records.json~jsonpath, "$[*]"]]
    s: $(_record)
    po:
      - [a, [schema:BioChemEntity, stook:Accession]]
      - [schema:name, $(name)]
      - [schema:alternateName, "$(ACCENAME[*])"]
      - [schema:identifier, $(ACCENUMB)]
      - [schema:url, $(ACCEURL)~iri]
      - [schema:isPartOf, $(_source)~iri]
      - [stook:federation, stook:federation/eurisco~iri]
      - [dwc:datasetID, $(NICODE)]
      - [dwc:institutionCode, $(INSTCODE)]
      - [schema:maintainer, $(_hub)institutes/$(INSTCODE)~iri]
      - [dwc:catalogNumber, $(ACCENUMB)]
      - [dwc:otherCatalogNumbers, "$(OTHERNUMB[*])"]
      - [dwc:scientificName, $(scientificName)]
      - [dwc:genus, $(GENUS)]
      - [dwc:specificEpithet, $(epithet)]
      - [dwc:infraspecificEpithet, $(SUBTAXA)]
      - [dwc:scientificNameAuthorship, [$(SPAUTHOR), $(SUBTAUTHOR)]]
      - [dwc:vernacularName, $(CROPNAME)]
      - [germplasm:biologicalStatus, stook:sampstat/$(SAMPSTAT)~iri]
      - [germplasm:acquisitionSource, stook:collsrc/$(COLLSRC)~iri]
      - [germplasmType:storageCondition, "stook:storage/$(STORAGE[*])~iri"]
      - {p: germplasm:acquisitionDate, o: {value: $(acquired.value), datatype: xsd:$(acquired.type)}}
      - {p: dwc:eventDate, o: {value: $(collected.value), datatype: xsd:$(collected.type)}}
      - [dwc:recordNumber, $(COLLNUMB)]
      - [germplasm:collectingInstituteID, "$(COLLCODE[*])"]
      - [dwc:recordedBy, $(COLLDESCR)]
      - [germplasm:breedingInstituteID, "$(BREDCODE[*])"]
      - [germplasm:breedingInstitute, $(BREDDESCR)]
      - [germplasm:ancestralData, $(ANCEST)]
      - [germplasm:donorInstituteID, "$(DONORCODE[*])"]
      - [germplasm:donorInstitute, $(DONORDESCR)]
      - [germplasm:donorsIdentifier, $(DONORNUMB)]
      - [germplasm:safetyDuplicationInstituteID, "$(DUPLSITE[*])"]
      - [germplasm:safetyDuplicationInstitute, $(DUPLDESCR)]
      - [dwc:occurrenceRemarks, "$(REMARKS[*])"]
      - {p: schema:locationCreated, o: {mapping: site}}

  site:
    sources: [[records.json~jsonpath, "$[?(@.COLLSITE || @.ELEVATION || @.latitude || @.longitude)]"]]
    s: $(_record)#site
    po:
      - [a, schema:Place]
      - [dwc:locality, $(COLLSITE)]
      - [schema:addressCountry, $(_hub)countries/$(siteCountry.code)~iri]
      - {p: schema:geo, o: {mapping: point}}

  point:
    sources: [[records.json~jsonpath, "$[?(@.ELEVATION || @.latitude || @.longitude)]"]]
    s: $(_record)#site-point
    po:
      - [a, schema:GeoCoordinates]
      - [schema:latitude, $(latitude), xsd:decimal]
      - [schema:longitude, $(longitude), xsd:decimal]
      - [schema:elevation, $(ELEVATION), xsd:decimal]

  institute:
    sources: [[records.json~jsonpath, "$[*]"]]
    s: $(_hub)institutes/$(INSTCODE)
    po:
      - [a, schema:Organization]
      - [schema:identifier, $(INSTCODE)]
