ALTER TABLE submissions ADD COLUMN action TEXT NOT NULL DEFAULT 'ingest';
ALTER TABLE submissions ADD COLUMN who TEXT NOT NULL DEFAULT '';
-- JSON: each file's name and SHA-256.
ALTER TABLE submissions ADD COLUMN files TEXT NOT NULL DEFAULT '[]';
-- JSON: the share of accepted records that have each recommended property.
ALTER TABLE submissions ADD COLUMN completeness TEXT NOT NULL DEFAULT '{}';
-- JSON: the number of findings at each level.
ALTER TABLE submissions ADD COLUMN levels TEXT NOT NULL DEFAULT '{}';
-- A submission past the bound of history keeps its row, for the datestamps of its records, and nothing else.
ALTER TABLE submissions ADD COLUMN kept INTEGER NOT NULL DEFAULT 1;
