<?xml version="1.0" encoding="UTF-8"?>
{% macro header(item) %}
<header{% if not item.change.live %} status="deleted"{% endif %}>
  <identifier>{{ item.identifier }}</identifier>
  <datestamp>{{ item.change.at }}</datestamp>
  <setSpec>{{ item.change.source }}</setSpec>
</header>
{% endmacro %}
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://www.openarchives.org/OAI/2.0/ http://www.openarchives.org/OAI/2.0/OAI-PMH.xsd">
<responseDate>{{ now }}</responseDate>
<request{{ arguments | xmlattr }}>{{ base }}oai</request>
{% if error %}
<error code="{{ error.code }}">{{ error }}</error>
{% else %}
<{{ arguments.verb }}>
{% if arguments.verb == "Identify" %}
  <repositoryName>{{ title }}</repositoryName>
  <baseURL>{{ base }}oai</baseURL>
  <protocolVersion>2.0</protocolVersion>
  <adminEmail>{{ settings.admin_email or "not-set@example.org" }}</adminEmail>
  <earliestDatestamp>{{ earliest }}</earliestDatestamp>
  <deletedRecord>persistent</deletedRecord>
  <granularity>YYYY-MM-DDThh:mm:ssZ</granularity>
{% elif arguments.verb == "ListMetadataFormats" %}
  <metadataFormat>
    <metadataPrefix>oai_dc</metadataPrefix>
    <schema>http://www.openarchives.org/OAI/2.0/oai_dc.xsd</schema>
    <metadataNamespace>http://www.openarchives.org/OAI/2.0/oai_dc/</metadataNamespace>
  </metadataFormat>
{% elif arguments.verb == "ListSets" %}
  {% for name, title in sets.items() %}
  <set><setSpec>{{ name }}</setSpec><setName>{{ title }}</setName></set>
  {% endfor %}
{% elif arguments.verb == "ListIdentifiers" %}
  {% for item in items %}{{ header(item) }}{% endfor %}
{% else %}
  {% for item in items %}
<record>
{{ header(item) -}}
    {% if item.elements %}
<metadata>
  <oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/"
    xsi:schemaLocation="http://www.openarchives.org/OAI/2.0/oai_dc/ http://www.openarchives.org/OAI/2.0/oai_dc.xsd">
      {% for element, value in item.elements %}
    <dc:{{ element }}{% if value.language %} xml:lang="{{ value.language }}"{% endif %}>{{ value.text }}</dc:{{ element }}>
      {% endfor %}
  </oai_dc:dc>
</metadata>
    {% endif %}
</record>
  {% endfor %}
{% endif %}
{% if resumption %}
<resumptionToken completeListSize="{{ resumption.total }}" cursor="{{ resumption.cursor }}">{{ resumption.token }}</resumptionToken>
{% endif %}
</{{ arguments.verb }}>
{% endif %}
</OAI-PMH>
