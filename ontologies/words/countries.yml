# What people write for a country, besides its names and its ISO 3166 codes. The entries are model-labelled.
# They are only suggested, and never published: England is not all of GBR, and GER is a code of sport, not of ISO.
# Commas part the entries. Case, accents, spaces and punctuation do not matter.
ARE: UAE
BGR: BUL
BLR: Belorussia, Byelorussia, White Russia
CHE: SUI, SWI
COD: DRC, DR Congo, Congo-Kinshasa
COG: Congo-Brazzaville
CSK: CSSR
DDR: GDR
DEU: GER, FRG, BRD, West Germany
DNK: DEN
DZA: ALG
ESP: SPA
FSM: Micronesia
GBR: England, Scotland, Wales, Northern Ireland, Britain, ENG
GRC: GRE, EL
HRV: CRO
IDN: INA
IRL: Eire, IRE, Republic of Ireland
IRN: Persia, IRI
JPN: JAP
LKA: Ceylon, SRI
LTU: LIT
LVA: LAT
MNG: MGL
NLD: Holland, NED, HOL
PHL: PHI
PRT: POR
RUS: Россия, Russland, Rusia, Rosja
SUN: USSR, URS, Former Soviet Union
USA: United States of America, U.S.A., U.S.
ZAF: RSA
ZWE: ZIM
