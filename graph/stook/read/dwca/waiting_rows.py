"""The rows that are to be joined to records. They wait on disk, since no table of an archive need be in order."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass

from stook.read.dwca.member_rows import MemberRow

_TABLE = "CREATE TABLE waiting (tab INTEGER, key TEXT, file TEXT, line INTEGER, cells TEXT, taken INTEGER DEFAULT 0)"


@dataclass(frozen=True)
class WaitingRows:
    _database: sqlite3.Connection

    def add(self, table: int, row: MemberRow) -> None:
        values = table, row.key, row.file, row.line, json.dumps(row.cells)
        self._database.execute("INSERT INTO waiting VALUES (?, ?, ?, ?, ?, 0)", values)

    def index(self) -> None:
        self._database.execute("CREATE INDEX by_key ON waiting (tab, key)")

    def is_taken(self, table: int, key: str) -> bool:
        query = "SELECT taken FROM waiting WHERE tab = ? AND key = ? LIMIT 1"
        return bool(key) and self._database.execute(query, (table, key)).fetchone() == (1,)

    def take(self, table: int, key: str) -> Iterator[MemberRow]:
        if key:
            self._database.execute("UPDATE waiting SET taken = 1 WHERE tab = ? AND key = ? AND NOT taken", (table, key))
            query = "SELECT file, line, key, cells FROM waiting WHERE tab = ? AND key = ? ORDER BY rowid"
            yield from _rows(self._database.execute(query, (table, key)))

    def left_over(self, table: int) -> Iterator[MemberRow]:
        query = "SELECT file, line, key, cells FROM waiting WHERE +tab = ? AND NOT taken ORDER BY rowid"
        return _rows(self._database.execute(query, (table,)))


@contextmanager
def waiting_rows() -> Iterator[WaitingRows]:
    # A database without a name is a temporary file, of which SQLite holds only its cache in memory.
    with closing(sqlite3.connect("")) as database:
        database.execute("PRAGMA journal_mode = OFF")
        database.execute(_TABLE)
        yield WaitingRows(database)


def _rows(found: Iterable[tuple[str, int, str, str]]) -> Iterator[MemberRow]:
    return (MemberRow(file, line, key, json.loads(cells)) for file, line, key, cells in found)
