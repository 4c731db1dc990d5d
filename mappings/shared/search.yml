# The field of the search index that each property's text goes to, and what a hit calls that property.
# The texts of a part, such as a site or an author, go where the property that leads to it goes.
# A property that is not here goes to the field `rest`, and is called by its own name.
fields:
  name:
    schema:name: Name
    schema:headline: Title
    schema:alternateName: Other name
  identifier:
    schema:identifier: Identifier
    schema:isbn: ISBN
    schema:issn: ISSN
    bibo:doi: DOI
    bibo:handle: Handle
    dcterms:identifier: Identifier
    dwc:catalogNumber: Number
    dwc:otherCatalogNumbers: Other number
  taxon:
    schema:taxonomicRange: Taxon
    dwc:scientificName: Scientific name
    dwc:vernacularName: Common name
    dwc:acceptedNameUsage: Accepted name
    dwc:kingdom: Kingdom
    dwc:phylum: Phylum
    dwc:class: Class
    dwc:order: Order
    dwc:family: Family
    dwc:genus: Genus
    dwc:specificEpithet: Species
    dwc:infraspecificEpithet: Subtaxon
  keyword:
    schema:keywords: Keyword
    schema:about: Subject
    schema:additionalType: Type
    schema:genre: Type
    dwc:basisOfRecord: Type
    dwc:preparations: Material
    germplasm:biologicalStatus: Biological status
    stook:trait: Trait
  place:
    schema:countryOfOrigin: Country of origin
    schema:addressCountry: Country
    schema:location: Place
    schema:locationCreated: Collected at
    schema:spatialCoverage: Place
    dwc:country: Country
    dwc:stateProvince: Province
    dwc:county: County
    dwc:municipality: Municipality
    dwc:island: Island
    dwc:waterBody: Water body
    dwc:locality: Locality
    stook:placeOfOrigin: Place of origin
  author:
    schema:author: Author
  holder:
    schema:maintainer: Holder
    dwc:institutionCode: Holder
    stook:heldBy: Holder
  description:
    schema:description: Description
    schema:abstract: Abstract
  # The people and institutes that a record mentions.
  mentions:
    schema:affiliation: Affiliation
    schema:contributor: Contributor
    schema:publisher: Publisher
    dcterms:rightsHolder: Rights holder
    dwc:identifiedBy: Identified by
    dwc:recordedBy: Collector
    dwc:scientificNameAuthorship: Author of the name
    germplasm:breedingInstitute: Breeder
    germplasm:breedingInstituteID: Breeder
    germplasm:collectingInstituteID: Collector
    germplasm:donorInstitute: Donor
    germplasm:donorInstituteID: Donor
    germplasm:safetyDuplicationInstitute: Safety duplicate
    germplasm:safetyDuplicationInstituteID: Safety duplicate
    stook:collectorAddress: Collector's address
  rest:
    schema:url: Link
    schema:mainEntityOfPage: Link
    schema:sameAs: Link
    dwc:occurrenceRemarks: Remarks
    germplasm:ancestralData: Pedigree
    germplasm:mlsStatus: Multilateral System
    triple:hasConditionOfAccess: Access
    triple:hasContentType: Type
    triple:hasLicense: Licence

# A search for the whole value of one of these finds its record first, as does a search for a whole name.
identifying: [schema:identifier, schema:url, bibo:doi, dwc:catalogNumber]

# A hit need not have these, where they are typed in lower case beside other words.
joining:
  [about, and, at, by, for, from, in, of, "on", the, to, with,
   au, aux, dans, de, des, du, en, et, la, le, les, pour, sur,
   con, del, desde, el, las, los, para, sobre]

# These are not words, or only say again what the record says.
unsearched: [rdf:type, stook:date, geo:asWKT, geo:hasGeometry, schema:latitude, schema:longitude, schema:position]
