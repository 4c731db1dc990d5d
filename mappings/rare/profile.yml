name: rare
title: RARe
description: Genetic resources held by the French agronomic biological resource centres.

fields:
  pillarName: {normalise: [listed]}
  databaseSource: {normalise: [listed]}
  portalURL: {normalise: [url]}
  identifier:
  name: {join: " "}
  description:
  dataURL: {normalise: [url]}
  domain: {normalise: [listed]}
  taxon:
  materialType: {normalise: [no_value, listed]}
  biotopeType: {normalise: [no_value, listed]}
  countryOfOrigin:
  originLatitude:
    aliases: [latitudeOfOrigin, locationOfOrigin.lat]
    normalise: [no_value, degrees]
  originLongitude:
    aliases: [longitudeOfOrigin, locationOfOrigin.lon]
    normalise: [no_value, degrees]
  countryOfCollect:
  collectLatitude:
    aliases: [latitudeOfCollect, locationOfCollect.lat]
    normalise: [no_value, degrees]
  collectLongitude:
    aliases: [longitudeOfCollect, locationOfCollect.lon]
    normalise: [no_value, degrees]
  accessionHolder: {normalise: [no_value, listed]}
  family: {description: The taxon's family.}
  genus: {description: The taxon's genus.}
  species: {description: "The species, where the taxon is a genus or lies below the species."}

headerless:
  [pillarName, databaseSource, portalURL, identifier, name, description, dataURL, domain, taxon,
   materialType, biotopeType, countryOfOrigin, originLatitude, originLongitude,
   countryOfCollect, collectLatitude, collectLongitude, accessionHolder]

derive:
  taxa: {use: taxa, from: [taxon, species]}
  originCountry: {use: country, from: [countryOfOrigin]}
  siteCountry: {use: country, from: [countryOfCollect]}

key: [identifier]
unique:
  - {field: name, within: pillarName}
# A warning, because the federation's own example mixes two pillars.
constant: {pillarName: warning}
together:
  - [originLatitude, originLongitude]
  - [collectLatitude, collectLongitude]

facets:
  federation: stook:federation
  pillar: stook:pillar
  type: dwc:preparations
  taxon: schema:taxonomicRange/schema:name
  country: schema:countryOfOrigin/schema:name

pages:
  stook:GeneticResource:
    like: accession
    kind: Genetic resource

mappings: [resource.yarrrml.yml, shared/taxa.yarrrml.yml, shared/countries.yarrrml.yml]
shapes: [rare.ttl]
