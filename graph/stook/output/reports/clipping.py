"""Shortens a provider's text, so that a page has a bound on its size."""

from markupsafe import escape


def size_on_page(text: str) -> int:
    return len(escape(text).encode(errors="replace"))


def clipped(text: str, most_bytes: int) -> str:
    """The text, or else its start and an ellipsis, in about this many bytes of HTML at most."""
    kept = text[:most_bytes]
    while (size := size_on_page(kept)) > most_bytes:
        kept = kept[: len(kept) * most_bytes // size]
    return text if len(kept) == len(text) else f"{kept}…"
