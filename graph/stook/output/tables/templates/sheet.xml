<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">
<sheetViews>
  <sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView>
</sheetViews>
<cols><col min="1" max="{{ columns | length }}" width="20" style="1" customWidth="1"/></cols>
<sheetData>
{% for row in rows %}{{ row | safe }}{% endfor %}
</sheetData>
<ignoredErrors><ignoredError sqref="A1:XFD1048576" numberStoredAsText="1"/></ignoredErrors>
</worksheet>
