name: eurisco
title: EURISCO
description: A national inventory of plant genetic resources, with the 34 descriptors of 2002.

line_endings: dos-or-unix

fields:
  NICODE: {normalise: [upper]}
  INSTCODE:
    normalise: [no_value, upper]
    lookup: {list: wiews, level: error}
  ACCENUMB:
  COLLNUMB: {description: The number that the collector gave the sample.}
  COLLCODE: &institutes
    split: ";"
    normalise: [no_value, upper]
    lookup: {list: wiews, level: warning}
    default: UNK000
  GENUS:
  SPECIES: {normalise: [no_name], description: "The specific epithet in lower case, or sp."}
  SPAUTHOR: {normalise: [no_name], description: The author of the species' name.}
  SUBTAXA: {normalise: [no_name], description: "A lower rank with its marker: subsp. durum."}
  SUBTAUTHOR: {normalise: [no_name], description: The author of the lowest name.}
  CROPNAME: {description: The crop's common name.}
  ACCENAME: {aliases: [ACCNAME], split: ";"}
  ACQDATE: &date
    normalise: [no_value, code, compact_date]
  ORIGCTY: {normalise: [no_value, country_code], description: "The country of origin as an ISO 3166 alpha-3 code: PER."}
  COLLSITE: {description: "Where it was collected, below the level of the country."}
  LATITUDE:
    normalise: [no_value, dms_latitude]
    description: "Degrees, minutes, seconds and hemisphere, with hyphens for unknown digits: 103020S, 4531--N."
  LONGITUDE:
    normalise: [no_value, dms_longitude]
    description: "Degrees, minutes, seconds and hemisphere, with hyphens for unknown digits: 0762510W, 076----W."
  ELEVATION: {normalise: [no_value, number]}
  COLLDATE: *date
  BREDCODE: *institutes
  SAMPSTAT: &coded
    normalise: [no_value, code, listed]
    default: unknown
  ANCEST: {description: "The pedigree, or other words on its ancestry."}
  COLLSRC: *coded
  DONORCODE: *institutes
  DONORNUMB: {description: The number that the donor gave it.}
  OTHERNUMB: {split: ";"}
  DUPLSITE: *institutes
  STORAGE:
    split: ";"
    normalise: [no_value, code, listed]
    default: unknown
  # Prose has a space after its semicolons, and a list has none.
  REMARKS: {split: ";(?! )"}
  COLLDESCR: {aliases: [COLLEDESCR], description: "The collecting institute, where it has no code."}
  BREDDESCR: {aliases: [BREDESCR], description: "The breeding institute, where it has no code."}
  DONORDESCR: {description: "The donor, where it has no code."}
  DUPLDESCR: {description: "Who keeps a safety duplicate, where they have no code."}
  ACCEURL: {normalise: [no_value, web_scheme, url]}

derive:
  name: {use: first, from: [ACCENAME, ACCENUMB]}
  scientificName: {use: scientific_name, from: [GENUS, SPECIES, SPAUTHOR, SUBTAXA, SUBTAUTHOR]}
  epithet: {use: epithet, from: [GENUS, SPECIES]}
  taxa: {use: parts_taxa, from: [GENUS, SPECIES, SUBTAXA]}
  originCountry: {use: country, from: [ORIGCTY]}
  siteCountry: {use: country, from: [ORIGCTY]}
  acquired: {use: dated, from: [ACQDATE]}
  collected: {use: dated, from: [COLLDATE]}
  latitude: {use: first, from: [LATITUDE]}
  longitude: {use: first, from: [LONGITUDE]}

key: [INSTCODE, ACCENUMB, GENUS]
source: NICODE
together:
  - [LATITUDE, LONGITUDE]

facets:
  federation: stook:federation
  type: germplasm:biologicalStatus
  taxon: schema:taxonomicRange/schema:name
  country: schema:countryOfOrigin/schema:name
  year: dwc:eventDate

pages:
  stook:Accession: accession

mappings:
  [inventory.yarrrml.yml, accession.yarrrml.yml, shared/taxa.yarrrml.yml, shared/countries.yarrrml.yml]
shapes: [eurisco.ttl]
