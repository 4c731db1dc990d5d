"""Keeps the tables of entries, cells and words in step with the expeditions' records."""

from collections.abc import Iterable
from functools import lru_cache

from stook.documents import NO_DOCUMENT
from stook.ledger.connection import Ledger
from stook.ledger.records import Swap
from stook.network.mapping import typed_field
from stook.network.model import ENTITY, LOCAL, PARENT, given_cells
from stook.normalise.typed import comparable
from stook.normalise.values import texts
from stook.search.analysis import terms_of


def follow(ledger: Ledger, source: str, swaps: list[Swap]) -> None:
    row = ledger.execute("SELECT id FROM expeditions WHERE source = ?", (source,)).fetchone()
    if row is None:
        return
    swaps = [swap for swap in swaps if swap.old != swap.new]
    forget(ledger, [swap.id for swap in swaps if swap.old is not NO_DOCUMENT])
    entries, cells, words = [], [], list[tuple[str, int]]()
    for swap in (swap for swap in swaps if swap.new is not NO_DOCUMENT):
        values = swap.new.values
        entries.append((swap.id, row[0], values[ENTITY], values[LOCAL], values.get(PARENT)))
        own = {name: " ".join(texts(value)) for name, value in given_cells(values).items()}
        cells += [
            (swap.id, name, text, comparable(values.get(typed_field(values[ENTITY], name))))
            for name, text in own.items()
        ]
        words += [(word, swap.id) for word in _words(own.values())]
    ledger.executemany("INSERT INTO entries VALUES (?, ?, ?, ?, ?)", entries)
    ledger.executemany("INSERT INTO cells VALUES (?, ?, ?, ?)", cells)
    ledger.executemany("INSERT OR IGNORE INTO words VALUES (?, ?)", sorted(words))


def forget_source(ledger: Ledger, source: str) -> None:
    query = "SELECT record FROM entries WHERE expedition = (SELECT id FROM expeditions WHERE source = ?)"
    forget(ledger, [row[0] for row in ledger.execute(query, (source,))])


def forget(ledger: Ledger, records: list[int]) -> None:
    for record in records:
        held = ledger.execute("DELETE FROM cells WHERE record = ? RETURNING text", (record,)).fetchall()
        words = _words(text for (text,) in held)
        ledger.executemany("DELETE FROM words WHERE word = ? AND record = ?", [(word, record) for word in words])
        ledger.execute("DELETE FROM entries WHERE record = ?", (record,))


@lru_cache(maxsize=4096)
def words_of(text: str) -> frozenset[str]:
    """Each word as it stands, for prefixes, and as its English stem."""
    return frozenset((*terms_of(text), *terms_of(text, "en")))


def _words(cells: Iterable[str]) -> set[str]:
    return {word for text in cells for word in words_of(text)}
