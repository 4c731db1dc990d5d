"""Reads the loaded list of taxa. It may hold millions of names, so every query here uses an index."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from stook.storage.ledger.connection import Ledger

VERSION_SETTING = "taxon_list"
"""It is empty without a list, and no two loaded lists have the same."""
AUTHORITY_SETTING = "taxon_list_authority"
_MOST_PARAMETERS = 900


class Status(IntEnum):
    """Of a name in the list, the surest first."""

    ACCEPTED = 0
    DOUBTFUL = 1
    SYNONYM = 2


class ListedTaxon(NamedTuple):
    id: str
    name: str
    rank: str
    parent: str


def taxon(ledger: Ledger, identifier: str) -> ListedTaxon | None:
    row = ledger.execute("SELECT id, name, rank, parent FROM listed_taxa WHERE id = ?", (identifier,)).fetchone()
    return ListedTaxon(*row) if row else None


def named(ledger: Ledger, key: str) -> list[tuple[Status, str]]:
    """The identifiers of the taxa that bear a name, the surest first."""
    rows = ledger.execute("SELECT status, taxon FROM listed_names WHERE key = ? ORDER BY status, taxon", (key,))
    return [(Status(status), identifier) for status, identifier in rows]


def common_names(ledger: Ledger, identifier: str) -> list[tuple[str, str]]:
    """Each with its language tag, or with ""."""
    return ledger.execute("SELECT name, language FROM listed_common_names WHERE taxon = ?", (identifier,)).fetchall()


def keys_among(ledger: Ledger, keys: Sequence[str]) -> list[str]:
    found = []
    for start in range(0, len(keys), _MOST_PARAMETERS):
        some = keys[start : start + _MOST_PARAMETERS]
        query = f"SELECT DISTINCT key FROM listed_names WHERE key IN ({', '.join('?' * len(some))})"
        found += [row[0] for row in ledger.execute(query, some)]
    return found


def keys_under(ledger: Ledger, start: str, lengths: range, parts: tuple[str, str, str]) -> list[str]:
    """The keys that start with these words, have one of the lengths, and go on to hold one of the parts."""
    rows = ledger.execute(
        "SELECT DISTINCT key FROM (SELECT key, substr(key, length(?1) + 1) AS rest FROM listed_names"
        " WHERE key BETWEEN ?1 || ' ' AND ?1 || '!' AND length(key) BETWEEN ?2 AND ?3)"
        " WHERE instr(rest, ?4) OR instr(rest, ?5) OR instr(rest, ?6)",
        (start, lengths[0], lengths[-1], *parts),
    )
    return [row[0] for row in rows]
