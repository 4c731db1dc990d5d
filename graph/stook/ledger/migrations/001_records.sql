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
    modified        TEXT NOT NULL
);

CREATE TABLE submissions (
    id              INTEGER PRIMARY KEY AUTOINCREMENT,
    source          TEXT NOT NULL,
    status          TEXT NOT NULL,
    at              TEXT NOT NULL,
    profile         TEXT NOT NULL,
    profile_version TEXT NOT NULL,
    counts          TEXT NOT NULL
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
