<?xml version="1.0" encoding="UTF-8"?>
<!-- An invented survey: events, with the occurrences that were found in them. -->
<archive xmlns="http://rs.tdwg.org/dwc/text/">
  <core rowType="http://rs.tdwg.org/dwc/terms/Event" fieldsTerminatedBy="," ignoreHeaderLines="1">
    <files><location>event.csv</location></files>
    <id index="0"/>
    <field index="0" term="http://rs.tdwg.org/dwc/terms/eventID"/>
    <field index="1" term="http://rs.tdwg.org/dwc/terms/eventDate"/>
    <field index="2" term="http://rs.tdwg.org/dwc/terms/locality"/>
    <field index="3" term="http://rs.tdwg.org/dwc/terms/decimalLatitude"/>
    <field index="4" term="http://rs.tdwg.org/dwc/terms/decimalLongitude"/>
    <field term="http://rs.tdwg.org/dwc/terms/countryCode" default="PT"/>
  </core>
  <extension rowType="http://rs.tdwg.org/dwc/terms/Occurrence" fieldsTerminatedBy="," ignoreHeaderLines="1">
    <files><location>occurrence.csv</location></files>
    <coreid index="0"/>
    <field index="1" term="http://rs.tdwg.org/dwc/terms/occurrenceID"/>
    <field index="2" term="http://rs.tdwg.org/dwc/terms/scientificName"/>
    <field index="3" term="http://rs.tdwg.org/dwc/terms/individualCount"/>
    <field index="4" term="http://rs.tdwg.org/dwc/terms/recordedBy"/>
    <field term="http://rs.tdwg.org/dwc/terms/basisOfRecord" default="HumanObservation"/>
    <field term="http://rs.tdwg.org/dwc/terms/occurrenceRemarks" default="Invented example."/>
    <field term="http://purl.org/dc/terms/license" default="https://creativecommons.org/publicdomain/zero/1.0/"/>
  </extension>
</archive>
