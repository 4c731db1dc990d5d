name: mcpd
title: MCPD
description: A genebank's passport data in the Multi-Crop Passport Descriptors, version 2.1.
extends: eurisco

line_endings: any
source: ""

fields:
  NICODE: {normalise: [upper], description: "The national inventory that lists it, if any."}
  PUID: {normalise: [no_value], description: "A persistent identifier, such as a DOI."}
  DOI: {normalise: [no_value], description: "Genesys' name for a PUID that is a DOI."}
  # As in eurisco, but UNK000 is a default of that database alone.
  COLLCODE: &institutes
    split: ";"
    normalise: [no_value, upper]
    lookup: {list: wiews, level: warning}
  BREDCODE: *institutes
  DONORCODE: *institutes
  DUPLSITE: *institutes
  COLLNAME: {description: "The collecting institute, where it has no code."}
  COLLINSTADDRESS: {description: The address of that institute.}
  COLLMISSID: {description: The identifier of the collecting mission.}
  DECLATITUDE:
    aliases: [LATDEC]
    normalise: [no_value, degrees]
    description: Decimal degrees north; south is negative.
  DECLONGITUDE:
    aliases: [LONDEC, LONGDEC]
    normalise: [no_value, degrees]
    description: Decimal degrees east; west is negative.
  LATITUDE:
    normalise: [no_value, any_latitude]
    description: "Instead of DECLATITUDE, degrees, minutes, seconds and hemisphere: 103020S."
  LONGITUDE:
    normalise: [no_value, any_longitude]
    description: "Instead of DECLONGITUDE, degrees, minutes, seconds and hemisphere: 0762510W."
  COORDUNCERT: {normalise: [no_value, number]}
  COORDDATUM: {description: "The geodetic datum: WGS84."}
  GEOREFMETH: {description: "How the coordinates were found: GPS, a map, a gazetteer."}
  BREDNAME: {description: "The breeding institute, where it has no code."}
  DONORNAME: {description: "The donor, where it has no code."}
  DUPLINSTNAME: {description: "Who keeps a safety duplicate, where they have no code."}
  MLSSTAT: {normalise: [no_value, code, listed]}
  HISTORIC: {normalise: [no_value, code, boolean]}

derive:
  latitude: {use: first_latitude, from: [DECLATITUDE, LATITUDE]}
  longitude: {use: first_longitude, from: [DECLONGITUDE, LONGITUDE]}

together:
  - [DECLATITUDE, DECLONGITUDE]
  - [LATITUDE, LONGITUDE]

mappings:
  [eurisco/accession.yarrrml.yml, passport.yarrrml.yml, shared/taxa.yarrrml.yml, shared/countries.yarrrml.yml]
shapes: [eurisco.ttl, mcpd.ttl]
