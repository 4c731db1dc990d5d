CREATE TABLE settings (
    name  TEXT PRIMARY KEY,
    value TEXT NOT NULL
);

-- Each profile as it was when used, so that the hub needs no folder outside its own.
CREATE TABLE profiles (
    version TEXT PRIMARY KEY,
    files   TEXT NOT NULL
);

CREATE TABLE sources (
    name            TEXT PRIMARY KEY,
    profile         TEXT NOT NULL,
    profile_version TEXT NOT NULL REFERENCES profiles,
    title           TEXT,
    description     TEXT,
    provider        TEXT,
    licence         TEXT,
    records         INTEGER NOT NULL DEFAULT 0,
    triples         INTEGER NOT NULL DEFAULT 0,
    created         TEXT NOT NULL,
    modified        TEXT NOT NULL,
    -- The value of the field that names the source, for profiles that have one: a national inventory's code.
    scope           TEXT,
    -- For each recommended property, how many of the source's records lack it. JSON.
    lacking         TEXT NOT NULL DEFAULT '{}',
    -- A private source is held in the ledger alone: no generation has any of it.
    private         INTEGER NOT NULL DEFAULT 0
);

CREATE TABLE submissions (
    id              INTEGER PRIMARY KEY AUTOINCREMENT,
    source          TEXT NOT NULL,
    status          TEXT NOT NULL,
    at              TEXT NOT NULL,
    profile         TEXT NOT NULL,
    profile_version TEXT NOT NULL,
    counts          TEXT NOT NULL,
    action          TEXT NOT NULL DEFAULT 'ingest',
    who             TEXT NOT NULL DEFAULT '',
    -- JSON: each file's name and SHA-256.
    files           TEXT NOT NULL DEFAULT '[]',
    -- JSON: the share of accepted records that have each recommended property.
    completeness    TEXT NOT NULL DEFAULT '{}',
    -- JSON: the number of findings at each level.
    levels          TEXT NOT NULL DEFAULT '{}',
    -- A submission past the bound of history keeps its row, for the datestamps of its records, and nothing else.
    kept            INTEGER NOT NULL DEFAULT 1
);
CREATE INDEX submissions_by_source ON submissions (source, id);

-- Compressed JSON, a thousand findings to a row.
CREATE TABLE findings (
    submission INTEGER NOT NULL REFERENCES submissions,
    chunk      BLOB NOT NULL
);
CREATE INDEX findings_by_submission ON findings (submission);

-- A removed record keeps its row, with no hash, so that its address can answer "gone".
CREATE TABLE records (
    id         INTEGER PRIMARY KEY,
    source     TEXT NOT NULL,
    key        TEXT NOT NULL,
    hash       BLOB,
    version    INTEGER,
    submission INTEGER,
    -- For a record that had no findings: a hash of all that its verdict depended on, and the values that rules compare.
    fingerprint BLOB,
    memo       BLOB,
    UNIQUE (source, key)
);

-- One row for each change to a record. A removal has no document.
CREATE TABLE versions (
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    record     INTEGER NOT NULL,
    submission INTEGER NOT NULL,
    previous   INTEGER,
    hash       BLOB,
    document   BLOB
);
CREATE INDEX versions_by_submission ON versions (submission);

-- What rules that span sources find a live record by.
CREATE TABLE marks (
    mark   TEXT NOT NULL,
    record INTEGER NOT NULL,
    PRIMARY KEY (mark, record)
) WITHOUT ROWID;

-- Published triples that belong to no single record: shared things, the catalogue, vocabularies.
CREATE TABLE statements (
    triple TEXT NOT NULL,
    graph  TEXT NOT NULL,
    owner  TEXT NOT NULL,
    uses   INTEGER NOT NULL,
    PRIMARY KEY (triple, graph, owner)
) WITHOUT ROWID;
CREATE INDEX statements_by_owner ON statements (owner);

-- Code lists too long or too changeable for a shapes file, such as FAO's institutes.
CREATE TABLE lookups (
    list        TEXT NOT NULL,
    code        TEXT NOT NULL,
    replacement TEXT NOT NULL,
    PRIMARY KEY (list, code)
) WITHOUT ROWID;

-- The records that describe one work in several sources. The representative has a row too.
CREATE TABLE duplicates (
    record         INTEGER PRIMARY KEY,
    representative INTEGER NOT NULL
);
CREATE INDEX duplicates_by_representative ON duplicates (representative);

-- Where a source is harvested from. The position moves in the transaction that publishes a harvest.
CREATE TABLE feeds (
    source       TEXT PRIMARY KEY,
    kind         TEXT NOT NULL,
    url          TEXT NOT NULL,
    options      TEXT NOT NULL,
    position     TEXT NOT NULL,
    every        INTEGER,
    last_attempt TEXT,
    last_success TEXT,
    failure      TEXT
);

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

-- Saving a source by REPLACE does not fire this, as long as recursive triggers are off.
CREATE TRIGGER expedition_removed AFTER DELETE ON sources
BEGIN
    DELETE FROM ark_files WHERE ark IN (
        SELECT a.id FROM arks a JOIN expeditions e ON e.id = a.expedition WHERE e.source = OLD.name
    );
    DELETE FROM expeditions WHERE source = OLD.name;
END;

-- What an external store has yet to be told, in order. The action is remove, add, or reload for everything.
CREATE TABLE outbox (
    id     INTEGER PRIMARY KEY AUTOINCREMENT,
    action TEXT NOT NULL,
    graph  TEXT NOT NULL,
    chunk  BLOB
);

-- The graphs that the hub has written to an external store.
CREATE TABLE external_graphs (name TEXT PRIMARY KEY) WITHOUT ROWID;
