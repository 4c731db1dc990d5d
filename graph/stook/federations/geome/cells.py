"""The tables of entries, cells and words, which are derived from the expeditions' records."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from stook.federations.geome.configuration.mapping import typed_field
from stook.federations.geome.configuration.model import ENTITY, LOCAL, PARENT, given_cells
from stook.model.batching import batched
from stook.model.documents import NO_DOCUMENT, Document
from stook.profile.normalise.typed import comparable
from stook.profile.normalise.values import texts
from stook.storage.index.analysis import terms_of
from stook.storage.ledger import records
from stook.storage.ledger.connection import Ledger
from stook.storage.ledger.records import Swap

_RECORDS_AT_A_TIME = 10_000


class _Rows(NamedTuple):
    """The rows for each of the three tables, which the fields are named for."""

    entries: list[tuple[object, ...]]
    cells: list[tuple[object, ...]]
    words: list[tuple[str, int]]


def follow(ledger: Ledger, expedition: int, swaps: list[Swap]) -> None:
    swaps = [swap for swap in swaps if swap.old != swap.new]
    _forget(ledger, [swap.id for swap in swaps if swap.old is not NO_DOCUMENT])
    _insert(ledger, _rows(expedition, [(swap.id, swap.new) for swap in swaps if swap.new is not NO_DOCUMENT]))


def forget_expedition(ledger: Ledger, expedition: int) -> None:
    held = ledger.execute("SELECT record FROM entries WHERE expedition = ?", (expedition,))
    _forget(ledger, [row[0] for row in held])


def rebuild(ledger: Ledger) -> None:
    for table in _Rows._fields:
        ledger.execute(f"DELETE FROM {table}")
    for rows in _all_rows(ledger):
        _insert(ledger, rows)


def tables_that_differ(ledger: Ledger) -> list[str]:
    """Those that do not hold exactly what the records give."""
    expected = dict.fromkeys(_Rows._fields, 0)
    for rows in _all_rows(ledger):
        for table, own in rows._asdict().items():
            expected[table] += sum(map(hash, own))
    return [
        table
        for table, digest in expected.items()
        if digest != sum(map(hash, ledger.execute(f"SELECT * FROM {table}")))
    ]


@lru_cache(maxsize=4096)
def words_of(text: str) -> frozenset[str]:
    """Each word as it is written, for prefixes, and as its English stem."""
    return frozenset((*terms_of(text), *terms_of(text, "en")))


def _all_rows(ledger: Ledger) -> Iterator[_Rows]:
    for expedition, source in ledger.execute("SELECT id, source FROM expeditions").fetchall():
        held = ((number, document) for number, _, document in records.live(ledger, source))
        for some in batched(held, _RECORDS_AT_A_TIME):
            yield _rows(expedition, some)


def _rows(expedition: int, documents: list[tuple[int, Document]]) -> _Rows:
    rows = _Rows([], [], [])
    for record, document in documents:
        values = document.values
        rows.entries.append((record, expedition, values[ENTITY], values[LOCAL], values.get(PARENT)))
        own = {name: " ".join(texts(value)) for name, value in given_cells(values).items()}
        for name, text in own.items():
            rows.cells.append((record, name, text, comparable(values.get(typed_field(values[ENTITY], name)))))
        rows.words.extend((word, record) for word in _words(own.values()))
    return rows


def _insert(ledger: Ledger, rows: _Rows) -> None:
    ledger.executemany("INSERT INTO entries VALUES (?, ?, ?, ?, ?)", rows.entries)
    ledger.executemany("INSERT INTO cells VALUES (?, ?, ?, ?)", rows.cells)
    ledger.executemany("INSERT OR IGNORE INTO words VALUES (?, ?)", sorted(rows.words))


def _forget(ledger: Ledger, numbers: list[int]) -> None:
    for record in numbers:
        words = _words(text for (text,) in ledger.execute("SELECT text FROM cells WHERE record = ?", (record,)))
        ledger.executemany("DELETE FROM words WHERE word = ? AND record = ?", [(word, record) for word in words])
        ledger.execute("DELETE FROM cells WHERE record = ?", (record,))
        ledger.execute("DELETE FROM entries WHERE record = ?", (record,))


def _words(cells: Iterable[str]) -> set[str]:
    return {word for text in cells for word in words_of(text)}
