-- Whether the public has ever had the record. Of any other, not even its removal is told.
ALTER TABLE records ADD COLUMN was_public INTEGER NOT NULL DEFAULT 0;

-- Who the public is told made the submission: never the system user.
ALTER TABLE submissions ADD COLUMN agent TEXT NOT NULL DEFAULT '';
-- Whether the names and hashes of its files are published.
ALTER TABLE submissions ADD COLUMN shows_files INTEGER NOT NULL DEFAULT 1;
-- Its source was private at the time, so what it replaced may never have been meant for the public.
ALTER TABLE submissions ADD COLUMN in_private INTEGER NOT NULL DEFAULT 0;
-- It belongs to a source that was removed, and is for no later provider of that name.
ALTER TABLE submissions ADD COLUMN set_aside INTEGER NOT NULL DEFAULT 0;

-- Whether a record that is now rejected stays as it was last accepted.
ALTER TABLE sources ADD COLUMN keep_last_good INTEGER NOT NULL DEFAULT 0;

-- The known fields of a version as they were read, before any was normalised or dropped. Compressed JSON.
CREATE TABLE readings (
    version INTEGER PRIMARY KEY,
    fields  BLOB NOT NULL
);
CREATE TRIGGER version_forgotten AFTER DELETE ON versions
BEGIN
    DELETE FROM readings WHERE version = OLD.id;
END;

-- Where each record stood in the provider's files when it was last handed in: the line, a tab, and the table.
CREATE TABLE places (
    record INTEGER PRIMARY KEY,
    place  TEXT NOT NULL
);

-- How many of a source's records have no reading, as version 1 kept none.
ALTER TABLE sources ADD COLUMN awaiting_submission INTEGER NOT NULL DEFAULT 0;
UPDATE sources SET awaiting_submission = records;

-- For each published graph: the triples with each property, the members of each class and their properties, and the
-- uses of its records' keywords, countries, languages and years.
CREATE TABLE tallies (
    graph TEXT NOT NULL,
    kind  TEXT NOT NULL,
    term  TEXT NOT NULL,
    uses  INTEGER NOT NULL,
    PRIMARY KEY (kind, graph, term)
) WITHOUT ROWID;
CREATE INDEX tallies_by_uses ON tallies (graph, kind, uses DESC, term);

-- Finds all that is within a taxon.
CREATE INDEX statements_within ON statements (substr(triple, instr(triple, ' <https://w3id.org/stook/terms/within> ')))
WHERE instr(triple, ' <https://w3id.org/stook/terms/within> ') > 0;

-- What a steward tells of a source in the catalogue. The keywords stand one to a line.
ALTER TABLE sources ADD COLUMN contact TEXT;
ALTER TABLE sources ADD COLUMN keywords TEXT;
ALTER TABLE sources ADD COLUMN homepage TEXT;

-- The links between records of the same material, by the mark that they share.
CREATE TABLE material_links (
    mark   TEXT NOT NULL,
    source TEXT NOT NULL,
    triple TEXT NOT NULL,
    PRIMARY KEY (mark, source, triple)
) WITHOUT ROWID;

-- The loaded list of taxa: its accepted taxa, every name of each in the form in which names are compared, and their
-- common names. A status is 0 for an accepted name, 1 for a doubtful one and 2 for a synonym.
CREATE TABLE listed_taxa (
    id     TEXT PRIMARY KEY,
    name   TEXT NOT NULL,
    rank   TEXT NOT NULL,
    parent TEXT NOT NULL
) WITHOUT ROWID;
CREATE TABLE listed_names (
    key    TEXT NOT NULL,
    status INTEGER NOT NULL,
    taxon  TEXT NOT NULL,
    PRIMARY KEY (key, status, taxon)
) WITHOUT ROWID;
CREATE TABLE listed_common_names (
    taxon    TEXT NOT NULL,
    name     TEXT NOT NULL,
    language TEXT NOT NULL,
    PRIMARY KEY (taxon, name, language)
) WITHOUT ROWID;

-- How many public records say the same of a taxon that they use, such as its kingdom. A claim is JSON.
CREATE TABLE taxon_claims (
    taxon TEXT NOT NULL,
    claim TEXT NOT NULL,
    uses  INTEGER NOT NULL,
    PRIMARY KEY (taxon, claim)
) WITHOUT ROWID;

-- The removals that can still be undone. The entry, the feed and the providers' account numbers are JSON.
CREATE TABLE removals (
    source     TEXT PRIMARY KEY,
    submission INTEGER NOT NULL,
    expires    TEXT NOT NULL,
    entry      TEXT NOT NULL,
    feed       TEXT,
    providers  TEXT NOT NULL
);

DROP TRIGGER expedition_removed;
CREATE TABLE removed_expeditions AS SELECT * FROM expeditions WHERE 0;

CREATE TABLE datasets (
    ark     INTEGER PRIMARY KEY,
    -- The first of the datasets that one upload made, one for each of its expeditions.
    upload  INTEGER NOT NULL,
    -- What Stook did not read in the files: a JSON list of columns and sheets.
    ignored TEXT NOT NULL
);

-- The expeditions whose rows a dataset's files hold. Each of them can keep the files from outsiders.
CREATE TABLE dataset_expeditions (
    ark        INTEGER NOT NULL,
    expedition INTEGER NOT NULL,
    withheld   INTEGER NOT NULL,
    PRIMARY KEY (ark, expedition)
) WITHOUT ROWID;

-- For queries that must go from parents to children, as a view cannot be told which index to use.
CREATE VIEW child_entries AS SELECT * FROM entries INDEXED BY entries_by_parent;

CREATE VIEW private_projects AS SELECT id FROM projects WHERE NOT public;

-- Version 1 noted when a source turned public, by the action "show", and not when it had turned private.
-- So all that came before the last such note counts as private.
CREATE TEMP TABLE private_until AS
SELECT source, max(id) AS submission FROM submissions WHERE action = 'show' GROUP BY source;

UPDATE records SET was_public = 1
WHERE source NOT IN (SELECT name FROM sources WHERE private)
  AND submission >= ifnull((SELECT submission FROM private_until p WHERE p.source = records.source), 0);

UPDATE submissions SET shows_files = 0, in_private = 1
WHERE source IN (SELECT name FROM sources WHERE private)
   OR id < (SELECT submission FROM private_until p WHERE p.source = submissions.source);

DROP TABLE private_until;

-- Version 1 kept the records of a removed source, as what its removal had replaced.
DELETE FROM versions WHERE id IN (
    SELECT previous FROM versions WHERE submission IN (SELECT id FROM submissions WHERE action = 'remove')
);
UPDATE submissions SET set_aside = 1 WHERE action = 'remove';

-- The rest of the upgrade needs Python, and publishes.
INSERT INTO settings SELECT 'upgrade_pending', 'yes' FROM settings WHERE name = 'generation';
