-- For a record that had no findings: a hash of all that its verdict depended on, and the values that rules compare.
ALTER TABLE records ADD COLUMN fingerprint BLOB;
ALTER TABLE records ADD COLUMN memo BLOB;

-- What an external store has yet to be told, in order. The action is remove, add, or reload for everything.
CREATE TABLE outbox (
    id     INTEGER PRIMARY KEY AUTOINCREMENT,
    action TEXT NOT NULL,
    graph  TEXT NOT NULL,
    chunk  BLOB
);

-- The graphs that the hub has written to an external store.
CREATE TABLE external_graphs (name TEXT PRIMARY KEY) WITHOUT ROWID;
