-- What one write transaction alters in the published graph.

-- The records whose version changes, or that come into view or go out of it with their source.
CREATE TEMP TABLE IF NOT EXISTS swaps (
    record    INTEGER PRIMARY KEY,
    old       INTEGER,
    new       INTEGER,
    was_shown INTEGER NOT NULL,
    is_shown  INTEGER NOT NULL
);

-- The statements that were touched, and whether the graph held each before.
CREATE TEMP TABLE IF NOT EXISTS touched (
    triple TEXT NOT NULL,
    graph  TEXT NOT NULL,
    held   INTEGER NOT NULL,
    PRIMARY KEY (triple, graph)
) WITHOUT ROWID;

CREATE TEMP TRIGGER IF NOT EXISTS statement_added BEFORE INSERT ON main.statements
WHEN NOT EXISTS (SELECT 1 FROM touched WHERE triple = NEW.triple AND graph = NEW.graph)
BEGIN
    INSERT INTO touched VALUES (
        NEW.triple, NEW.graph, EXISTS (SELECT 1 FROM statements WHERE triple = NEW.triple AND graph = NEW.graph)
    );
END;

CREATE TEMP TRIGGER IF NOT EXISTS statement_removed BEFORE DELETE ON main.statements
WHEN NOT EXISTS (SELECT 1 FROM touched WHERE triple = OLD.triple AND graph = OLD.graph)
BEGIN
    INSERT INTO touched VALUES (OLD.triple, OLD.graph, 1);
END;

-- The marks that a record gained or lost.
CREATE TEMP TABLE IF NOT EXISTS touched_marks (mark TEXT PRIMARY KEY) WITHOUT ROWID;

-- Records whose search entry is outdated though they were not swapped.
CREATE TEMP TABLE IF NOT EXISTS outdated (record INTEGER PRIMARY KEY);

DELETE FROM outdated;
DELETE FROM touched_marks;
DELETE FROM swaps;
DELETE FROM touched;
