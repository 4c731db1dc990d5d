<?xml version="1.0" encoding="UTF-8"?>
<eml:eml xmlns:eml="https://eml.ecoinformatics.org/eml-2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="https://eml.ecoinformatics.org/eml-2.2.0 https://rs.gbif.org/schema/eml-gbif-profile/1.3/eml.xsd"
  packageId="{{ about.iri }}" system="http://gbif.org" scope="system">
  <dataset>
    <alternateIdentifier>{{ about.iri }}</alternateIdentifier>
    <title>{{ about.title }}</title>
    <creator><organizationName>{{ about.provider }}</organizationName></creator>
    <metadataProvider><organizationName>{{ about.hub }}</organizationName></metadataProvider>
    <pubDate>{{ about.modified[:10] }}</pubDate>
    <abstract><para>{{ about.description }}</para></abstract>
    {% if licence.startswith(("http://", "https://")) %}
    <intellectualRights>
      <para>This work is licensed under a <ulink url="{{ licence }}"><citetitle>{{ licence_title }}</citetitle></ulink>.</para>
    </intellectualRights>
    {% elif licence %}
    <intellectualRights><para>{{ licence }}</para></intellectualRights>
    {% endif %}
    <distribution scope="document"><online><url function="information">{{ about.iri }}</url></online></distribution>
    <contact>
      <organizationName>{{ about.contact.name or about.provider }}</organizationName>
      {% if about.contact.email %}
      <electronicMailAddress>{{ about.contact.email }}</electronicMailAddress>
      {% endif %}
      {% if about.contact.url %}
      <onlineUrl>{{ about.contact.url }}</onlineUrl>
      {% endif %}
    </contact>
  </dataset>
</eml:eml>
