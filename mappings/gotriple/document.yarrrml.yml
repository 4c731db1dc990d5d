# The TRIPLE document. It reads derived fields only, so Dublin Core and OpenAIRE share it.
prefixes:
  bibo: http://purl.org/ontology/bibo/
  dcterms: http://purl.org/dc/terms/
  foaf: http://xmlns.com/foaf/0.1/
  schema: http://schema.org/
  stook: https://w3id.org/stook/terms/
  triple: https://gotriple.eu/ontology/triple/
  xsd: http://www.w3.org/2001/XMLSchema#

mappings:
  document:
    sources: [[records.json~jsonpath, "$[*]"]]
    s: $(_record)
    po:
      - [a, [triple:Document, "schema:$(types.concepts[*].kind)"]]
      - [schema:name, $(name)]
      - [schema:identifier, "$(ids[*])"]
      - [schema:isPartOf, $(_source)~iri]
      - [stook:federation, stook:federation/gotriple~iri]
      - [dcterms:identifier, $(recordId)]
      - [bibo:doi, "$(pids.doi[*])"]
      - [bibo:handle, "$(pids.handle[*])"]
      - [schema:isbn, "$(pids.isbn[*])"]
      - [schema:issn, "$(pids.issn[*])"]
      - [schema:sameAs, "$(pids.links[*])~iri"]
      - {p: schema:author, o: {mapping: author}}
      - {p: schema:contributor, o: {mapping: contributor}}
      - {p: schema:publisher, o: {mapping: publisher}}
      - {p: schema:datePublished, o: {value: $(published.value), datatype: xsd:$(published.type)}}
      - [schema:inLanguage, "$(languages.codes[*])"]
      - [schema:additionalType, "$(types.concepts[*].name)"]
      - [dcterms:type, "$(types.concepts[*].coar)~iri"]
      - [schema:conditionsOfAccess, "$(terms.access[*])"]
      - [schema:license, "$(terms.licences[*])~iri"]
      - [schema:mainEntityOfPage, "$(addresses.pages[*])~iri"]
      - [schema:url, "$(addresses.pdfs[*])~iri"]
      - [[schema:isBasedOnUrl, schema:isBasedOn], "$(platform.pages[*])~iri"]
      - [schema:mentions, "$(mentions[*])"]
      - [schema:encodingFormat, "$(mediaTypes[*])"]
      - [schema:temporalCoverage, "$(periods[*])"]
      - [schema:spatialCoverage, "$(places[*])"]
      - [triple:hasContentType, "$(types.concepts[*].iri)~iri"]
      - [triple:hasLicense, "$(terms.families[*])~iri"]
      - [triple:hasConditionOfAccess, "$(terms.conditions[*])~iri"]
      - [triple:originalAdditionalType, "$(types.given[*])"]
      - [triple:originalLicense, "$(terms.givenLicence[*])"]
      - [triple:originalConditionOfAccess, "$(terms.givenAccess[*])"]
      - [triple:originalInLanguage, "$(languages.given[*])"]
      - [triple:originalDatePublished, "$(published.given[*])"]
      - [triple:originalSource, "$(origins[*])"]

  title:
    sources: [[records.json~jsonpath, "$[*].titles[*]"]]
    s: $(_record)
    po:
      - {p: schema:headline, o: {value: $(text), language: $(lang)}}

  abstract:
    sources: [[records.json~jsonpath, "$[*].abstracts[*]"]]
    s: $(_record)
    po:
      - {p: schema:abstract, o: {value: $(text), language: $(lang)}}

  keyword:
    sources: [[records.json~jsonpath, "$[*].keywords[*]"]]
    s: $(_record)
    po:
      - {p: schema:keywords, o: {value: $(text), language: $(lang)}}

  author:
    sources: [[records.json~jsonpath, "$[*].authors[*]"]]
    s: $(_record)#author-$(position)
    po:
      - [a, schema:$(kind)]
      - [schema:position, $(position), xsd:integer]
      - [schema:name, $(name)]
      - [schema:alternateName, "$(otherNames[*])"]
      - [foaf:name, $(given)]
      - [schema:givenName, $(givenName)]
      - [schema:familyName, $(familyName)]
      - [schema:affiliation, $(affiliation)]
      - [schema:sameAs, https://orcid.org/$(orcid)~iri]

  contributor:
    sources: [[records.json~jsonpath, "$[*].contributors[*]"]]
    s: $(_record)#contributor-$(position)
    po:
      - [a, schema:$(kind)]
      - [schema:name, $(name)]
      - [schema:alternateName, "$(otherNames[*])"]
      - [foaf:name, $(given)]
      - [schema:sameAs, https://orcid.org/$(orcid)~iri]

  publisher:
    sources: [[records.json~jsonpath, "$[*].publishers[*]"]]
    s: $(_record)#publisher-$(position)
    po:
      - [a, schema:Organization]
      - [schema:name, $(name)]
