<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:edm="http://www.europeana.eu/schemas/edm/"
  xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:skos="http://www.w3.org/2004/02/skos/core#"
  xmlns:ore="http://www.openarchives.org/ore/terms/">
  <edm:Agent rdf:about="urn:example:agent"><skos:prefLabel>Example Workshop Group</skos:prefLabel><dc:date>1700</dc:date></edm:Agent>
  <edm:WebResource rdf:about="urn:example:file"><dc:format>image/jpeg</dc:format></edm:WebResource>
  <edm:ProvidedCHO rdf:about="urn:example:print">
    <dc:title>An invented print</dc:title>
    <dc:creator rdf:resource="urn:example:agent"/>
    <edm:type>IMAGE</edm:type>
  </edm:ProvidedCHO>
  <ore:Aggregation rdf:about="urn:example:aggregation">
    <edm:isShownAt rdf:resource="https://museum.example.org/print"/>
    <edm:rights rdf:resource="http://creativecommons.org/publicdomain/zero/1.0/"/>
  </ore:Aggregation>
</rdf:RDF>
