-- Times are seconds since 1970. No password, secret or token is stored, only its hash.

CREATE TABLE accounts (
    id            INTEGER PRIMARY KEY AUTOINCREMENT,
    name          TEXT NOT NULL UNIQUE COLLATE NOCASE,
    password_hash TEXT NOT NULL,
    is_admin      INTEGER NOT NULL,
    first_name    TEXT NOT NULL,
    last_name     TEXT NOT NULL,
    email         TEXT NOT NULL,
    institution   TEXT NOT NULL
);

-- Who provides which source.
CREATE TABLE grants (
    account INTEGER NOT NULL REFERENCES accounts ON DELETE CASCADE,
    source  TEXT NOT NULL,
    PRIMARY KEY (account, source)
);

CREATE TABLE clients (
    id            TEXT PRIMARY KEY,
    name          TEXT NOT NULL,
    secret_hash   TEXT,
    redirect_uris TEXT NOT NULL
);

-- Sessions, API tokens, and OAuth2's codes, access tokens and refresh tokens.
CREATE TABLE tokens (
    id      INTEGER PRIMARY KEY AUTOINCREMENT,
    hash    TEXT NOT NULL UNIQUE,
    kind    TEXT NOT NULL,
    account INTEGER NOT NULL REFERENCES accounts ON DELETE CASCADE,
    client  TEXT REFERENCES clients ON DELETE CASCADE,
    label   TEXT NOT NULL,
    created REAL NOT NULL,
    expires REAL,
    -- OAuth2 tokens that came of one grant are revoked together.
    family  TEXT,
    details TEXT NOT NULL
);

CREATE TABLE attempts (
    what TEXT NOT NULL,
    at   REAL NOT NULL
);
CREATE INDEX attempts_by_what ON attempts (what, at);

CREATE TABLE requests (
    id      INTEGER PRIMARY KEY AUTOINCREMENT,
    account INTEGER NOT NULL REFERENCES accounts ON DELETE CASCADE,
    source  TEXT NOT NULL,
    profile TEXT NOT NULL,
    url     TEXT NOT NULL,
    title   TEXT NOT NULL,
    provider TEXT NOT NULL,
    state   TEXT NOT NULL,
    comment TEXT NOT NULL
);

CREATE TABLE jobs (
    id        TEXT NOT NULL UNIQUE,
    kind      TEXT NOT NULL,
    source    TEXT,
    who       TEXT,
    arguments TEXT NOT NULL,
    created   REAL NOT NULL,
    state     TEXT NOT NULL DEFAULT 'queued',
    starts    INTEGER NOT NULL DEFAULT 0,
    step      TEXT NOT NULL DEFAULT '',
    done      INTEGER NOT NULL DEFAULT 0,
    total     INTEGER,
    failure   TEXT
);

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
