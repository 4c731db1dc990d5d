# The keys of JSON-LD whose shape cannot be told from a bundled profile's shapes and mapping.
brapi:
  # BrAPI gives lists of donors, breeders, collectors and safety duplicates.
  arrays:
    - dwc:recordedBy
    - germplasm:breedingInstitute
    - germplasm:breedingInstituteID
    - germplasm:collectingInstituteID
    - germplasm:donorInstitute
    - germplasm:donorInstituteID
    - germplasm:donorsIdentifier
    - germplasm:safetyDuplicationInstitute
    - germplasm:safetyDuplicationInstituteID
    - stook:collectorAddress
  # No entity has both fields that a description comes from, or more than one program.
  single: [schema:description, stook:program]
geome:
  # A sample has one taxon.
  single: [schema:taxonomicRange]
mcpd:
  # Each comes from a descriptor that has an older and a newer name.
  single: [dwc:recordedBy, germplasm:breedingInstitute, germplasm:donorInstitute, germplasm:safetyDuplicationInstitute]
openaire:
  # It shares the mapping of gotriple, but has one date and one language, and gives no text a language.
  single: [triple:originalDatePublished, triple:originalInLanguage]
  untagged: [schema:abstract, schema:headline, schema:keywords]
