"""The removals of sources that can still be undone."""

import json
from dataclasses import asdict, dataclass

from stook.storage.ledger.connection import Ledger, now
from stook.storage.ledger.feeds import Feed
from stook.storage.ledger.sources import SourceEntry


@dataclass(frozen=True)
class Removal:
    source: SourceEntry
    submission: int
    expires: str
    feed: Feed | None
    providers: list[int]
    """The numbers of the accounts that provided it."""


def save(ledger: Ledger, removal: Removal) -> None:
    feed = json.dumps(asdict(removal.feed)) if removal.feed else None
    row = removal.source.name, removal.submission, removal.expires, json.dumps(asdict(removal.source)), feed
    ledger.execute("INSERT OR REPLACE INTO removals VALUES (?, ?, ?, ?, ?, ?)", (*row, json.dumps(removal.providers)))


def find(ledger: Ledger, source: str) -> Removal | None:
    query = "SELECT entry, submission, expires, feed, providers FROM removals WHERE source = ?"
    row = ledger.execute(query, (source,)).fetchone()
    if row is None:
        return None
    entry, submission, expires, feed, providers = row
    return Removal(
        source=SourceEntry(**json.loads(entry)),
        submission=submission,
        expires=expires,
        feed=Feed(**json.loads(feed)) if feed else None,
        providers=json.loads(providers),
    )


def expired(ledger: Ledger) -> list[str]:
    return [row[0] for row in ledger.execute("SELECT source FROM removals WHERE expires <= ?", (now(),))]


def delete(ledger: Ledger, source: str) -> None:
    ledger.execute("DELETE FROM removals WHERE source = ?", (source,))
