-- Who belongs to which of the ledger's projects. Each project has at most one administrator.
CREATE TABLE members (
    account  INTEGER NOT NULL REFERENCES accounts ON DELETE CASCADE,
    project  INTEGER NOT NULL,
    is_admin INTEGER NOT NULL,
    PRIMARY KEY (account, project)
);
CREATE UNIQUE INDEX one_administrator ON members (project) WHERE is_admin;

-- What EZID was last told of each ARK, and when to try again after a failure.
CREATE TABLE registrations (
    ark      TEXT PRIMARY KEY,
    sent     TEXT NOT NULL,
    failures INTEGER NOT NULL,
    next_try REAL NOT NULL
);
