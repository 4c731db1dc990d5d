name: faidare
title: FAIDARE
description: Data-discovery entries for the FAIDARE and WheatIS plant data federations.

fields:
  name:
  entryType: {normalise: [listed]}
  node:
  databaseName:
  url: {normalise: [url]}
  species: {split: ",", normalise: [no_value]}
  description:
  annotationId: {split: ","}
  # Names hold commas of their own, so a list is split only after a closing bracket.
  annotationName: {split: '(?<=\)),'}

headerless: [name, entryType, node, databaseName, url, species, description]

derive:
  taxa: {use: taxa, from: [species]}
  terms: {use: ontology_terms, from: [annotationId, annotationName]}
  wheatis:
    use: matches
    from: [species]
    with: {pattern: "^(Aegilops|Hordeum|Triticum|Wheat)", then: wheatis}

key: [name]
# A warning, because the federation's own example mixes two nodes.
constant: {node: warning}

facets:
  federation: stook:federation
  type: schema:additionalType
  taxon: schema:taxonomicRange/schema:name

pages:
  stook:DiscoveryEntry: entry

mappings: [entry.yarrrml.yml, shared/taxa.yarrrml.yml]
shapes: [faidare.ttl]
