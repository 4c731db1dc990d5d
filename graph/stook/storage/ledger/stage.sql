-- A submission while it is judged. The file is thrown away afterwards, so its journal need not be on disk.
PRAGMA stage.journal_mode = MEMORY;
PRAGMA stage.synchronous = OFF;
-- In KiB, and enough for the indexes of some hundred thousand records.
PRAGMA stage.cache_size = -64000;

CREATE TABLE stage.documents (
    key      TEXT NOT NULL UNIQUE,
    place    TEXT NOT NULL,
    hash     BLOB,
    fingerprint BLOB,
    memo     BLOB,
    document BLOB,
    reading  BLOB
);

CREATE TABLE stage.claims (
    mark  TEXT PRIMARY KEY,
    key   TEXT NOT NULL
) WITHOUT ROWID;

-- Keys that the submission says are gone, or whose record it rejects.
CREATE TABLE stage.withdrawn (key TEXT PRIMARY KEY) WITHOUT ROWID;

-- Keys whose record is rejected, and stays as the source holds it.
CREATE TABLE stage.spared (key TEXT PRIMARY KEY) WITHOUT ROWID;

-- The source's records by the fingerprint of what was read for each.
CREATE TABLE stage.known (
    fingerprint BLOB PRIMARY KEY,
    key         TEXT NOT NULL,
    hash        BLOB NOT NULL,
    memo        BLOB NOT NULL
) WITHOUT ROWID;
