<record xmlns:datacite="https://schema.datacite.org/odd" xmlns:oaire="https://example.org/oaire.xsd" xmlns:dc="http://purl.org/dc/elements/1.1/">
  <header><identifier>oai:example:1</identifier></header>
  <metadata><dc>
    <datacite:title>An invented volume</datacite:title>
    <datacite:contributor type="Editor">Family, Given</datacite:contributor>
    <dc:date>2021-02-12T08:41:45Z</dc:date>
    <datacite:date type="Issued">2009</datacite:date>
    <oaire:resourceType>book</oaire:resourceType>
    <datacite:alternateIdentifier type="DOI">10.0000/ex.2</datacite:alternateIdentifier>
    <oaire:licenseCondition uri="https://creativecommons.org/licenses/by/4.0/">Attribution 4.0 International</oaire:licenseCondition>
    <datacite:rights uri="http://purl.org/coar/access_right/c_abf2">open access</datacite:rights>
  </dc></metadata>
</record>
