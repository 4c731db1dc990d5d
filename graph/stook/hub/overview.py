"""A hub's sources as a steward sees them."""

from contextlib import nullcontext
from dataclasses import dataclass
from typing import Literal

from stook.harvest.locks import is_running
from stook.storage.data_folder import DataFolder
from stook.storage.ledger import feeds, sources
from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.feeds import Feed

HarvestState = Literal["new", "running", "ok", "failed"]


@dataclass(frozen=True)
class Harvest:
    """Where a source is harvested from, and how that is going."""

    kind: str
    url: str
    every: int | None
    """Seconds between harvests."""
    state: HarvestState
    last_attempt: str | None
    last_success: str | None
    cause: str | None
    """Why the last attempt failed, or why its answer was not whole."""


@dataclass(frozen=True)
class Source:
    """One provider's set of records. Times are ISO 8601 in UTC."""

    name: str
    profile: str
    title: str | None
    description: str | None
    provider: str | None
    licence: str | None
    records: int
    triples: int
    created: str
    modified: str
    completeness: dict[str, float]
    """For each recommended property, the share of records that have it."""
    private: bool
    harvest: Harvest | None
    keep_last_good: bool
    """Whether a record that is now rejected stays as it was last accepted."""
    awaiting_submission: int
    """How many records were stored without their fields as read, so that `reprocess` can correct them only in part."""
    contact: str | None
    keywords: list[str]
    """Those that the steward gave."""
    homepage: str | None


def overview(folder: DataFolder, ledger: Ledger | None = None) -> list[Source]:
    """The sources in the given ledger or view; by default, the public ones."""
    with nullcontext(ledger) if ledger else folder.viewing() as opened:
        entries, all_feeds = sources.all_sources(opened), feeds.all_feeds(opened)
    shown = [name for name in Source.__dataclass_fields__ if name not in ("harvest", "keywords")]
    return [
        Source(
            **{name: getattr(entry, name) for name in shown},
            keywords=entry.keyword_list,
            harvest=_harvest(folder, all_feeds.get(entry.name)),
        )
        for entry in entries
    ]


def _harvest(folder: DataFolder, feed: Feed | None) -> Harvest | None:
    if feed is None:
        return None
    return Harvest(
        kind=feed.kind,
        url=feed.url,
        every=feed.every,
        state=_state(folder, feed),
        last_attempt=feed.last_attempt,
        last_success=feed.last_success,
        cause=feed.cause,
    )


def _state(folder: DataFolder, feed: Feed) -> HarvestState:
    if is_running(folder, feed.source):
        return "running"
    if feed.failure:
        return "failed"
    return "ok" if feed.last_success else "new"
