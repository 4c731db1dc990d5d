<?xml version="1.0" encoding="UTF-8"?>
<archive xmlns="http://rs.tdwg.org/dwc/text/" metadata="eml.xml">
  {% for table in tables %}
  <{{ table.element }} rowType="{{ table.row_type }}" encoding="UTF-8" fieldsTerminatedBy="," fieldsEnclosedBy="&quot;"
    linesTerminatedBy="\n" ignoreHeaderLines="1">
    <files><location>{{ table.file }}</location></files>
    <{{ "id" if loop.first else "coreid" }} index="0"/>
    {% for term in table.terms %}
    <field index="{{ loop.index }}" term="{{ iri(term) }}"/>
    {% endfor %}
  </{{ table.element }}>
  {% endfor %}
</archive>
