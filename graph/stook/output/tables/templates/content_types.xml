<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
{% set spreadsheet = "application/vnd.openxmlformats-officedocument.spreadsheetml" %}
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
  <Default Extension="xml" ContentType="application/xml"/>
  <Override PartName="/xl/workbook.xml" ContentType="{{ spreadsheet }}.sheet.main+xml"/>
  <Override PartName="/xl/styles.xml" ContentType="{{ spreadsheet }}.styles+xml"/>
  {% for name in names %}
  <Override PartName="/xl/worksheets/sheet{{ loop.index }}.xml" ContentType="{{ spreadsheet }}.worksheet+xml"/>
  {% endfor %}
</Types>
