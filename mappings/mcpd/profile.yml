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

# A download from Genesys. Its tables have no row types, and its meta.xml describes columns that they no longer have.
archive:
  records: {core: ""}
  columns: header
  tables:
    core:
      - {field: COLLSRC, from: [acqSrc]}
      - {field: MLSSTAT, from: [mlsStat], values: {"true": "1", "false": "0"}}
    coll:
      - {field: COLLMISSID, from: [collMissId]}
      - {field: COLLNUMB, from: [collNumb]}
      - {field: COLLDATE, from: [collDate]}
      - {field: COLLSRC, from: [collSrc]}
      - {field: COLLSITE, from: [collSite]}
      - {field: COLLCODE, from: [collCode]}
      - {field: COLLNAME, from: [collName]}
      - {field: COLLINSTADDRESS, from: [collInstAddress]}
    geo:
      - {field: DECLATITUDE, from: [latitude]}
      - {field: DECLONGITUDE, from: [longitude]}
      - {field: ELEVATION, from: [elevation]}
      - {field: COORDDATUM, from: [datum]}
      - {field: COORDUNCERT, from: [uncertainty]}
      - {field: GEOREFMETH, from: [method]}
    names:
      - {field: ACCENAME, from: [name], when: {aliasType: ACCENAME}}
      - {field: OTHERNUMB, from: [instCode, name], when: {aliasType: OTHERNUMB}}
      - {field: DONORNUMB, from: [name], when: {aliasType: DONORNUMB}}
      - {field: DONORCODE, from: [instCode], when: {aliasType: DONORNUMB}}
      - {field: COLLNUMB, from: [name], when: {aliasType: COLLNUMB}}

derive:
  latitude: {use: first_latitude, from: [DECLATITUDE, LATITUDE]}
  longitude: {use: first_longitude, from: [DECLONGITUDE, LONGITUDE]}

together:
  - [DECLATITUDE, DECLONGITUDE]
  - [LATITUDE, LONGITUDE]

mappings:
  [eurisco/accession.yarrrml.yml, passport.yarrrml.yml, shared/taxa.yarrrml.yml, shared/countries.yarrrml.yml]
shapes: [eurisco.ttl, mcpd.ttl]
