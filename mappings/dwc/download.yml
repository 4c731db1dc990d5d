# How records become the rows of a Darwin Core Archive. Its columns are the fields of profile.yml.

# The records that are occurrences, each with its basisOfRecord if it has none. The first class that fits counts.
classes:
  dwc:Occurrence: Occurrence
  stook:Accession: LivingSpecimen
  stook:Germplasm: LivingSpecimen
  stook:GeneticResource: MaterialSample
  dwc:MaterialSample: MaterialSample
  schema:BioChemEntity: Occurrence

# The terms that are not in Darwin Core's own namespace.
namespaces:
  http://purl.org/dc/terms/:
    [type, modified, language, license, rights, rightsHolder, accessRights, bibliographicCitation, references,
     identifier, description]
  http://rs.gbif.org/terms/1.0/: [gbifID, datasetKey, verbatimScientificName, elevation, depth]
  http://rs.iobis.org/obis/terms/: [measurementTypeID, measurementValueID, measurementUnitID]

# The rest is for the records of other profiles. A term is taken from the property of its own name, or else from the
# first of these paths that has a value.
paths:
  identifier: [germplasm:germplasmID, schema:identifier]
  description: [schema:description]
  license: [schema:license]
  references: [schema:url]
  scientificName: [schema:taxonomicRange/schema:name]
  year: [<urn:geome:attribute:urn:yearCollected>]
  month: [<urn:geome:attribute:urn:monthCollected>]
  day: [<urn:geome:attribute:urn:dayCollected>]
  locality: [schema:locationCreated/dwc:locality]
  decimalLatitude: [schema:locationCreated/schema:geo/schema:latitude, schema:location/schema:geo/schema:latitude]
  decimalLongitude: [schema:locationCreated/schema:geo/schema:longitude, schema:location/schema:geo/schema:longitude]
  minimumElevationInMeters: [schema:locationCreated/schema:geo/schema:elevation]
  maximumElevationInMeters: [schema:locationCreated/schema:geo/schema:elevation]

site: schema:locationCreated | schema:location
# Passport data give the country of collection as that of origin. It counts only for a record with no site.
origin: schema:countryOfOrigin

# A term of one value is left empty where a record has several, except for these.
joined: [occurrenceRemarks]
first_of_several: [scientificName]

# Passport data put the rank before this epithet. The whole name has it in any case.
patterns:
  infraspecificEpithet: "[a-z-]+"

# The licences that GBIF accepts, by a part of their address.
licences:
  creativecommons.org/publicdomain/zero/1.0: CC0 1.0
  creativecommons.org/licenses/by/4.0: CC BY 4.0
  creativecommons.org/licenses/by-nc/4.0: CC BY-NC 4.0
