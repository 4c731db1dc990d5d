# What only an accession of a national inventory has.
prefixes:
  stook: https://w3id.org/stook/terms/

mappings:
  accession:
    sources: [[records.json~jsonpath, "$[*]"]]
    s: $(_record)
    po:
      - [a, stook:InventoryAccession]
