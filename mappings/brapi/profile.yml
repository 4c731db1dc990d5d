name: brapi
title: BrAPI
description: Germplasm, studies and what they link to, from a Breeding API endpoint or its static files.

formats: [json]
protocol: brapi
harvest: brapi
envelopes: [result.data]
unknown_fields: ignore
usual_files:
  [germplasm.json, study.json, location.json, trial.json, program.json, observationVariable.json,
   observationVariables.json, ontology.json, observationUnit.json]

fields:
  # The reader makes these the same for every entity, whichever version of BrAPI told it.
  entity: {description: "The kind of entity, told from its keys."}
  key: {description: The kind and the identifier together.}
  id: {description: "Its germplasmDbId, studyDbId and so on."}
  pui: {description: "Its germplasmPUI, studyPUI or trialPUI."}
  name: {description: "Its own name, or else its display name, its number or its identifier."}
  otherNames: {description: "Its display name and so on, where they differ from its name."}
  description: {normalise: [without_markup]}
  documentationURL: {normalise: [url]}
  node: {description: By default the source's name.}
  databaseName: {description: By default brapi@ and the source's name.}
  commonCropName: {aliases: [crop]}
  contacts: {nested: true, description: "Only names and institutes are read, never e-mail addresses."}
  germplasmKeys:
  locationKeys:
  trialKeys:
  programKeys:
  studyKeys:
  ontologyKeys:
  observationVariableKeys:

  accessionNumber: {normalise: [no_value]}
  synonyms: {aliases: [synonyms.synonym, accessionNames]}
  alternateIDs:
  genus: {aliases: [germplasmGenus], normalise: [no_name]}
  species: {aliases: [germplasmSpecies], normalise: [no_name], description: The epithet or the whole binomial.}
  speciesAuthority: {normalise: [no_name]}
  subtaxa: {aliases: [subtaxon], normalise: [no_name]}
  subtaxaAuthority: {aliases: [subtaxonAuthority], normalise: [no_name]}
  taxonIds: {nested: true, description: The identifiers of its taxon in outside lists.}
  instituteCode: {aliases: [holdingInstitute.instituteCode], normalise: [no_value]}
  instituteName: {aliases: [holdingInstitute.instituteName], normalise: [no_value]}
  countryOfOriginCode: {normalise: [no_value, country_code]}
  countryOfOrigin: {normalise: [no_value, country_code]}
  biologicalStatusOfAccessionCode: {normalise: [no_value, code, no_code, listed]}
  typeOfGermplasmStorageCode:
    aliases: [storageTypes.code, storageTypeCodes]
    normalise: [no_value, code, no_code, listed]
  acquisitionSourceCode: {normalise: [no_value, code, no_code, listed]}
  mlsStatus: {normalise: [no_value, code, listed]}
  acquisitionDate: {normalise: [no_value, compact_date]}
  pedigree: {aliases: [ancestralData], normalise: [no_name]}
  donors.donorInstituteCode: {aliases: [donorInfo.donorInstitute.instituteCode], normalise: [no_value]}
  donors.donorAccessionNumber: {aliases: [donorInfo.donorAccessionNumber], normalise: [no_value]}
  donorName: {aliases: [donorInfo.donorInstitute.instituteName], normalise: [no_value]}
  breedingInstitutes.instituteCode: {normalise: [no_value]}
  breederName: {aliases: [breedingInstitutes.instituteName], normalise: [no_value]}
  # Version 1.3 misspells the key.
  duplicateCode: {aliases: [safetyDuplicateInstitutes.instituteCode, safetyDuplicateInstitues.instituteCode]}
  duplicateName: {aliases: [safetyDuplicateInstitutes.instituteName, safetyDuplicateInstitues.instituteName]}
  comment:
  remarks:

  collectingDate: {aliases: [collectingInfo.collectingDate], normalise: [no_value, compact_date]}
  collectingNumber: {aliases: [collectingInfo.collectingNumber]}
  collectingMission: {aliases: [collectingInfo.collectingMissionIdentifier]}
  collectorCode: {aliases: [collectingInfo.collectingInstitutes.instituteCode]}
  collectorName: {aliases: [collectingInfo.collectingInstitutes.instituteName]}
  collectorAddress: {aliases: [collectingInfo.collectingInstitutes.instituteAddress]}
  locality: {aliases: [collectingInfo.collectingSite.locationDescription]}
  latitudeDecimal: {aliases: [collectingInfo.collectingSite.latitudeDecimal], normalise: [no_value, degrees]}
  longitudeDecimal: {aliases: [collectingInfo.collectingSite.longitudeDecimal], normalise: [no_value, degrees]}
  latitudeDegrees: {aliases: [collectingInfo.collectingSite.latitudeDegrees], normalise: [no_value, any_latitude]}
  longitudeDegrees: {aliases: [collectingInfo.collectingSite.longitudeDegrees], normalise: [no_value, any_longitude]}
  elevation: {aliases: [collectingInfo.collectingSite.elevation], normalise: [no_value, number]}
  coordinateUncertainty: {aliases: [collectingInfo.collectingSite.coordinateUncertainty], normalise: [no_value, number]}
  georeferencingMethod: {aliases: [collectingInfo.collectingSite.georeferencingMethod]}
  spatialReferenceSystem: {aliases: [collectingInfo.collectingSite.spatialReferenceSystem]}

  studyType: {aliases: [studyTypeName]}
  startDate: {normalise: [no_value, iso_date]}
  endDate: {normalise: [no_value, iso_date]}
  seasons:
  license:
  locationName:
  programName:
  dataLinks.url: {normalise: [url]}
  linkedSpecies: {description: The species of a study's germplasm.}
  traits: {aliases: [trait.name, trait.traitName]}
  siteName:
  siteCountryName:

  locationType:
  countryCode: {normalise: [no_value, country_code]}
  countryName:
  latitude: {normalise: [no_value, degrees]}
  longitude: {normalise: [no_value, degrees]}
  altitude: {normalise: [no_value, number]}

  trait.description: {aliases: [trait.traitDescription]}
  method.name: {aliases: [method.methodName]}
  scale.name: {aliases: [scale.scaleName]}
  observationLevel: {aliases: [observationUnitPosition.observationLevel.levelName]}

derive:
  binomial: {use: scientific_name, from: [genus, species]}
  scientificName: {use: scientific_name, from: [genus, species, speciesAuthority, subtaxa, subtaxaAuthority]}
  epithet: {use: epithet, from: [genus, species]}
  otherNumbers: {use: others, from: [alternateIDs, accessionNumber, pui]}
  taxonIdentifiers: {use: taxon_ids, from: [taxonIds]}
  ownTaxa: {use: parts_taxa, from: [genus, species, subtaxa]}
  studiedTaxa: {use: taxa, from: [linkedSpecies]}
  taxa: {use: preferred, from: [ownTaxa, studiedTaxa]}
  wheatis:
    use: matches
    from: [binomial, linkedSpecies]
    with: {pattern: "^(Aegilops|Hordeum|Triticum|Wheat)", then: wheatis}
  originCountry: {use: country, from: [countryOfOriginCode, countryOfOrigin]}
  siteCountry: {use: country, from: [countryCode, countryName]}
  pointLatitude: {use: first_latitude, from: [latitude, latitudeDecimal, latitudeDegrees]}
  pointLongitude: {use: first_longitude, from: [longitude, longitudeDecimal, longitudeDegrees]}
  pointElevation: {use: first, from: [altitude, elevation]}
  collected: {use: dated, from: [collectingDate]}
  acquired: {use: dated, from: [acquisitionDate]}
  started: {use: dated, from: [startDate]}
  ended: {use: dated, from: [endDate]}
  kindOfStudy: {use: first, from: [studyType]}
  entryType: {use: concept, from: [studyType], with: {scheme: studyTypes, otherwise: Study}}
  site: {use: first, from: [siteName, locationName]}
  aboutGermplasm:
    use: prose
    from: [name, binomial, subtaxa, commonCropName, accessionNumber, instituteName, comment, description]
    with: {parts: ["{1} is germplasm", " of {2}", " {3}", " ({4})", ", accession {5}", ", held by {6}", ".", " {7}", " {8}"]}
  aboutStudy:
    use: prose
    from: [name, kindOfStudy, startDate, endDate, site, siteCountryName, programName, description, traits]
    with:
      parts: ["{1} is a study", " ({2})", " from {3}", " to {4}", " at {5}", ", {6}", ", in the program {7}", ".", " {8}", " Traits: {9}."]

key: [key]
together:
  - [latitude, longitude]
  - [latitudeDecimal, longitudeDecimal]
  - [latitudeDegrees, longitudeDegrees]

facets:
  federation: stook:federation
  type: schema:additionalType
  taxon: schema:taxonomicRange/schema:name
  country: schema:countryOfOrigin/schema:name | schema:addressCountry/schema:name
  year: schema:startDate | dwc:eventDate

pages:
  # Their schema:description is a sentence made of other fields, so the page shows the provider's own text.
  stook:Germplasm:
    like: accession
    kind: Germplasm
    text: $(description)
    sections:
      Passport:
        Accession number: dwc:catalogNumber
    omit: [schema:description]
  stook:Study:
    like: study
    text: $(description)
    sections:
      Design:
        Location: [schema:contentLocation, $(siteName), $(locationName)]
        Country: [schema:contentLocation/schema:addressCountry, $(siteCountryName)]
        Programme: [stook:program, $(programName)]
    omit: [schema:description]
  stook:Trial: trial
  stook:Location: location

mappings:
  [entities.yarrrml.yml, germplasm.yarrrml.yml, shared/taxa.yarrrml.yml, shared/countries.yarrrml.yml]
shapes: [brapi.ttl]
