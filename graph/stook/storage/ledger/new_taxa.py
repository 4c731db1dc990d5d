"""Replaces the list of taxa. Its rows wait in a database of their own, so that they need not fit in memory."""

import uuid
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from stook.model.batching import batched
from stook.storage.ledger.connection import Ledger, run_script, set_setting
from stook.storage.ledger.listed_taxa import AUTHORITY_SETTING, VERSION_SETTING, Status

_ROWS_AT_A_TIME = 10_000
_IS_TAXON = f"status <> {Status.SYNONYM:d}"
_IS_KEPT = "usage NOT IN (SELECT usage FROM new.refused)"


class NameRow(NamedTuple):
    id: str
    name: str
    rank: str
    file: str
    line: int


class Usage(NamedTuple):
    """A taxon or a synonym. It has its name, or else the identifier of a `NameRow`."""

    id: str
    parent: str
    """For a synonym, its accepted taxon."""
    status: int
    name: str
    rank: str
    name_id: str
    file: str
    line: int


class CommonName(NamedTuple):
    taxon: str
    name: str
    language: str


class ListFault(NamedTuple):
    cause: str
    value: str
    file: str
    line: int


class Sizes(NamedTuple):
    taxa: int
    synonyms: int
    common_names: int


class ListChange(NamedTuple):
    """In names. One has changed if the former list had it for another taxon, or with another status."""

    changed: int = 0
    unchanged: int = 0
    removed: int = 0


Row = NameRow | Usage | CommonName
_INSERTS = {
    NameRow: "INSERT INTO new.names VALUES (?, ?, ?, ?, ?)",
    Usage: "INSERT INTO new.usages VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
    CommonName: "INSERT INTO new.common_names VALUES (?, ?, ?)",
}


@contextmanager
def attached(ledger: Ledger, path: Path) -> Iterator[None]:
    ledger.execute("ATTACH ? AS new", (str(path),))
    try:
        run_script(ledger, "new_taxa")
        yield
    finally:
        ledger.execute("DETACH new")
        path.unlink(missing_ok=True)


def put(ledger: Ledger, rows: Iterable[Row]) -> None:
    for some in batched(rows, _ROWS_AT_A_TIME):
        by_kind = defaultdict(list)
        for row in some:
            by_kind[type(row)].append(row)
        for kind, own in by_kind.items():
            ledger.executemany(_INSERTS[kind], own)
    ledger.execute("CREATE INDEX new.names_by_id ON names (id)")
    ledger.execute(f"CREATE INDEX new.taxa_by_id ON usages (id) WHERE {_IS_TAXON}")


def repeated_name(ledger: Ledger) -> ListFault | None:
    row = ledger.execute(
        "SELECT 'repeated', id, file, line FROM new.names WHERE rowid ="
        " (SELECT max(rowid) FROM new.names GROUP BY id HAVING count(*) > 1 LIMIT 1)"
    ).fetchone()
    return ListFault(*row) if row else None


def replace_taxa(ledger: Ledger) -> Iterator[ListFault]:
    """Returns the usages that are left out: `repeated`, `nameless`, or synonyms of an `unknown` taxon."""
    ledger.execute(
        f"INSERT INTO new.refused SELECT rowid, 'repeated' FROM new.usages u WHERE {_IS_TAXON}"
        f" AND EXISTS (SELECT 1 FROM new.usages WHERE id = u.id AND {_IS_TAXON} AND rowid < u.rowid)"
    )
    ledger.execute("INSERT OR IGNORE INTO new.refused SELECT usage, 'nameless' FROM named_usages WHERE name ISNULL")
    ledger.execute("DELETE FROM listed_taxa")
    ledger.execute(
        "INSERT INTO listed_taxa SELECT id, name, rank, iif(parent = id, '', parent) FROM named_usages"
        f" WHERE {_IS_TAXON} AND {_IS_KEPT} ORDER BY id"
    )
    ledger.execute(
        f"INSERT OR IGNORE INTO new.refused SELECT rowid, 'unknown' FROM new.usages WHERE NOT {_IS_TAXON}"
        " AND parent NOT IN (SELECT id FROM listed_taxa)"
    )
    rows = ledger.execute(
        "SELECT cause, CASE cause WHEN 'repeated' THEN id WHEN 'nameless' THEN name_id ELSE parent END, file, line"
        " FROM new.refused r CROSS JOIN new.usages u ON u.rowid = r.usage"
    )
    return map(ListFault._make, rows)


def orphans(ledger: Ledger) -> Iterator[ListFault]:
    rows = ledger.execute(
        f"SELECT 'orphan', parent, file, line FROM new.usages WHERE {_IS_TAXON} AND parent <> ''"
        " AND parent NOT IN (SELECT id FROM listed_taxa)"
    )
    return map(ListFault._make, rows)


def own_ancestor(ledger: Ledger) -> ListFault | None:
    """A taxon that is above itself. Only taxa with children can be, and those are few enough to hold."""
    parents = dict(ledger.execute("SELECT id, parent FROM listed_taxa WHERE id IN (SELECT parent FROM listed_taxa)"))
    while parents:
        current, parent = parents.popitem()
        passed = {current}
        while parent in parents:
            passed.add(parent)
            parent = parents.pop(parent)
        if parent in passed:
            query = f"SELECT 'circle', id, file, line FROM new.usages WHERE id = ? AND {_IS_TAXON}"
            return ListFault(*ledger.execute(query, (parent,)).fetchone())
    return None


def replace_names(ledger: Ledger, key_of: Callable[[str, str], str], authority: str) -> ListChange:
    """Call this after `replace_taxa`. `key_of` is given a name and its rank."""
    ledger.create_function("key_of", 2, key_of, deterministic=True)
    ledger.execute(
        f"INSERT OR IGNORE INTO new.keys SELECT key_of(name, rank), status, iif({_IS_TAXON}, id, parent)"
        f" FROM named_usages WHERE name <> '' AND {_IS_KEPT} ORDER BY 1"
    )
    change = _change(ledger)
    ledger.execute("DELETE FROM listed_names")
    ledger.execute("INSERT INTO listed_names SELECT * FROM new.keys")
    ledger.execute("DELETE FROM listed_common_names")
    ledger.execute(
        "INSERT OR IGNORE INTO listed_common_names SELECT * FROM new.common_names"
        " WHERE taxon IN (SELECT id FROM listed_taxa) ORDER BY taxon"
    )
    set_setting(ledger, VERSION_SETTING, uuid.uuid4())
    set_setting(ledger, AUTHORITY_SETTING, authority)
    return change


def sizes(ledger: Ledger) -> Sizes:
    taxa, synonyms = ledger.execute(f"SELECT total({_IS_TAXON}), total(NOT {_IS_TAXON}) FROM listed_names").fetchone()
    return Sizes(int(taxa), int(synonyms), ledger.execute("SELECT count(*) FROM listed_common_names").fetchone()[0])


def _change(ledger: Ledger) -> ListChange:
    former, unchanged = ledger.execute(
        "SELECT count(*), count(k.key) FROM listed_names LEFT JOIN new.keys k USING (key, status, taxon)"
    ).fetchone()
    if former == unchanged:
        return ListChange(unchanged=unchanged)
    # A name's former rows are paired off with its new ones.
    (kept,) = ledger.execute(
        "SELECT total(min(held, (SELECT count(*) FROM new.keys WHERE key = old.key)))"
        " FROM (SELECT key, count(*) AS held FROM listed_names GROUP BY key) old"
    ).fetchone()
    return ListChange(changed=int(kept) - unchanged, unchanged=unchanged, removed=former - int(kept))
