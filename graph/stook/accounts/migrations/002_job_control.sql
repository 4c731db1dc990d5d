-- Someone has asked for the job to be cancelled. The runner ends it.
ALTER TABLE jobs ADD COLUMN is_cancelled INTEGER NOT NULL DEFAULT 0;

-- The ledger's latest submission when the running job began. Whatever the job has published comes after it.
ALTER TABLE jobs ADD COLUMN began_after INTEGER;

-- JSON: the source and number of each submission of a job that published and then ended without a report.
ALTER TABLE jobs ADD COLUMN published TEXT NOT NULL DEFAULT '[]';

-- What the job's files and its report take on disk.
ALTER TABLE jobs ADD COLUMN bytes INTEGER NOT NULL DEFAULT 0;
CREATE INDEX anonymous_checks ON jobs (who, created, bytes) WHERE who ISNULL;
