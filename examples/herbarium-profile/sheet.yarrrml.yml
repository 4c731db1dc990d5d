prefixes:
  ex: https://herbarium.example.org/terms/

mappings:
  sheet:
    sources: [[records.json~jsonpath, "$[*]"]]
    s: $(_record)
    po:
      - [a, [schema:BioChemEntity, ex:Sheet]]
      - [schema:identifier, $(barcode)]
      - [schema:name, $(species)]
      - [schema:isPartOf, $(_source)~iri]
      - [ex:condition, $(condition)]
      - [dwc:recordedBy, $(collectors)]
