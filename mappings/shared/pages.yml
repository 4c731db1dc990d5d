# The pages that a profile can name under its key `pages`. docs/pages.md explains the keys.
# This file is no part of any profile's version, so a change here shows at once and alters no record.
pages:
  record:
    title: [schema:name]
    byline: schema:author
    text: schema:description | schema:abstract | rdfs:comment
    links:
      See it at its provider: [schema:mainEntityOfPage, schema:url]

  accession:
    like: record
    kind: Accession
    title: [dwc:catalogNumber, schema:name, schema:taxonomicRange/schema:name]
    sections:
      Passport:
        Accession number: dwc:catalogNumber
        Holder: [schema:maintainer, stook:heldBy, dwc:institutionCode]
        Persistent identifier: schema:sameAs
        Taxon: schema:taxonomicRange
        Scientific name: dwc:scientificName
        Crop: dwc:vernacularName
        Other names: schema:alternateName
        Other numbers: dwc:otherCatalogNumbers
        Country of origin: [schema:countryOfOrigin, stook:placeOfOrigin/dwc:country]
        Coordinates of origin: stook:placeOfOrigin/schema:geo
        Biological status: germplasm:biologicalStatus
        Material: dwc:preparations
        Multilateral System: germplasm:mlsStatus
        No longer held: stook:historic
        The same material elsewhere: stook:sameMaterialAs
      Collecting:
        Date: dwc:eventDate
        Site: schema:locationCreated/dwc:locality
        Country: [schema:locationCreated/schema:addressCountry, schema:locationCreated/dwc:country]
        Coordinates: schema:locationCreated/schema:geo
        Uncertainty (m): dwc:coordinateUncertaintyInMeters
        Elevation (m): schema:locationCreated/schema:geo/schema:elevation
        Habitat: dwc:habitat
        Collected by: germplasm:collectingInstituteID | dwc:recordedBy
        Collector's number: dwc:recordNumber
        Mission: dwc:parentEventID
      Breeding:
        Bred by: germplasm:breedingInstituteID | germplasm:breedingInstitute
        Pedigree: germplasm:ancestralData
      Acquisition and storage:
        Acquired: germplasm:acquisitionDate
        Obtained from: germplasm:acquisitionSource
        Donor: germplasm:donorInstituteID | germplasm:donorInstitute
        Donor's number: germplasm:donorsIdentifier
        Storage: germplasmType:storageCondition
        Safety duplicates: germplasm:safetyDuplicationInstituteID | germplasm:safetyDuplicationInstitute
    omit: [stook:heldBy, schema:additionalType, stook:placeOfOrigin/schema:addressCountry]

  publication:
    kind: Publication
    title: [schema:name]
    byline: schema:author
    summary: [schema:additionalType, schema:datePublished, schema:publisher, schema:conditionsOfAccess]
    links:
      Full text: schema:url
      See it at its provider: schema:mainEntityOfPage
    text: schema:abstract | schema:description
    sections:
      About:
        Bibliographic source: schema:mentions
        Licence: [schema:license, triple:originalLicense]
        DOI: bibo:doi
        Handle: bibo:handle
        ISBN: schema:isbn
        ISSN: schema:issn
        Other titles: schema:headline
        Keywords: schema:keywords
        Language: [dcterms:language, schema:inLanguage, triple:originalInLanguage]
        Period: schema:temporalCoverage
        Place: schema:spatialCoverage
        Contributors: schema:contributor
    omit:
      [schema:inLanguage, schema:isBasedOnUrl, schema:encodingFormat, dcterms:type, dcterms:creator, dcterms:identifier,
       triple:hasContentType, triple:hasLicense, triple:hasConditionOfAccess, triple:originalAdditionalType,
       triple:originalLicense, triple:originalConditionOfAccess, triple:originalInLanguage, triple:originalDatePublished,
       triple:originalSource, triple:isDuplicateOf]

  dataset:
    like: publication
    kind: Dataset
    summary: [schema:datePublished, schema:publisher, schema:conditionsOfAccess]
    links:
      Get the data: schema:mainEntityOfPage
      Document: schema:url
    omit: [schema:additionalType]

  entry:
    like: record
    kind: Data entry
    summary: [schema:additionalType]
    sections:
      About:
        Taxon: schema:taxonomicRange
        Scientific name: dwc:scientificName
        Annotations: schema:about
        Database: dwc:datasetName
        Node: stook:node

  study:
    like: record
    kind: Study
    map: schema:contentLocation/schema:geo
    sections:
      Design:
        Type: [schema:genre, schema:additionalType]
        Start: schema:startDate
        End: schema:endDate
        Seasons: schema:temporalCoverage
        Location: schema:contentLocation
        Country: schema:contentLocation/schema:addressCountry
        Trial: stook:trial
        Programme: stook:program
        Contacts: schema:contributor
        Licence: schema:license
        Data files: schema:associatedMedia
      What was studied:
        Crop: dwc:vernacularName
        Taxon: schema:taxonomicRange
        Traits: stook:trait
        Variables: schema:variableMeasured
        Germplasm: schema:about
    omit: [schema:additionalType]

  trial:
    like: record
    kind: Trial
    map: stook:study/schema:contentLocation/schema:geo
    sections:
      Design:
        Start: schema:startDate
        End: schema:endDate
        Crop: dwc:vernacularName
        Programme: stook:program
        Contacts: schema:contributor
        Studies: stook:study

  location:
    like: record
    kind: Location
    sections:
      Place:
        Type: schema:additionalType
        Country: [schema:addressCountry, dwc:country]
        Coordinates: schema:geo
        Elevation (m): schema:geo/schema:elevation
        Run by: schema:maintainer

  event:
    like: record
    kind: Collecting event
    title: [schema:name, dwc:locality]
    sections:
      Where and when:
        Locality: dwc:locality
        Region: dwc:stateProvince
        Country: [schema:location/schema:addressCountry, dwc:country]
        Coordinates: schema:location/schema:geo
        Uncertainty (m): dwc:coordinateUncertaintyInMeters
        Habitat: dwc:habitat
        Date: dwc:eventDate
        Year: dwc:year
        Month: dwc:month
        Day: dwc:day
        Collected by: dwc:recordedBy
    omit: [schema:additionalType, dwc:eventID, dwc:decimalLatitude, dwc:decimalLongitude]

  # A tissue is taken from a sample, and a sample at an event.
  sample:
    like: record
    kind: Sample
    title: [schema:name, schema:taxonomicRange/schema:name]
    map:
      - prov:wasDerivedFrom/schema:location/schema:geo
      - prov:wasDerivedFrom/prov:wasDerivedFrom/schema:location/schema:geo
    sections:
      What it is:
        Taxon: [schema:taxonomicRange, prov:wasDerivedFrom/schema:taxonomicRange]
        Scientific name: dwc:scientificName
        Basis of record: dwc:basisOfRecord
        Holder: [stook:heldBy, dwc:institutionCode]
        Catalogue number: dwc:catalogNumber
        The same material elsewhere: stook:sameMaterialAs
      Where and when:
        From: prov:wasDerivedFrom
        Locality: [dwc:locality, prov:wasDerivedFrom/dwc:locality, prov:wasDerivedFrom/prov:wasDerivedFrom/dwc:locality]
        Country:
          - schema:location/schema:addressCountry
          - prov:wasDerivedFrom/schema:location/schema:addressCountry
          - prov:wasDerivedFrom/prov:wasDerivedFrom/schema:location/schema:addressCountry
          - prov:wasDerivedFrom/dwc:country
        Coordinates:
          - schema:location/schema:geo
          - prov:wasDerivedFrom/schema:location/schema:geo
          - prov:wasDerivedFrom/prov:wasDerivedFrom/schema:location/schema:geo
        Year: [dwc:year, prov:wasDerivedFrom/dwc:year, prov:wasDerivedFrom/prov:wasDerivedFrom/dwc:year]
    omit: [schema:additionalType, dwc:eventID, dwc:materialSampleID]

  occurrence:
    like: record
    kind: Occurrence
    title: [schema:name, dwc:catalogNumber]
    sections:
      What it is:
        Taxon: schema:taxonomicRange
        Scientific name: dwc:scientificName
        Common name: dwc:vernacularName
        Present or absent: dwc:occurrenceStatus
        Basis of record: dwc:basisOfRecord
        Type status: dwc:typeStatus
        Individuals: dwc:individualCount
        Identified by: dwc:identifiedBy
      Where and when:
        Date: dwc:eventDate
        Locality: schema:locationCreated/dwc:locality | dwc:locality
        Region: dwc:stateProvince
        Country: [schema:locationCreated/schema:addressCountry, dwc:country, dwc:countryCode]
        Coordinates: schema:locationCreated/schema:geo
        Uncertainty (m): dwc:coordinateUncertaintyInMeters
        Elevation (m): schema:locationCreated/schema:geo/schema:elevation
        Habitat: dwc:habitat
        Recorded by: dwc:recordedBy
      Collection:
        Holder: [stook:heldBy, dwc:institutionCode]
        Collection: dwc:collectionCode
        Catalogue number: dwc:catalogNumber
        Dataset: dwc:datasetName
        Dataset's identifier: dwc:datasetID
        Licence: [schema:license, <http://ns.adobe.com/xap/1.0/rights/UsageTerms>]
        The same material elsewhere: stook:sameMaterialAs
      Measurements:
        Values: schema:additionalProperty
    omit:
      [triple:hasLicense, <http://ns.adobe.com/xap/1.0/rights/UsageTerms>, dwc:countryCode, dwc:decimalLatitude,
       dwc:decimalLongitude]

  taxon:
    kind: Taxon
    title: [schema:name]
    summary: [schema:taxonRank]
    sections:
      Names:
        With its author: schema:alternateName
        Accepted name: dwc:acceptedNameUsage
        Common names: dwc:vernacularName
        Crop: stook:crop
        Elsewhere: schema:sameAs
    omit: [stook:within, schema:parentTaxon]

  country:
    kind: Country
    summary: [schema:identifier]
    sections:
      Details:
        Elsewhere: schema:sameAs

  institute:
    kind: Institute
    summary: [schema:identifier]

  person:
    kind: Person
    sections:
      Names:
        ORCID: schema:sameAs
        Also written: schema:alternateName
    omit: [schema:identifier]

# The page of whatever has one of these classes, unless its profile names another. The first that fits is taken.
classes:
  stook:Accession: accession
  schema:Dataset: dataset
  triple:Document: publication
  schema:ScholarlyArticle: publication
  schema:Book: publication
  schema:Thesis: publication
  dwc:Occurrence: occurrence
  dwc:MaterialSample: sample
  dwc:Event: event
  schema:Place: location
  schema:Taxon: taxon
  schema:Country: country
  schema:Organization: institute
  schema:Person: person

# Where a record comes from, which stands beside it on every page.
origin:
  Source: schema:isPartOf
  Provider: schema:isPartOf/schema:provider/schema:name
  Licence of the source: schema:isPartOf/schema:license
  Federation: stook:federation

# A value that is one of these words, in any case, tells nothing and gets no row.
no_value: [unknown, undefined, unk000]

# These properties get no row of their own, in a record or in its parts.
omitted:
  [rdf:type, rdfs:label, schema:position, foaf:name, schema:givenName, schema:familyName, stook:date, geo:hasGeometry,
   geo:asWKT, hydra:collection]

# A value of these is shown only if the page does not have it already, by itself or as a word of a name.
repeating:
  [schema:name, schema:headline, schema:alternateName, schema:identifier, schema:sameAs, schema:url,
   schema:mainEntityOfPage, skos:prefLabel, dcterms:references, germplasm:germplasmID, dwc:scientificName,
   dwc:acceptedNameUsage, dwc:genus, dwc:specificEpithet, dwc:infraspecificEpithet, dwc:scientificNameAuthorship,
   dwc:institutionCode, dwc:country, dwc:locality, dwc:measurementType, dwc:measurementValue, dwc:measurementUnit,
   schema:isBasedOn, dwc:occurrenceID, dwc:otherCatalogNumbers, dwc:verbatimScientificName]

# A value of these is a code that leads somewhere: to the hub's own page if there is one, or to another site.
codes:
  dwc:institutionCode: institutes/
  germplasm:collectingInstituteID: institutes/
  germplasm:breedingInstituteID: institutes/
  germplasm:donorInstituteID: institutes/
  germplasm:safetyDuplicationInstituteID: institutes/
  bibo:doi: https://doi.org/
  bibo:handle: https://hdl.handle.net/

# A value of these that has no page of its own leads to a search for its words.
searched: [schema:keywords, schema:author]

# Any other property is called by the words of its name.
labels:
  isPartOf: Source
  source: Taken from
  taxonomicRange: Taxon
  locationCreated: Collected at
  additionalType: Type
  addressCountry: Country
  alternateName: Other names
  geo: Coordinates
  url: Link
  isBasedOnUrl: Link to its platform
  mainEntityOfPage: Landing page
  inLanguage: Language
  license: Licence
  datasetName: Database
  datasetID: Dataset
  contentLocation: Location
  maintainer: Holder
  occurrenceRemarks: Remarks
  wasDerivedFrom: From
  sameMaterialAs: The same material elsewhere
  doi: DOI
  isbn: ISBN
  issn: ISSN
