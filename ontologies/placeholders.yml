# Words that stand where there are no data. They are compared in lower case.

# A sheet with one of these words in its name is a template's example.
example_sheets:
  [example, examples, exemple, exemples, ejemplo, ejemplos, exemplo, exemplos, esempio, esempi, beispiel, beispiele,
   beispieldaten, voorbeeld, voorbeelden, przykład, przyklad, пример, demo, dummy]

# Codes of countries that, in free text, also mean: not available, non communiqué, no information, non précisé,
# non renseigné, sin datos, sans objet.
no_country: [na, nc, ni, np, nr, sd, so]

# What databases put for a name or a parent that they do not have, besides NA and NULL.
no_name: [unknown, unk, unspecified, undetermined, not available, n.a., n.d., inconnu, desconocido, unbekannt, "?", _]
