name: dwc
title: Darwin Core
description: Occurrences of organisms, as a Darwin Core Archive, a table of Darwin Core terms or GBIF's workbook.

formats: [table]
unknown_fields: ignore

archive:
  records: {Occurrence: occurrenceID, SimpleDarwinRecord: occurrenceID, Taxon: taxonID}
  tables:
    Multimedia:
      - {field: associatedMedia, from: [identifier]}
      - {field: associatedMedia, from: [accessURI]}
    Image:
      - {field: associatedMedia, from: [identifier]}
    VernacularName:
      - {field: vernacularName, from: [vernacularName]}
    Description:
      - {field: description, from: [description]}
    MeasurementOrFact: &measurements
      - field: measurementOrFact
        from:
          [measurementID, measurementType, measurementTypeID, measurementValue, measurementValueID,
           measurementAccuracy, measurementUnit, measurementUnitID, measurementDeterminedBy,
           measurementDeterminedDate, measurementMethod, measurementRemarks]
    ExtendedMeasurementOrFact: *measurements

fields:
  # What GBIF requires
  occurrenceID: {normalise: [no_value]}
  basisOfRecord:
  scientificName: {normalise: [no_name]}
  eventDate: &date {normalise: [no_value, date_time]}
  # The record
  type:
  modified: *date
  language:
  license: {aliases: [licence]}
  rights:
  rightsHolder:
  accessRights:
  bibliographicCitation:
  references: {normalise: [no_value, web_scheme, url]}
  identifier: {aliases: [id]}
  description: &list {split: '\|'}
  institutionID:
  collectionID:
  datasetID:
  institutionCode:
  collectionCode:
  datasetName:
  ownerInstitutionCode:
  informationWithheld:
  dataGeneralizations:
  dynamicProperties:
  # The occurrence
  catalogNumber: {normalise: [no_value]}
  recordNumber:
  recordedBy: *list
  recordedByID: *list
  individualCount: &whole {normalise: [no_value, code]}
  organismQuantity:
  organismQuantityType:
  sex:
  lifeStage:
  reproductiveCondition:
  caste:
  behavior:
  vitality:
  establishmentMeans:
  degreeOfEstablishment:
  pathway:
  occurrenceStatus:
  preparations: *list
  disposition:
  associatedMedia: *list
  associatedReferences: *list
  associatedSequences: *list
  associatedTaxa: *list
  otherCatalogNumbers: *list
  occurrenceRemarks:
  # The organism and the material
  organismID:
  organismName:
  organismScope:
  associatedOccurrences: *list
  associatedOrganisms: *list
  previousIdentifications: *list
  organismRemarks:
  materialSampleID:
  materialEntityID:
  materialEntityRemarks:
  verbatimLabel:
  # The event
  eventID:
  parentEventID:
  eventType:
  fieldNumber:
  eventTime:
  startDayOfYear: *whole
  endDayOfYear: *whole
  year: *whole
  month: *whole
  day: *whole
  verbatimEventDate:
  habitat:
  samplingProtocol:
  sampleSizeValue:
  sampleSizeUnit:
  samplingEffort:
  fieldNotes:
  eventRemarks:
  # The location
  locationID:
  higherGeographyID:
  higherGeography:
  continent:
  waterBody:
  islandGroup:
  island:
  country:
  countryCode:
  stateProvince:
  county:
  municipality:
  locality:
  verbatimLocality:
  minimumElevationInMeters: &number {normalise: [no_value, number]}
  maximumElevationInMeters: *number
  verbatimElevation:
  verticalDatum:
  minimumDepthInMeters: *number
  maximumDepthInMeters: *number
  verbatimDepth:
  minimumDistanceAboveSurfaceInMeters: *number
  maximumDistanceAboveSurfaceInMeters: *number
  locationAccordingTo:
  locationRemarks:
  decimalLatitude: &degrees {normalise: [no_value, degrees]}
  decimalLongitude: *degrees
  geodeticDatum:
  coordinateUncertaintyInMeters: *number
  coordinatePrecision: *degrees
  pointRadiusSpatialFit:
  verbatimCoordinates:
  verbatimLatitude:
  verbatimLongitude:
  verbatimCoordinateSystem:
  verbatimSRS:
  footprintWKT:
  footprintSRS:
  footprintSpatialFit:
  georeferencedBy: *list
  georeferencedDate: *date
  georeferenceProtocol:
  georeferenceSources: *list
  georeferenceVerificationStatus:
  georeferenceRemarks:
  # The geological context
  geologicalContextID:
  earliestEonOrLowestEonothem:
  latestEonOrHighestEonothem:
  earliestEraOrLowestErathem:
  latestEraOrHighestErathem:
  earliestPeriodOrLowestSystem:
  latestPeriodOrHighestSystem:
  earliestEpochOrLowestSeries:
  latestEpochOrHighestSeries:
  earliestAgeOrLowestStage:
  latestAgeOrHighestStage:
  lowestBiostratigraphicZone:
  highestBiostratigraphicZone:
  lithostratigraphicTerms:
  group:
  formation:
  member:
  bed:
  # The identification
  identificationID:
  verbatimIdentification:
  identificationQualifier:
  typeStatus: *list
  identifiedBy: *list
  identifiedByID: *list
  dateIdentified: *date
  identificationReferences: *list
  identificationVerificationStatus:
  identificationRemarks:
  # The taxon
  taxonID:
  scientificNameID:
  acceptedNameUsageID:
  parentNameUsageID:
  originalNameUsageID:
  nameAccordingToID:
  namePublishedInID:
  taxonConceptID:
  acceptedNameUsage:
  parentNameUsage:
  originalNameUsage:
  nameAccordingTo:
  namePublishedIn:
  namePublishedInYear:
  higherClassification:
  kingdom:
  phylum:
  class:
  order:
  superfamily:
  family:
  subfamily:
  tribe:
  subtribe:
  genus: {normalise: [no_name]}
  genericName:
  subgenus:
  infragenericEpithet:
  specificEpithet: {normalise: [no_name]}
  infraspecificEpithet:
  cultivarEpithet:
  taxonRank:
  verbatimTaxonRank:
  scientificNameAuthorship:
  vernacularName: *list
  nomenclaturalCode:
  taxonomicStatus:
  nomenclaturalStatus:
  taxonRemarks:
  # What GBIF adds to its downloads
  gbifID: {normalise: [no_value]}
  datasetKey:
  verbatimScientificName:
  elevation: *number
  depth: *number
  # What only an archive has
  rowType: {default: Occurrence, description: "Taxon for an entry of a checklist. Otherwise leave it empty."}
  measurementOrFact: {nested: true, description: "The rows of an archive's table of measurements. Leave it empty."}

derive:
  binomial: {use: prose, from: [genus, specificEpithet], with: {parts: ["{1} {2}"]}}
  name: {use: first, from: [scientificName, binomial, genus, family, order, class, phylum, kingdom]}
  taxa: {use: taxa, from: [name]}
  siteCountry: {use: country, from: [countryCode, country]}
  # GBIF's downloads have names of their own for licences and for the bases of records.
  spelledLicence:
    use: typed
    from: [license]
    with: {spellings: {cc0_1_0: CC0 1.0, cc_by_4_0: CC BY 4.0, cc_by_nc_4_0: CC BY-NC 4.0}}
  licenceText: {use: part, from: [spelledLicence], with: {key: text}}
  terms: {use: rights, from: [licenceText]}
  basis:
    use: typed
    from: [basisOfRecord]
    with:
      spellings:
        preservedspecimen: PreservedSpecimen
        preserved_specimen: PreservedSpecimen
        fossilspecimen: FossilSpecimen
        fossil_specimen: FossilSpecimen
        livingspecimen: LivingSpecimen
        living_specimen: LivingSpecimen
        materialsample: MaterialSample
        material_sample: MaterialSample
        materialentity: MaterialEntity
        material_entity: MaterialEntity
        materialcitation: MaterialCitation
        material_citation: MaterialCitation
        humanobservation: HumanObservation
        human_observation: HumanObservation
        machineobservation: MachineObservation
        machine_observation: MachineObservation
        observation: Observation
        occurrence: Occurrence
  collected: {use: dated, from: [eventDate]}
  changed: {use: dated, from: [modified]}
  georeferenced: {use: dated, from: [georeferencedDate]}
  identified: {use: dated, from: [dateIdentified]}

  # An occurrenceID is unique only in its own dataset, and a download from GBIF mixes many.
  isTaxon: {use: matches, from: [rowType], with: {pattern: ^Taxon$, then: taxon}}
  taxonKey: {use: prose, from: [taxonID, isTaxon], with: {parts: ["{2}:{1}"]}}
  triplet: {use: prose, from: [catalogNumber, institutionCode, collectionCode], with: {parts: ["{2}:{3}:{1}"]}}
  content:
    use: digest
    from:
      [name, institutionCode, catalogNumber, recordNumber, recordedBy, organismID, materialSampleID, eventID, eventDate,
       eventTime, year, month, day, locality, decimalLatitude, decimalLongitude, minimumDepthInMeters, sex, lifeStage,
       individualCount, organismQuantity, occurrenceRemarks]
  givenKey: {use: first, from: [gbifID, occurrenceID, taxonKey, identifier]}
  recordKey: {use: first, from: [givenKey, triplet, content]}

absent: [originCountry]
key: [recordKey]
together:
  - [decimalLatitude, decimalLongitude]

facets:
  federation: stook:federation
  type: dwc:basisOfRecord
  taxon: schema:taxonomicRange/schema:name
  country: schema:locationCreated/schema:addressCountry/schema:name
  year: stook:date
  licence: triple:hasLicense

pages:
  dwc:Occurrence: occurrence
  dwc:Taxon: {like: record, kind: Checklist entry}

mappings: [occurrence.yarrrml.yml, shared/taxa.yarrrml.yml, shared/countries.yarrrml.yml]
shapes: [dwc.ttl]
