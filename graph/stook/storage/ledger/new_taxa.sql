-- A list of taxa as it is read, before it replaces the one in the ledger. It is thrown away afterwards.
PRAGMA new.journal_mode = MEMORY;
PRAGMA new.synchronous = OFF;

CREATE TABLE new.names (id TEXT, name TEXT, rank TEXT, file TEXT, line INTEGER);
-- A usage has its name, or else refers to one. A synonym's parent is its accepted taxon.
CREATE TABLE new.usages (
    id TEXT, parent TEXT, status INTEGER, name TEXT, rank TEXT, name_id TEXT, file TEXT, line INTEGER
);
CREATE TABLE new.common_names (taxon TEXT, name TEXT, language TEXT);
CREATE TABLE new.refused (usage INTEGER PRIMARY KEY, cause TEXT);
CREATE TABLE new.keys (key TEXT, status INTEGER, taxon TEXT, PRIMARY KEY (key, status, taxon)) WITHOUT ROWID;

CREATE VIEW new.named_usages AS
SELECT u.rowid AS usage, u.id, u.parent, u.status, u.file, u.line, u.name_id,
       iif(u.name_id = '', u.name, n.name) AS name, iif(u.rank = '', ifnull(n.rank, ''), u.rank) AS rank
FROM usages u LEFT JOIN names n ON u.name_id <> '' AND n.id = u.name_id;
