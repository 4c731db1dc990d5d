-- For each recommended property, how many of the source's records lack it. JSON.
ALTER TABLE sources ADD COLUMN lacking TEXT NOT NULL DEFAULT '{}';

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
