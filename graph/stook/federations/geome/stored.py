"""What an expedition already holds, as an upload needs to know it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter

from stook.storage.ledger.connection import Ledger


@dataclass(frozen=True)
class Stored:
    ledger: Ledger
    project: int
    expedition: int
    """0 for one that does not exist, and so holds nothing."""

    def has(self, alias: str, local: str) -> bool:
        query = "SELECT 1 FROM entries WHERE entity = ? AND local = ? AND expedition = ?"
        return bool(self.ledger.execute(query, (alias, local, self.expedition)).fetchone())

    def parent_of(self, alias: str, local: str) -> str:
        query = "SELECT ifnull(max(parent), '') FROM entries WHERE entity = ? AND local = ? AND expedition = ?"
        return str(self.ledger.execute(query, (alias, local, self.expedition)).fetchone()[0])

    def all(self, alias: str) -> list[tuple[str, str]]:
        """Each record's local identifier with its parent's."""
        query = "SELECT local, parent FROM entries WHERE expedition = ? AND entity = ?"
        return self.ledger.execute(query, (self.expedition, alias)).fetchall()

    def with_cells(self, alias: str) -> Iterator[tuple[str, dict[str, str]]]:
        """Each record's local identifier with its cells."""
        query = (
            "SELECT local, name, text FROM entries CROSS JOIN cells USING (record)"
            " WHERE expedition = ? AND entity = ? ORDER BY record"
        )
        for local, cells in groupby(self.ledger.execute(query, (self.expedition, alias)), key=itemgetter(0)):
            yield local, {name: text for _, name, text in cells}

    def children(self, alias: str, parent: str) -> dict[str, dict[str, str]]:
        """The cells of each, by its local identifier."""
        query = (
            "SELECT local, name, text FROM child_entries CROSS JOIN cells USING (record)"
            " WHERE expedition = ? AND entity = ? AND parent = ? ORDER BY record"
        )
        found: dict[str, dict[str, str]] = {}
        for local, name, text in self.ledger.execute(query, (self.expedition, alias, parent)):
            found.setdefault(local, {})[name] = text
        return found

    def by_values(self, alias: str, columns: Sequence[str]) -> dict[tuple[str, ...], str]:
        """The local identifier of the record that has each combination of values."""
        cell = "ifnull((SELECT text FROM cells c WHERE c.record = e.record AND name = ?), '')"
        query = f"SELECT local, {', '.join([cell] * len(columns))} FROM entries e WHERE expedition = ? AND entity = ?"
        return {tuple(row[1:]): row[0] for row in self.ledger.execute(query, (*columns, self.expedition, alias))}

    def elsewhere(self, alias: str, column: str, value: str) -> list[tuple[int, str]]:
        """The records of the project's other expeditions that have the value, each by expedition and identifier."""
        query = (
            "SELECT expedition, local FROM cells CROSS JOIN entries USING (record)"
            " CROSS JOIN expeditions x ON x.id = expedition"
            " WHERE name = ? AND text = ? AND entity = ? AND expedition <> ? AND x.project = ?"
        )
        return self.ledger.execute(query, (column, value, alias, self.expedition, self.project)).fetchall()
