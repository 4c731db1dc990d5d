import sqlite3
from contextlib import closing

import pytest

from stook.storage import migrations

FIRST = """
-- A comment; with a semicolon.
CREATE TABLE seeds (name TEXT); CREATE TABLE notes (text TEXT);
CREATE TRIGGER noted AFTER INSERT ON seeds BEGIN
    INSERT INTO notes VALUES ('added; ' || new.name);
END;
-- The end."""


@pytest.fixture
def database():
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as opened:
        yield opened


def scripts(folder, *texts):
    for number, text in enumerate(texts, 1):
        (folder / f"{number:03}.sql").write_text(text)
    return migrations.in_folder(folder)


def test_each_migration_runs_once(database, tmp_path):
    migrations.apply(database, scripts(tmp_path, FIRST))
    both = scripts(tmp_path, FIRST, "INSERT INTO seeds VALUES ('rye')")
    migrations.apply(database, both)
    migrations.apply(database, both)

    assert migrations.version_of(database) == 2
    assert database.execute("SELECT text FROM notes").fetchall() == [("added; rye",)]


def test_a_migration_that_fails_changes_nothing(database, tmp_path):
    migrations.apply(database, scripts(tmp_path, FIRST))
    with pytest.raises(sqlite3.OperationalError, match="no such table: absent"):
        migrations.apply(database, scripts(tmp_path, FIRST, "DROP TABLE seeds;\nDROP TABLE absent;"))

    assert (migrations.version_of(database), database.in_transaction) == (1, False)
    assert database.execute("SELECT count(*) FROM seeds").fetchone() == (0,)
