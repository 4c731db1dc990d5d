name: openaire
title: OpenAIRE
description: Research products from the OpenAIRE graph, in the schema of 2021 or the current one.

formats: [json]
envelopes: [results]
unknown_fields: ignore

# Case does not matter in a key, so maintitle is also mainTitle.
fields:
  id: {description: "OpenAIRE's identifier, from which the record's address is made."}
  maintitle: {normalise: [entities]}
  author: {aliases: [authors], nested: true, normalise: [entities]}
  description: {aliases: [descriptions], normalise: [entities]}
  bestaccessright.label:
  publicationdate:
  subjects: {nested: true, normalise: [entities]}
  language.code:
  publisher: {normalise: [entities]}
  instance.license: {aliases: [instances.license], description: A licence as a URL or a name.}
  instance.type: {aliases: [instances.type]}
  instance.url: {aliases: [instances.urls, instances.url]}
  originalId: {aliases: [originalIds]}
  pid.value: {aliases: [pids.value], description: Persistent identifiers.}
  container.issnPrinted: {description: The journal's ISSN.}
  container.issnOnline: {description: The ISSN of the journal's online edition.}
  contributor: {aliases: [contributors], normalise: [entities], description: Who else contributed.}
  format: {aliases: [formats], description: Preferably a media type.}
  collectedfrom.key: {description: Where OpenAIRE found it.}
  coverage: {aliases: [coverages], description: The place that it is about.}

derive:
  ids: {use: every, from: [id, pid.value]}
  issns: {use: issns, from: [container.issnPrinted, container.issnOnline]}
  pids: {use: identifiers, from: [pid.value, originalId, instance.url, issns]}
  addresses: {use: links, from: [instance.url]}
  platform: {use: links, from: [originalId]}
  collectors: {use: links, from: [collectedfrom.key]}
  mentions: {use: part, from: [collectors], with: {key: rest}}
  origins: {use: every, from: [collectedfrom.key]}
  titles: {use: tagged, from: [maintitle]}
  name: {use: part, from: [titles], with: {key: text}}
  abstracts: {use: tagged, from: [description]}
  authors: {use: agents, from: [author]}
  contributors: {use: agents, from: [contributor]}
  publishers: {use: agents, from: [publisher], with: {kind: Organization}}
  published: {use: publication_date, from: [publicationdate]}
  keywords: {use: keywords, from: [subjects], with: {schemes: [keyword, keywords]}}
  languages: {use: languages, from: [language.code]}
  types: {use: content_types, from: [instance.type]}
  terms: {use: rights, from: [bestaccessright.label, instance.license]}
  mediaTypes: {use: every, from: [format]}
  places: {use: every, from: [coverage]}
  dois: {use: part, from: [pids], with: {key: doi}}
  ownHandles: {use: part, from: [pids], with: {key: handle}}
  workIds: {use: every, from: [dois, ownHandles]}
  work: {use: work_key, from: [titles, published, authors]}

absent: [recordId, periods]

key: [id]
# A provider's own record represents a work before an aggregator's copy does.
duplicates: {identifiers: workIds, otherwise: work, rank: 1}

facets:
  federation: stook:federation
  type: schema:additionalType
  year: schema:datePublished
  language: schema:inLanguage
  licence: triple:hasLicense
  author: schema:author/schema:name

pages:
  # Their schema:mentions are OpenAIRE's own codes for repositories, which tell a reader nothing.
  schema:Dataset: {like: dataset, omit: [schema:mentions], sections: {About: {Bibliographic source: []}}}
  triple:Document: {like: publication, omit: [schema:mentions], sections: {About: {Bibliographic source: []}}}

mappings: [gotriple/document.yarrrml.yml]
shapes: [gotriple.ttl]
