# Search shows these facets first, in this order. They filter even in a hub where no source has them.
order: [federation, source, pillar, type, taxon, country, year, language, licence, author]

# Every record has these facets, unless its profile declares them otherwise. The first path that gives a value counts.
defaults:
  taxon: [schema:taxonomicRange/schema:name]
  holder: [stook:heldBy/schema:identifier, dwc:institutionCode, schema:maintainer/schema:name]
  access: [triple:hasConditionOfAccess, germplasm:mlsStatus]

# Codes that only say that the value is not known.
unknown: [UNK000]

# Names for values that do not speak for themselves.
labels:
  licence:
    undefined: Not stated
  access:
    undefined: Not stated
    Included: In the Multilateral System
    Not included: Not in the Multilateral System
    Other: Other status in the Multilateral System
