# Links a record to its country of origin, and describes that and the country of its site.
# The profile derives the fields `originCountry` and `siteCountry` with `country`.
prefixes:
  schema: http://schema.org/

mappings:
  links:
    sources: [[records.json~jsonpath, "$[*]"]]
    s: $(_record)
    po:
      - [schema:countryOfOrigin, $(_hub)countries/$(originCountry.code)~iri]

  country:
    sources:
      - [records.json~jsonpath, "$[*].originCountry"]
      - [records.json~jsonpath, "$[*].siteCountry"]
    s: $(_hub)countries/$(code)
    po:
      - [a, schema:Country]
      - [schema:identifier, $(code)]
      - [schema:name, $(name)]
