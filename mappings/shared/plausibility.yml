# What is doubted, by the properties under which any profile publishes it. docs/plausibility.md explains the doubts.

places:
  latitude: [schema:latitude, dwc:decimalLatitude, "<http://www.w3.org/2003/01/geo/wgs84_pos#lat>"]
  longitude: [schema:longitude, dwc:decimalLongitude, "<http://www.w3.org/2003/01/geo/wgs84_pos#long>"]
  uncertainty: [dwc:coordinateUncertaintyInMeters]
  # From a place to its point.
  point: [schema:geo]
  # The country of a point, of its place, or else of the record.
  country: [schema:addressCountry, dwc:countryCode, dwc:country]
  # The last resort: passport data give the country of collection as that of origin.
  origin: [schema:countryOfOrigin]

  # How far from its country a point may lie. At sea, that is an exclusive economic zone and a little more.
  kilometres_on_land: 50
  kilometres_at_sea: 400

  # The outlines, by Natural Earth's codes, of the countries that have none of their own.
  drawn_as:
    BES: NLD
    BVT: NOR
    CCK: IOA
    CXR: IOA
    GLP: FRA
    GUF: FRA
    MTQ: FRA
    MYT: FRA
    REU: FRA
    SJM: NOR
    TKL: NZL

  # Besides its dependencies, a country's samples may come from what it once included, or claims.
  # This takes no side: it only keeps a point from being doubted.
  also:
    ARG: [ATA, FLK, SGS]
    ATF: [ATA]
    AUS: [ATA]
    CHL: [ATA]
    CHN: [TWN, PGA, SCR]
    EGY: [BRT]
    ETH: [ERI]
    FRA: [ATA]
    GBR: [ATA, HKG]
    IDN: [TLS]
    MAR: [SAH]
    MUS: [IOT]
    NOR: [ATA]
    NZL: [ATA]
    PAK: [BGD]
    PSE: [ISR]
    SDN: [SDS, BRT]
    SRB: [KOS, MNE]
    TWN: [PGA, SCR]
    VNM: [PGA]
    ZAF: [NAM]

  # Areas that several countries claim, or that the outlines miss.
  areas:
    Abyei: {countries: [SDN, SSD], south: 9.2, north: 10.3, west: 27.7, east: 29.1}
    Arunachal Pradesh: {countries: [CHN, IND], south: 26.6, north: 29.5, west: 91.5, east: 97.5}
    Crimea: {countries: [RUS, UKR], south: 44.3, north: 46.3, west: 32.4, east: 36.7}
    Essequibo: {countries: [GUY, VEN], south: 1.1, north: 8.6, west: -61.4, east: -58.1}
    Halaib: {countries: [EGY, SDN], south: 21.9, north: 23.2, west: 34.0, east: 36.9}
    Karabakh: {countries: [ARM, AZE], south: 38.9, north: 40.5, west: 45.6, east: 47.4}
    Kashmir: {countries: [CHN, IND, PAK], south: 32.2, north: 37.1, west: 72.5, east: 80.4}
    Mayotte: {countries: [COM, FRA, MYT], south: -13.1, north: -12.5, west: 44.9, east: 45.4}
    Southern Kurils: {countries: [JPN, RUS], south: 43.3, north: 45.6, west: 145.3, east: 149.0}
    Southern Ocean: {countries: [ATA], south: -90, north: -60, west: -180, east: 180}
    Western Sahara: {countries: [ESH, MAR], south: 20.7, north: 27.7, west: -17.2, east: -8.6}

dates:
  # How many years ahead a date may lie.
  years_ahead:
    dwc:eventDate: 0
    dwc:dateIdentified: 0
    dwc:georeferencedDate: 0
    dwc:measurementDeterminedDate: 0
    germplasm:acquisitionDate: 0
    schema:dateCreated: 0
    schema:dateModified: 0
    # Forthcoming issues, and the ends of embargoes.
    schema:datePublished: 5
    dcterms:issued: 5
    # Planned studies, and long-term experiments.
    schema:startDate: 10
    schema:endDate: 50

  # Past dates that are given as a year, a month and a day. The URNs are those of GEOME's own network.
  in_parts:
    - [dwc:year, dwc:month, dwc:day]
    - - <urn:geome:attribute:urn:yearCollected>
      - <urn:geome:attribute:urn:monthCollected>
      - <urn:geome:attribute:urn:dayCollected>
    - - <urn:geome:attribute:urn:yearIdentified>
      - <urn:geome:attribute:urn:monthIdentified>
      - <urn:geome:attribute:urn:dayIdentified>

  collected: [dwc:eventDate]
  acquired: [germplasm:acquisitionDate]

numbers:
  # These are doubted under any property.
  stand_ins: ["-9999", "-9999.9", "-9999.99", "-99999", "-999999"]

  measures:
    - properties:
        - schema:elevation
        - dwc:minimumElevationInMeters
        - dwc:maximumElevationInMeters
        - <http://www.w3.org/2003/01/geo/wgs84_pos#alt>
        # GEOME's own network defines its elevations by these two.
        - dwc:minimumDistanceAboveSurfaceInMeters
        - dwc:maximumDistanceAboveSurfaceInMeters
      stand_ins: [-999, -999.9, 9999, 99999, -32768]
      # The shore of the Dead Sea, the deepest trench and Everest.
      lowest: -450
      lowest_at_sea: -11000
      highest: 8850
      too_low: is lower than any land on earth
      too_high: is higher than any mountain on earth

    # Some count depths downwards, so the sign is not doubted.
    - properties: [dwc:minimumDepthInMeters, dwc:maximumDepthInMeters]
      stand_ins: [-999, -999.9, 9999, 99999, -32768]
      lowest: -11000
      highest: 11000
      too_low: is deeper than any sea
      too_high: is deeper than any sea
