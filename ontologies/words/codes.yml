# Words that are written in place of a code, under the label of that code. The entries are model-labelled.
# They are only suggested, and never published. Words that the label itself has need not be listed.
# Commas part the entries. Case, accents, spaces and punctuation do not matter.
Wild: wild relative, crop wild relative, CWR, wild material, wild population, wild type, sauvage, silvestre, wildform
Weedy: weed, adventice, mala hierba
Traditional cultivar/landrace: >
  land race, local variety, local cultivar, traditional variety, farmer's variety, primitive cultivar, heirloom,
  variété locale, variété de pays, variedad local, variedad tradicional, landsorte
Breeding/research material: breeding material, research material
Breeder's line: breeding line, advanced line, lignée, zuchtlinie
Advanced/improved cultivar: >
  improved variety, modern variety, modern cultivar, commercial variety, commercial cultivar, released variety,
  released cultivar, variedad mejorada, zuchtsorte
GMO: transgenic, genetically modified, OGM
Wild habitat: nature, natural habitat
Farm or cultivated habitat: farm, on farm, farmland
Field: farmer's field
Institute, experimental station, research organization, genebank: gene bank, seed bank, research institute, university
Roadside: road side, road verge
Seed collection: seeds
Short term: short term seed collection, short term storage
Medium term: medium term seed collection, medium term storage, mid term
Long term: long term seed collection, long term storage
Field collection: field genebank, living collection
In vitro collection: tissue culture
Cryopreserved collection: cryo, cryopreservation, liquid nitrogen
