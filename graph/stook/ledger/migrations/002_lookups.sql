-- Code lists too long or too changeable for a shapes file, such as FAO's institutes.
CREATE TABLE lookups (
    list        TEXT NOT NULL,
    code        TEXT NOT NULL,
    replacement TEXT NOT NULL,
    PRIMARY KEY (list, code)
) WITHOUT ROWID;

-- The value of the field that names the source, for profiles that have one: a national inventory's code.
ALTER TABLE sources ADD COLUMN scope TEXT;
