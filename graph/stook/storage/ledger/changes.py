"""When each record last changed, removed ones included: what harvesters of this hub ask for."""

from typing import NamedTuple

from stook.storage.ledger.views import View


class DatedRecord(NamedTuple):
    id: int
    source: str
    key: str
    at: str
    live: bool


_FROM = "FROM records r CROSS JOIN submissions s ON s.id = r.submission"
_SELECT = f"SELECT r.id, r.source, r.key, s.at, r.hash NOTNULL {_FROM}"
# The plus keeps SQLite to the order of record numbers, instead of sorting a whole source for each page.
_MATCHING = "(?1 = '' OR +r.source = ?1) AND s.at >= ?2 AND (?3 = '' OR s.at <= ?3)"


def find(ledger: View, source: str, key: str) -> DatedRecord | None:
    row = ledger.execute(f"{_SELECT} WHERE r.source = ? AND r.key = ?", (source, key)).fetchone()
    return DatedRecord(*row) if row else None


def listed(ledger: View, source: str, since: str, until: str, after: int, most: int) -> list[DatedRecord]:
    """An empty source or time sets no bound."""
    query = f"{_SELECT} WHERE {_MATCHING} AND r.id > ?4 ORDER BY r.id LIMIT ?5"
    return [DatedRecord(*row) for row in ledger.execute(query, (source, since, until, after, most))]


def count(ledger: View, source: str, since: str, until: str) -> int:
    return int(ledger.execute(f"SELECT count(*) {_FROM} WHERE {_MATCHING}", (source, since, until)).fetchone()[0])


def earliest(ledger: View) -> str | None:
    moment: str | None = ledger.execute("SELECT min(at) FROM submissions").fetchone()[0]
    return moment


def sources(ledger: View) -> list[str]:
    return [row[0] for row in ledger.execute("SELECT DISTINCT source FROM submissions")]
