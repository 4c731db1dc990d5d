sources:
  - source: example-crb
    profile: rare
    files: [rare/resources.tsv]
    title: Example crop resource centre (invented)
  - source: example-lab
    profile: faidare
    files: [faidare/entries.json]
    title: Example plant data lab (invented)
  - profile: eurisco
    files: [eurisco/inventory.tsv]
    title: Example national inventory (invented)
  - source: example-press
    profile: gotriple
    files: [gotriple/page.xml]
    title: Example university press (invented)
  - source: example-aggregator
    profile: openaire
    files: [gotriple/openaire.jsonl]
    title: Example aggregator (invented)
  - source: example-station
    profile: brapi
    files: [brapi/germplasm.json, brapi/study.json, brapi/location.json, brapi/trial.json, brapi/observationVariable.json]
    title: Example breeding station (invented)
  - source: example-shore
    profile: dwc
    files: [dwc/meta.xml, dwc/event.csv, dwc/occurrence.csv]
    title: Example shore survey (invented)
  - project: example
    expedition: causses-2021
    files: [geome/Events.csv, geome/Samples.csv, geome/Tissues.csv, geome/matK.fasta]
    title: Example field survey (invented)
