"""Which sources use a shared thing, and which records of an expedition descend from others."""

import json
from collections import defaultdict

from stook.model.terms import TermText
from stook.storage.ledger.connection import Ledger


def owners_describing(ledger: Ledger, subject: TermText) -> list[str]:
    query = "SELECT DISTINCT owner FROM statements WHERE triple BETWEEN ?1 || ' ' AND ?1 || '!'"
    return [row[0] for row in ledger.execute(query, (subject,))]


def expedition_sources(ledger: Ledger) -> set[str]:
    return {row[0] for row in ledger.execute("SELECT source FROM expeditions")}


def below_changed_records(ledger: Ledger) -> set[int]:
    """The descendants of the records that the open transaction changes, and perhaps those of their namesakes."""
    changed = defaultdict(list)
    rows = ledger.execute(
        "SELECT expedition, local FROM swaps CROSS JOIN entries USING (record) WHERE old <> new AND is_shown"
    )
    for expedition, local in rows:
        changed[expedition].append(local)
    found: set[int] = set()
    for expedition, parents in changed.items():
        found |= _descendants(ledger, expedition, parents)
    return found


def _descendants(ledger: Ledger, expedition: int, parents: list[str]) -> set[int]:
    query = "SELECT record, local FROM entries WHERE expedition = ? AND parent IN (SELECT value FROM json_each(?))"
    found: set[int] = set()
    while parents:
        children = dict(ledger.execute(query, (expedition, json.dumps(parents))))
        parents = [local for record, local in children.items() if record not in found]
        found.update(children)
    return found
