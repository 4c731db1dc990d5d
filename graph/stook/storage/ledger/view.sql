-- The ledger as one audience may see it. A temporary view hides the table of its name, so the SQL that reads the
-- ledger reads these instead, and what is private does not exist for it. Every table needs its view here.
-- A plus before a column keeps SQLite from choosing an index for the sake of these conditions.

-- What the audience sees beyond what is public. Both are empty for outsiders.
CREATE TEMP TABLE own_sources (name TEXT PRIMARY KEY) WITHOUT ROWID;
CREATE TEMP TABLE own_projects (id INTEGER PRIMARY KEY);

CREATE TEMP VIEW hidden_sources AS SELECT name FROM main.sources WHERE private AND name NOT IN own_sources;

CREATE TEMP VIEW sources AS SELECT * FROM main.sources WHERE NOT private OR name IN own_sources;
CREATE TEMP VIEW feeds AS SELECT * FROM main.feeds WHERE +source NOT IN hidden_sources;

CREATE TEMP VIEW profiles AS SELECT * FROM main.profiles
WHERE +version IN (SELECT profile_version FROM temp.sources)
   OR +version IN (SELECT profile_version FROM main.submissions WHERE source IN own_sources AND NOT set_aside);

-- The name of a removed source may have been given to someone else, so it is no one's own.
-- A record's memo holds its findings, and is for the writer alone.
CREATE TEMP VIEW records AS SELECT id, source, key, hash, version, submission, was_public FROM main.records r
WHERE (was_public AND NOT EXISTS (SELECT 1 FROM main.sources s WHERE s.name = r.source AND s.private))
   OR (+source IN own_sources AND +source NOT IN (SELECT source FROM main.removals));

-- Outsiders have only the present version of a record.
CREATE TEMP VIEW versions AS SELECT * FROM main.versions v
WHERE EXISTS (
    SELECT 1 FROM temp.records r WHERE r.id = v.record AND (
        r.version = v.id OR (+r.source IN own_sources AND +r.source NOT IN (SELECT source FROM main.removals))
    )
);

-- Outsiders have the times of published submissions, which are the records' datestamps, and no history.
CREATE TEMP VIEW submissions AS
SELECT id, source, status, at, profile, profile_version, action, agent AS who, agent, shows_files, set_aside,
       in_private AND is_own AS in_private,
       kept AND is_own AS kept,
       iif(is_own, counts, '{}') AS counts, iif(is_own, files, '[]') AS files,
       iif(is_own, completeness, '{}') AS completeness, iif(is_own, levels, '{}') AS levels
FROM (SELECT *, +source IN own_sources AND NOT set_aside AS is_own FROM main.submissions) s
WHERE is_own OR (
    status = 'published' AND +source NOT IN hidden_sources
    AND EXISTS (SELECT 1 FROM temp.records r WHERE r.source = s.source)
);

CREATE TEMP VIEW findings AS SELECT rowid AS rowid, * FROM main.findings f
WHERE EXISTS (SELECT 1 FROM temp.submissions s WHERE s.id = f.submission AND s.kept);

CREATE TEMP VIEW marks AS SELECT * FROM main.marks m WHERE EXISTS (SELECT 1 FROM temp.records WHERE id = m.record);
CREATE TEMP VIEW duplicates AS SELECT * FROM main.duplicates d
WHERE EXISTS (SELECT 1 FROM temp.records WHERE id = d.record);

-- These hold only what is published, or what is the hub's own.
CREATE TEMP VIEW statements AS SELECT * FROM main.statements;
CREATE TEMP VIEW tallies AS SELECT * FROM main.tallies;
CREATE TEMP VIEW material_links AS SELECT * FROM main.material_links;
CREATE TEMP VIEW settings AS SELECT * FROM main.settings;
CREATE TEMP VIEW lookups AS SELECT * FROM main.lookups;
CREATE TEMP VIEW listed_taxa AS SELECT * FROM main.listed_taxa;
CREATE TEMP VIEW listed_names AS SELECT * FROM main.listed_names;
CREATE TEMP VIEW listed_common_names AS SELECT * FROM main.listed_common_names;
CREATE TEMP VIEW taxon_claims AS SELECT * FROM main.taxon_claims;
CREATE TEMP VIEW external_graphs AS SELECT * FROM main.external_graphs;

-- The changes that wait for an external store may be the removal of what has turned private.
CREATE TEMP VIEW outbox AS SELECT id FROM main.outbox;
-- Readings hold the values that were dropped, and places the names of files.
CREATE TEMP VIEW readings AS SELECT * FROM main.readings WHERE 0;
CREATE TEMP VIEW places AS SELECT * FROM main.places WHERE 0;
CREATE TEMP VIEW removals AS SELECT * FROM main.removals WHERE 0;
CREATE TEMP VIEW removed_expeditions AS SELECT * FROM main.removed_expeditions WHERE 0;

CREATE TEMP VIEW projects AS SELECT * FROM main.projects WHERE public OR id IN own_projects;
-- GEOME's clients expect to be told that a project's number is forbidden, so the numbers alone are known.
CREATE TEMP VIEW private_projects AS SELECT id FROM main.private_projects;
CREATE TEMP VIEW expeditions AS SELECT * FROM main.expeditions WHERE +source NOT IN hidden_sources;
CREATE TEMP VIEW arks AS SELECT * FROM main.arks WHERE +expedition IN (SELECT id FROM temp.expeditions);

-- A dataset's files are there only if each expedition with rows in them is, and none withholds them from the audience.
CREATE TEMP VIEW datasets AS SELECT * FROM main.datasets d
WHERE NOT EXISTS (
    SELECT 1 FROM main.dataset_expeditions e WHERE e.ark = d.ark AND NOT EXISTS (
        SELECT 1 FROM temp.expeditions x WHERE x.id = e.expedition AND (NOT e.withheld OR x.source IN own_sources)
    )
);
CREATE TEMP VIEW dataset_expeditions AS SELECT * FROM main.dataset_expeditions e
WHERE EXISTS (SELECT 1 FROM temp.datasets WHERE ark = e.ark);
CREATE TEMP VIEW ark_files AS SELECT rowid AS rowid, * FROM main.ark_files f
WHERE EXISTS (SELECT 1 FROM temp.datasets WHERE ark = f.ark);

CREATE TEMP VIEW hidden_expeditions AS SELECT id FROM main.expeditions WHERE source IN hidden_sources;
CREATE TEMP VIEW entries AS SELECT * FROM main.entries WHERE +expedition NOT IN hidden_expeditions;
CREATE TEMP VIEW child_entries AS SELECT * FROM main.child_entries WHERE +expedition NOT IN hidden_expeditions;
CREATE TEMP VIEW cells AS SELECT * FROM main.cells c
WHERE EXISTS (SELECT 1 FROM main.records r WHERE r.id = c.record AND (
    NOT (SELECT private FROM main.sources WHERE name = r.source) OR +r.source IN own_sources
));
CREATE TEMP VIEW words AS SELECT * FROM main.words w
WHERE EXISTS (SELECT 1 FROM main.records r WHERE r.id = w.record AND (
    NOT (SELECT private FROM main.sources WHERE name = r.source) OR +r.source IN own_sources
));
