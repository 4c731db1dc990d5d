# The names by which `stook profile new` recognises a column. Case, accents, spaces and punctuation do not count, and
# an earlier name wins. A column is only taken for one of these if its values bear that out.

roles:
  name: [name, title, label, displayname, fullname, accessionname, samplename, nom, titre, titel, nombre, titulo, nome]
  description: [description, abstract, summary, beschreibung, descripcion, descrizione]
  url: [url, link, webpage, homepage, website, landingpage]
  scientificName: [scientificname, latinname, botanicalname, taxonname, binomial, sciname, nomscientifique, nomlatin,
                   nombrecientifico]
  # These may as well hold vernacular names.
  taxon: [taxon, species, speciesname, organism, espece, especie]
  genus: [genus, genusname, gattung]
  epithet: [specificepithet, epithet, species, espece, especie]
  country: [country, countryname, countrycode, pays, pais, paese, land]
  origin: [countryoforigin, origincountry, origcty, origin, paysdorigine]
  latitude: [decimallatitude, declatitude, latitude, lat, latdd, latitudedd, latdeg, latitudedeg, latituden, latitud,
             latitudine, breitengrad]
  longitude: [decimallongitude, declongitude, longitude, lon, long, lng, londd, longdd, longitudedd, londeg,
              longitudedeg, longitudee, longitud, longitudine, langengrad]
  elevation: [elevationm, altitudem, elevm, altm, elevationinmeters, elevation, altitude]
  locality: [locality, localite, localidad, collsite]
  eventDate: [eventdate, collectiondate, datecollected, collectingdate, colldate, collected, collectedon, samplingdate,
              sampledate, observationdate, dateobserved, observedon, date, datetime, datum, fecha]
  datePublished: [datepublished, publicationdate, published, pubdate, publicationyear]
  startDate: [startdate]
  year: [year, yearcollected, annee, jahr]
  month: [month, monthcollected, mois, monat]
  day: [day, daycollected, jour]
  recordedBy: [recordedby, collector, collectors, collectedby, observer, observers]
  institutionCode: [institutioncode, instcode]
  catalogNumber: [catalognumber, cataloguenumber, accessionnumber, accenumb]

# A JSON object of one of these names speaks of the record itself, so that `properties.title` is its name.
wrappers: [attributes, fields, properties]
# One of these speaks of its place: `location.lat` is the record's latitude, but `location.name` is not its name.
places: [coordinates, coords, geo, geolocation, location, place, position, site]

# A column whose name ends in one of these words holds codes, which stay text, and may be the key.
codes: [id, identifier, key, uuid, guid, doi, accession, accenumb, barcode, code, isbn, issn, ref, reference]
# So may these, though they are often numbers in their own right.
numbers: [number, no, nr, num]
# These stay text too.
no_numbers: [version, zip, zipcode, postcode, phone]

# JSON arrays whose order is their meaning.
ordered: [bbox, coordinates, coords, latlng, latlon, lnglat, lonlat, position]

# Where a JSON object that is too large to look at whole may hold its records.
envelopes: [data, features, items, records, results, result.data, rows]

# What most Latin epithets end in, and few English words do.
latin_endings: [a, ae, ans, ens, ers, es, ex, i, is, ix, ons, ops, or, um, us, ys, ale, are, ense, ile, forme, er, on, o]
