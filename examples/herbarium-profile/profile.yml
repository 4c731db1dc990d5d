# An invented federation, to show a profile of one's own.
name: herbarium
title: Herbarium sheets

fields:
  barcode:
  species:
  condition: {normalise: [listed]}
  collectors: {split: ";"}

derive:
  taxa: {use: taxa, from: [species]}

key: [barcode]
facets:
  condition: <https://herbarium.example.org/terms/condition>
mappings: [sheet.yarrrml.yml, shared/taxa.yarrrml.yml]
