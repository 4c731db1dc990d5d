<?xml version="1.0" encoding="UTF-8"?>
<!-- An invented page of an invented repository. -->
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/" xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/"
  xmlns:dc="http://purl.org/dc/elements/1.1/">
  <responseDate>2024-05-10T12:00:00Z</responseDate>
  <ListRecords>
    <record>
      <header><identifier>oai:press.example.org:1</identifier><datestamp>2024-05-01</datestamp></header>
      <metadata><oai_dc:dc>
        <dc:title>Seed keepers of the limestone plateau</dc:title>
        <dc:creator>Example Rural History Group</dc:creator>
        <dc:description>How farming families kept and traded their bread wheat landraces. Invented example.</dc:description>
        <dc:subject>Triticum aestivum, landraces, oral history</dc:subject>
        <dc:type>info:eu-repo/semantics/article</dc:type>
        <dc:language>eng</dc:language>
        <dc:date>2021-03-15</dc:date>
        <dc:publisher>Example University Press</dc:publisher>
        <dc:source>https://press.example.org/</dc:source>
        <dc:rights>info:eu-repo/semantics/openAccess</dc:rights>
        <dc:rights>https://creativecommons.org/licenses/by/4.0/</dc:rights>
        <dc:identifier>10.0000/example.1</dc:identifier>
        <dc:identifier>https://press.example.org/1</dc:identifier>
        <dc:identifier>https://press.example.org/1.pdf</dc:identifier>
      </oai_dc:dc></metadata>
    </record>
    <record>
      <header><identifier>oai:press.example.org:2</identifier><datestamp>2024-05-01</datestamp></header>
      <metadata><oai_dc:dc>
        <dc:title>Le maïs et les marchés des hautes vallées</dc:title>
        <dc:creator>Example Institute of Andean Studies</dc:creator>
        <dc:description>Les échanges de semences entre villages voisins. Invented example.</dc:description>
        <dc:subject>Zea mays; marchés</dc:subject>
        <dc:type>Thèse</dc:type>
        <dc:language>fre</dc:language>
        <dc:date>Mai 2019</dc:date>
        <dc:publisher>Example University Press</dc:publisher>
        <dc:source>https://press.example.org/</dc:source>
        <dc:rights>info:eu-repo/semantics/openAccess</dc:rights>
        <dc:rights>https://creativecommons.org/licenses/by/4.0/</dc:rights>
        <dc:identifier>10.0000/example.2</dc:identifier>
        <dc:identifier>https://press.example.org/2</dc:identifier>
        <dc:identifier>https://press.example.org/2.pdf</dc:identifier>
      </oai_dc:dc></metadata>
    </record>
    <record>
      <header><identifier>oai:press.example.org:3</identifier><datestamp>2024-05-01</datestamp></header>
      <metadata><oai_dc:dc>
        <dc:title>Notes on a vineyard ledger</dc:title>
        <dc:description>A record whose creator was left out. Invented example.</dc:description>
        <dc:subject>Vitis vinifera</dc:subject>
        <dc:type>Working Paper</dc:type>
        <dc:language>en</dc:language>
        <dc:date>2018</dc:date>
        <dc:publisher>Example University Press</dc:publisher>
        <dc:source>https://press.example.org/</dc:source>
        <dc:rights>info:eu-repo/semantics/openAccess</dc:rights>
        <dc:rights>https://creativecommons.org/licenses/by/4.0/</dc:rights>
        <dc:identifier>10.0000/example.3</dc:identifier>
        <dc:identifier>https://press.example.org/3</dc:identifier>
        <dc:identifier>https://press.example.org/3.pdf</dc:identifier>
      </oai_dc:dc></metadata>
    </record>
  </ListRecords>
</OAI-PMH>
