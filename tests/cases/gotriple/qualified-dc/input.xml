<qualifieddc xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:t="http://purl.org/dc/terms/">
  <t:identifier>https://doi.org/10.0000/EX.1</t:identifier>
  <dc:identifier>https://press.example.org/1.pdf</dc:identifier>
  <dc:identifier>ISBN 978-0-00-000000-2</dc:identifier>
  <dc:title xml:lang="fre">Le <i>blé</i> inventé</dc:title>
  <t:title xml:lang="en-GB">Invented wheat</t:title>
  <t:creator>Family, Given</t:creator>
  <t:contributor>Example Institute</t:contributor>
  <t:abstract xml:lang="en">An invented abstract.</t:abstract>
  <t:available>2021-01-01</t:available>
  <t:issued>May 2020</t:issued>
  <t:subject xml:lang="en">wheat; history</t:subject>
  <t:language>Klingonese</t:language>
  <t:language>fre</t:language>
  <t:license>https://creativecommons.org/licenses/by-sa/4.0/</t:license>
  <t:accessRights>info:eu-repo/semantics/embargoedAccess</t:accessRights>
  <t:publisher>Example Press</t:publisher>
  <t:type>Book chapter</t:type>
  <t:source>https://press.example.org/</t:source>
  <t:source>Invented Series, 3</t:source>
  <t:format>application/pdf</t:format>
  <dc:coverage>1900-1950</dc:coverage>
  <t:spatial>France</t:spatial>
</qualifieddc>
