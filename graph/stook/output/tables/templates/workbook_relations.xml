<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
{% set types = "http://schemas.openxmlformats.org/officeDocument/2006/relationships" %}
<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
  {% for name in names %}
  <Relationship Id="rId{{ loop.index }}" Type="{{ types }}/worksheet" Target="worksheets/sheet{{ loop.index }}.xml"/>
  {% endfor %}
  <Relationship Id="rId{{ names | length + 1 }}" Type="{{ types }}/styles" Target="styles.xml"/>
</Relationships>
