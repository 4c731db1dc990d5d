"""The truth of a hub, in SQLite: sources, submissions, and every version of every record."""
