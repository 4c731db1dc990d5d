name: gotriple
title: GoTriple
description: Publications and datasets in simple or qualified Dublin Core, DataCite or EDM, from OAI-PMH or as bare records.

formats: [xml]
harvest: oai
elements: [record, dc, qualifieddc, RDF, resource]
unknown_fields: ignore

fields:
  header.identifier: {aliases: ["rdf:about"], description: "The OAI identifier, from which the record's address is made."}
  "dc:title": {aliases: ["dcterms:title", "datacite:title"], nested: true, normalise: [entities]}
  "dc:creator": {aliases: ["dcterms:creator", "datacite:creator"], nested: true, normalise: [entities]}
  "datacite:contributor[Editor]":
    nested: true
    normalise: [entities]
    description: An editor, who stands in where a volume has no creator.
  "dc:identifier":
    aliases: ["dcterms:identifier", "datacite:identifier", "datacite:alternateIdentifier", "edm:isShownAt"]
  "datacite:identifier[Handle]":
    aliases: ["datacite:alternateIdentifier[Handle]"]
    description: A handle, which may be given without its resolver.
  "dc:relation":
    aliases: ["dcterms:relation"]
    description: Read for an ISSN, and for the record's own identifiers as info:eu-repo/semantics/altIdentifier.
  "dcterms:isPartOf":
    aliases:
      ["dc:isPartOf", "datacite:relatedIdentifier[IsPartOf]", "datacite:relatedIdentifier[IsPublishedIn]", "bibo:issn",
       "bibo:eissn"]
    description: Read for the journal's ISSN.
  "oaire:file":
    aliases: ["edm:isShownBy", "oaf:fulltext"]
    nested: true
    description: A link to the work itself.
  "dc:description":
    aliases: ["dcterms:description", "dcterms:abstract", "dc:abstract", "datacite:description"]
    nested: true
    normalise: [entities]
  "dc:rights":
    aliases:
      ["dcterms:rights", "dcterms:license", "dcterms:accessRights", "datacite:rights", "oaire:licenseCondition",
       "edm:rights", "dc:license", "dc:accessRights", "datacite:rights@rightsIdentifier", "oaf:license",
       "oaf:accessrights"]
    normalise: [entities]
  "dc:date": {aliases: ["dcterms:date", "datacite:date"]}
  "dcterms:issued":
    aliases: ["dc:issued", "datacite:date[Issued]", "datacite:publicationYear"]
    description: The date of publication, which comes before the other dates.
  "dcterms:created":
    aliases: ["dc:created"]
    description: Used where it is in an earlier year, or where there is no date of issue and no plain date.
  "dcterms:available":
    aliases: ["dc:available", "datacite:date[Available]"]
    description: Used where there is none of the dates above.
  "datacite:date[Created]":
    aliases: ["datacite:date[Copyrighted]", "datacite:date[Accepted]", "dcterms:dateCopyrighted"]
    description: Used where there is no other date.
  "datacite:date[Other]":
    aliases:
      ["datacite:date[Collected]", "datacite:date[Coverage]", "datacite:date[Submitted]", "datacite:date[Updated]",
       "datacite:date[Valid]", "datacite:date[Withdrawn]"]
    description: Never the date of publication.
  "dc:subject": {aliases: ["dcterms:subject", "datacite:subject"], nested: true, normalise: [entities]}
  "dc:language": {aliases: ["dcterms:language", "datacite:language"]}
  "dc:publisher": {aliases: ["dcterms:publisher", "datacite:publisher"], normalise: [entities]}
  "dc:type": {aliases: ["dcterms:type", "oaire:resourceType", "datacite:resourceType", "edm:type", "edm:hasType"]}
  "datacite:resourceType@resourceTypeGeneral":
    aliases: ["oaire:resourceType@resourceTypeGeneral"]
    description: DataCite's controlled type, which comes before free text.
  "dc:source": {aliases: ["dcterms:source"], normalise: [entities]}
  "dc:contributor": {aliases: ["dcterms:contributor", "datacite:contributor"], nested: true, normalise: [entities]}
  "dc:format": {aliases: ["dcterms:format"], description: Preferably a media type.}
  "dc:coverage": {aliases: ["dcterms:coverage", "dcterms:temporal"], description: The period that it is about.}
  "dcterms:spatial": {normalise: [entities], description: The place that it is about.}

derive:
  key: {use: first, from: [header.identifier, "dc:identifier", "datacite:identifier[Handle]"]}
  recordId: {use: first, from: [header.identifier]}
  ids: {use: every, from: ["dc:identifier", "datacite:identifier[Handle]"]}
  handles: {use: handles, from: ["datacite:identifier[Handle]"]}
  related: {use: own_identifiers, from: ["dc:relation"]}
  issns: {use: issns, from: ["dc:identifier", "dc:source", "dcterms:isPartOf"]}
  pids: {use: identifiers, from: ["dc:identifier", handles, related, issns]}
  files: {use: full_texts, from: ["oaire:file"]}
  addresses: {use: links, from: ["dc:identifier", "datacite:identifier[Handle]", files]}
  platform: {use: links, from: ["dc:source"]}
  mentions: {use: part, from: [platform], with: {key: others}}
  origins: {use: every, from: ["dc:source"]}
  titles: {use: tagged, from: ["dc:title"]}
  name: {use: part, from: [titles], with: {key: text}}
  abstracts: {use: tagged, from: ["dc:description"]}
  creators: {use: preferred, from: ["dc:creator", "datacite:contributor[Editor]"]}
  authors: {use: agents, from: [creators]}
  contributors: {use: agents, from: ["dc:contributor", "datacite:contributor[Editor]"]}
  publishers: {use: agents, from: ["dc:publisher"], with: {kind: Organization}}
  published:
    use: publication_date
    from:
      ["dcterms:issued", "dc:date", "dcterms:created", "dcterms:available", "datacite:date[Created]",
       "datacite:date[Other]"]
    with: {created: 3, other: 6}
  keywords: {use: keywords, from: ["dc:subject"]}
  languages: {use: languages, from: ["dc:language"]}
  types: {use: content_types, from: ["dc:type", "datacite:resourceType@resourceTypeGeneral"], with: {general: 2}}
  terms: {use: rights, from: ["dc:rights"]}
  mediaTypes: {use: every, from: ["dc:format"]}
  periods: {use: every, from: ["dc:coverage"]}
  places: {use: every, from: ["dcterms:spatial"]}
  dois: {use: part, from: [pids], with: {key: doi}}
  ownHandles: {use: part, from: [pids], with: {key: handle}}
  workIds: {use: every, from: [dois, ownHandles]}
  work: {use: work_key, from: [titles, published, authors]}

key: [key]
duplicates: {identifiers: workIds, otherwise: work}

facets:
  federation: stook:federation
  type: schema:additionalType
  year: schema:datePublished
  language: schema:inLanguage
  licence: triple:hasLicense
  author: schema:author/schema:name

pages:
  schema:Dataset: dataset
  triple:Document: publication

mappings: [document.yarrrml.yml]
shapes: [gotriple.ttl]
