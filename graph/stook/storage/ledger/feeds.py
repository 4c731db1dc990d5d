"""Where sources are harvested from, and how their last harvest went."""

import json
from dataclasses import asdict, dataclass, field, fields
from typing import Any

from stook.storage.ledger.connection import Ledger


@dataclass(frozen=True)
class Feed:
    source: str
    kind: str
    url: str
    options: dict[str, Any] = field(default_factory=dict)
    position: dict[str, Any] = field(default_factory=dict)
    """What the next harvest needs to know of the last one that was published."""
    every: int | None = None
    """Seconds between harvests."""
    last_attempt: str | None = None
    last_success: str | None = None
    failure: str | None = None


_COLUMNS = [each.name for each in fields(Feed)]


def all_feeds(ledger: Ledger) -> dict[str, Feed]:
    rows = ledger.execute(f"SELECT {', '.join(_COLUMNS)} FROM feeds ORDER BY source")
    return {row[0]: Feed(row[0], row[1], row[2], json.loads(row[3]), json.loads(row[4]), *row[5:]) for row in rows}


def save(ledger: Ledger, feed: Feed) -> None:
    values = asdict(feed) | {"options": json.dumps(feed.options), "position": json.dumps(feed.position)}
    ledger.execute(f"INSERT OR REPLACE INTO feeds VALUES ({', '.join(f':{name}' for name in _COLUMNS)})", values)


def remove(ledger: Ledger, source: str) -> None:
    ledger.execute("DELETE FROM feeds WHERE source = ?", (source,))
