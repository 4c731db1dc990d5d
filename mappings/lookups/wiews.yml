# FAO's list of institutes, in the layouts that its exports have had.
title: FAO WIEWS institutes
pattern: "^[A-Z]{3}[0-9]{3,4}$"
columns:
  code: [INSTCODE, WIEWS instcode, Institute code]
  name: [FULL_NAME, Name of organization]
  replacement: [V_INSTCODE, Valid instcode]
# Each entry is published as this class, at {base}{path}/{code}.
class: schema:Organization
path: institutes
