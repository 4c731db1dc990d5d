"""Where sources are harvested from, and how their last harvest went."""

import json
from dataclasses import asdict, dataclass, field, fields

from stook.model.values import JsonObject
from stook.storage.ledger.connection import Ledger


@dataclass(frozen=True)
class Feed:
    source: str
    kind: str
    url: str
    options: JsonObject = field(default_factory=dict)
    position: JsonObject = field(default_factory=dict)
    """What the next harvest needs to know of the last one that was published."""
    every: int | None = None
    """Seconds between harvests."""
    last_attempt: str | None = None
    last_success: str | None = None
    failure: str | None = None

    @property
    def cause(self) -> str | None:
        """Why the last harvest failed, or else why its answer was not whole."""
        gap: str | None = self.position.get("gap")
        return self.failure or gap


_COLUMNS = [each.name for each in fields(Feed)]


def all_feeds(ledger: Ledger) -> dict[str, Feed]:
    rows = ledger.execute(f"SELECT {', '.join(_COLUMNS)} FROM feeds ORDER BY source")
    found = {}
    for row in rows:
        values = dict(zip(_COLUMNS, row, strict=True))
        values |= {"options": json.loads(values["options"]), "position": json.loads(values["position"])}
        found[values["source"]] = Feed(**values)
    return found


def save(ledger: Ledger, feed: Feed) -> None:
    values = asdict(feed) | {"options": json.dumps(feed.options), "position": json.dumps(feed.position)}
    ledger.execute(f"INSERT OR REPLACE INTO feeds VALUES ({', '.join(f':{name}' for name in _COLUMNS)})", values)


def remove(ledger: Ledger, source: str) -> None:
    ledger.execute("DELETE FROM feeds WHERE source = ?", (source,))
