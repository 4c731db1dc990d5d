"""When each record last changed, removed ones included: what harvesters of this hub ask for."""

from typing import NamedTuple

from stook.ledger.connection import Ledger


class Change(NamedTuple):
    id: int
    source: str
    key: str
    at: str
    live: bool


_PUBLIC = "source NOT IN (SELECT name FROM sources WHERE private)"
_FROM = f"FROM records r CROSS JOIN submissions s ON s.id = r.submission AND +r.{_PUBLIC}"
_SELECT = f"SELECT r.id, r.source, r.key, s.at, r.hash NOTNULL {_FROM}"
# The plus keeps SQLite to the order of record numbers, instead of sorting a whole source for each page.
_MATCHING = "(?1 = '' OR +r.source = ?1) AND s.at >= ?2 AND (?3 = '' OR s.at <= ?3)"


def find(ledger: Ledger, source: str, key: str) -> Change | None:
    row = ledger.execute(f"{_SELECT} WHERE r.source = ? AND r.key = ?", (source, key)).fetchone()
    return Change(*row) if row else None


def listed(ledger: Ledger, source: str, since: str, until: str, after: int, most: int) -> list[Change]:
    """An empty source or time sets no bound."""
    query = f"{_SELECT} WHERE {_MATCHING} AND r.id > ?4 ORDER BY r.id LIMIT ?5"
    return [Change(*row) for row in ledger.execute(query, (source, since, until, after, most))]


def count(ledger: Ledger, source: str, since: str, until: str) -> int:
    return int(ledger.execute(f"SELECT count(*) {_FROM} WHERE {_MATCHING}", (source, since, until)).fetchone()[0])


def earliest(ledger: Ledger) -> str | None:
    moment: str | None = ledger.execute(f"SELECT min(at) FROM submissions WHERE {_PUBLIC}").fetchone()[0]
    return moment


def sources(ledger: Ledger) -> list[str]:
    return [row[0] for row in ledger.execute(f"SELECT DISTINCT source FROM records WHERE {_PUBLIC}")]
