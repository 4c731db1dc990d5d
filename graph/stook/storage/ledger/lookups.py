"""Loaded code lists."""

from collections.abc import Mapping

from stook.storage.ledger.connection import Ledger


def codes(ledger: Ledger, name: str) -> dict[str, str]:
    """Each code with the one that has replaced it, or with ""."""
    return dict(ledger.execute("SELECT code, replacement FROM lookups WHERE list = ?", (name,)))


def sizes(ledger: Ledger) -> dict[str, int]:
    return dict(ledger.execute("SELECT list, count(*) FROM lookups GROUP BY list"))


def replace(ledger: Ledger, name: str, entries: Mapping[str, str]) -> None:
    ledger.execute("DELETE FROM lookups WHERE list = ?", (name,))
    ledger.executemany("INSERT INTO lookups VALUES (?, ?, ?)", ((name, *entry) for entry in entries.items()))
