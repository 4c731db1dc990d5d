# Thirty model-labelled searches. `right` is a SPARQL pattern that a right hit ?r matches; it does not use the index.
# In a pattern, TAXON(x) stands for a scientific name that starts with x, FROM(x) for a country of origin,
# and ABOUT(x) for a title, a keyword or an abstract that matches the regular expression x.

# For each source of the hub: its profile, and its files in the corpus.
sources:
  oats: [mcpd, eurisco/avena_landraces.txt]
  rice: [mcpd, eurisco/genesys_irri_rice.csv]
  rice2: [mcpd, eurisco/genesys_irri_rice.xlsx]
  vav: [mcpd, eurisco/vavilov3_accessions.csv]
  grin: [mcpd, eurisco/grin_legumes_rows.tsv]
  urgi: [brapi, brapi/harvested/INRAE-URGI/germplasmMcpd.json.gz]
  nib: [brapi, brapi/harvested/NIB/*]
  vib: [brapi, "brapi/harvested/VIB/[slt]*"]
  cz: [openaire, openaire/new-cz-datasets.jsonl]
  doab: [gotriple, oai/doab-listrecords.xml]
  hal: [gotriple, oai/hal-listrecords.xml]
  zen: [gotriple, oai/zenodo2026-list_records-0.xml]
  camb: [gotriple, oai/cambridge-p1.xml]

searches:
  # Crops and common names
  - {text: oat, right: TAXON(Avena)}
  - {text: oats, right: TAXON(Avena)}
  - {text: wheat, right: "TAXON(Triticum) UNION ABOUT(wheat)"}
  - {text: bread wheat, right: TAXON(Triticum aestivum)}
  - {text: blé tendre, right: TAXON(Triticum aestivum)}
  - {text: maize, right: "TAXON(Zea) UNION ABOUT(maize)"}
  - {text: rice, right: "TAXON(Oryza) UNION ABOUT(\\\\brice)"}
  - {text: potato, right: "TAXON(Solanum tuberosum) UNION ABOUT(potato)"}
  - {text: lupine, right: "TAXON(Lupinus) UNION ABOUT(lupin)"}
  - {text: poplar, right: "TAXON(Populus) UNION ABOUT(poplar)"}
  # Scientific names
  - {text: Triticum aestivum, right: TAXON(Triticum aestivum)}
  - {filters: {taxon: Triticum aestivum}, right: TAXON(Triticum aestivum)}
  - {filters: {taxon: Avena}, right: TAXON(Avena)}
  - {text: Avena strigosa, right: TAXON(Avena strigosa)}
  - {text: Medicago, right: "TAXON(Medicago) UNION ABOUT(Medicago)"}
  # Material from somewhere, or held by someone
  - {text: oat Italy, right: TAXON(Avena) FROM(Italy)}
  - {text: rice India, right: TAXON(Oryza) FROM(India)}
  - {text: wheat France, right: TAXON(Triticum) FROM(France)}
  - {text: Spain, right: "FROM(Spain) UNION ABOUT(Spain)"}
  - {text: ESP004, right: '?r dwc:institutionCode "ESP004"'}
  - {text: Avena landrace, right: "TAXON(Avena) ?r germplasm:biologicalStatus <https://w3id.org/stook/terms/sampstat/300>"}
  # One record by its name or number
  - {text: IRGC 10430, right: '?r dwc:catalogNumber "IRGC 10430"'}
  - {text: 10.15454/PRC5QN, right: "?r schema:sameAs <https://doi.org/10.15454/prc5qn>"}
  - {text: Grapeli, right: '?r schema:name ?name FILTER(lcase(?name) = "grapeli")'}
  # Works
  - {text: Vandeputte, right: '?r schema:author/schema:name ?name FILTER(contains(?name, "Vandeputte"))'}
  - {text: x-ray diffraction, right: ABOUT(x-ray diffraction)}
  - {text: cancer, right: ABOUT(cancer)}
  - {text: scintillators, right: ABOUT(scintillator)}
  - {text: sélection génomique, right: ABOUT(sélection génomique)}
  - {text: photosynthesis, right: ABOUT(photosynthe)}
