"""When a source's next harvest is due."""

import re
from datetime import UTC, datetime, timedelta

from stook.model.errors import UsageError
from stook.storage.ledger.feeds import Feed

_UNITS = {"w": 604_800, "d": 86_400, "h": 3600, "m": 60, "s": 1}
_RETRY_SECONDS = 3600


def interval(text: str) -> int:
    match = re.fullmatch(r"([1-9][0-9]{0,3}) ?([wdhms])", text.strip())
    if match is None:
        raise UsageError(f"{text!r} is no interval: give a number and one of s, m, h, d or w, such as 7d")
    return int(match[1]) * _UNITS[match[2]]


def spelled(seconds: int) -> str:
    return next(f"{seconds // size}{unit}" for unit, size in _UNITS.items() if seconds % size == 0 and unit != "w")


def is_due(feed: Feed) -> bool:
    """A harvest that failed is tried again within the hour."""
    if feed.every is None or feed.last_attempt is None:
        return feed.every is not None
    wait = min(feed.every, _RETRY_SECONDS) if feed.failure else feed.every
    return datetime.now(UTC) >= datetime.fromisoformat(feed.last_attempt) + timedelta(seconds=wait)
