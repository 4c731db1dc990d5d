-- A private source is held in the ledger alone: no generation has any of it.
ALTER TABLE sources ADD COLUMN private INTEGER NOT NULL DEFAULT 0;

CREATE TABLE projects (
    id            INTEGER PRIMARY KEY AUTOINCREMENT,
    code          TEXT NOT NULL UNIQUE COLLATE NOCASE,
    title         TEXT NOT NULL,
    description   TEXT NOT NULL,
    public        INTEGER NOT NULL,
    -- JSON as it was given; empty where the network's is used as it is.
    configuration TEXT NOT NULL,
    created       TEXT NOT NULL,
    modified      TEXT NOT NULL
);

-- Each expedition is a source.
CREATE TABLE expeditions (
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    project    INTEGER NOT NULL,
    code       TEXT NOT NULL,
    source     TEXT NOT NULL UNIQUE,
    title      TEXT NOT NULL,
    visibility TEXT NOT NULL,
    metadata   TEXT NOT NULL,
    owner      TEXT NOT NULL,
    created    TEXT NOT NULL,
    modified   TEXT NOT NULL
);

-- A row outlives its expedition, so that no ARK is minted twice.
CREATE TABLE arks (
    id          INTEGER PRIMARY KEY,
    name        TEXT NOT NULL UNIQUE,
    kind        TEXT NOT NULL,
    expedition  INTEGER NOT NULL,
    entity      TEXT NOT NULL,
    who         TEXT NOT NULL,
    created     TEXT NOT NULL,
    web_address TEXT NOT NULL,
    doi         TEXT NOT NULL
);
CREATE INDEX arks_by_expedition ON arks (expedition);

-- A dataset's files as they were uploaded, in compressed pieces.
CREATE TABLE ark_files (
    ark   INTEGER NOT NULL,
    name  TEXT NOT NULL,
    piece BLOB NOT NULL
);
CREATE INDEX ark_files_by_ark ON ark_files (ark, name);

-- The next three are derived from the expeditions' records, for the query language and the rules.
CREATE TABLE entries (
    record     INTEGER PRIMARY KEY,
    expedition INTEGER NOT NULL,
    entity     TEXT NOT NULL,
    local      TEXT NOT NULL,
    parent     TEXT,
    UNIQUE (entity, local, expedition)
);
CREATE INDEX entries_by_parent ON entries (expedition, entity, parent);

CREATE TABLE cells (
    record INTEGER NOT NULL,
    name   TEXT NOT NULL,
    text   TEXT NOT NULL,
    -- A number or an ISO date, where the text is of its column's type.
    typed,
    PRIMARY KEY (record, name)
) WITHOUT ROWID;
CREATE INDEX cells_by_text ON cells (name, text);
CREATE INDEX cells_by_type ON cells (name, typed) WHERE typed NOTNULL;

CREATE TABLE words (
    word   TEXT NOT NULL,
    record INTEGER NOT NULL,
    PRIMARY KEY (word, record)
) WITHOUT ROWID;

CREATE TRIGGER expedition_removed AFTER DELETE ON sources
BEGIN
    DELETE FROM ark_files WHERE ark IN (
        SELECT a.id FROM arks a JOIN expeditions e ON e.id = a.expedition WHERE e.source = OLD.name
    );
    DELETE FROM expeditions WHERE source = OLD.name;
END;
