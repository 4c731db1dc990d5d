"""Choosing a media type by the Accept header."""

from collections.abc import Sequence
from functools import lru_cache

from fastapi import Request

# What clients send when they mean one of ours.
_ALIASES = {
    "application/json": ("application/sparql-results+json", "application/ld+json"),
    "application/xml": ("application/sparql-results+xml", "application/rdf+xml"),
    "text/plain": ("application/n-triples",),
    "application/turtle": ("text/turtle",),
    "application/x-turtle": ("text/turtle",),
    "text/n3": ("text/turtle",),
}


@lru_cache(maxsize=512)
def negotiate(accept: str | None, offered: Sequence[str]) -> str | None:
    """The type that the client rates highest, the earlier offer winning a tie; None if it takes none."""
    ranges = _ranges(accept or "*/*")
    best = max(offered, key=lambda offer: _rating(offer, ranges))
    quality, _ = _rating(best, ranges)
    return best if quality > 0 else None


def _ranges(accept: str) -> dict[str, float]:
    ranges: dict[str, float] = {}
    for entry in accept.lower().split(","):
        media_range, *parameters = (part.strip() for part in entry.split(";"))
        try:
            quality = next((float(part.removeprefix("q=")) for part in parameters if part.startswith("q=")), 1.0)
        except ValueError:
            quality = 1.0
        ranges.setdefault("*/*" if media_range == "*" else media_range, quality)
    return ranges


def _rating(offer: str, ranges: dict[str, float]) -> tuple[float, int]:
    """The quality that the most specific matching range gives, and how specific that range is."""
    aliases = [alias for alias, meant in _ALIASES.items() if offer in meant]
    for name in [offer, *aliases, offer.partition("/")[0] + "/*", "*/*"]:
        if name in ranges:
            vagueness = 0 if name == offer else 1 + name.count("*")
            return ranges[name], -vagueness
    return 0, 0


def wants_page(request: Request) -> bool:
    return negotiate(request.headers.get("accept"), ("application/json", "text/html")) == "text/html"
