# What version 2.1 of the descriptors adds, and Genesys' DOI and HISTORIC.
prefixes:
  dwc: http://rs.tdwg.org/dwc/terms/
  germplasm: http://purl.org/germplasm/germplasmTerm#
  schema: http://schema.org/
  stook: https://w3id.org/stook/terms/
  xsd: http://www.w3.org/2001/XMLSchema#

mappings:
  accession:
    sources: [[records.json~jsonpath, "$[*]"]]
    s: $(_record)
    po:
      - [[schema:identifier, germplasm:germplasmID], [$(PUID), $(DOI)]]
      - [dwc:recordedBy, $(COLLNAME)]
      - [stook:collectorAddress, $(COLLINSTADDRESS)]
      - [dwc:parentEventID, $(COLLMISSID)]
      - [dwc:coordinateUncertaintyInMeters, $(COORDUNCERT), xsd:decimal]
      - [dwc:geodeticDatum, $(COORDDATUM)]
      - [dwc:georeferenceProtocol, $(GEOREFMETH)]
      - [germplasm:breedingInstitute, $(BREDNAME)]
      - [germplasm:donorInstitute, $(DONORNAME)]
      - [germplasm:safetyDuplicationInstitute, $(DUPLINSTNAME)]
      - [germplasm:mlsStatus, stook:mlsstat/$(MLSSTAT)~iri]
      - [stook:historic, $(HISTORIC), xsd:boolean]
