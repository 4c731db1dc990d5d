"""What public records say of their taxa, counted. It settles homonyms, and is not itself published."""

from collections.abc import Mapping
from typing import NamedTuple

import orjson

from stook.model.terms import TYPE, TermText, named
from stook.storage.ledger.connection import Ledger

_TAXON = named("schema:Taxon")


class Claim(NamedTuple):
    """The texts are the record's own, so that no later change in reading them can upset the counts."""

    child: str = ""
    """The name of the taxon just below, through which the record uses this one."""
    kingdom: str = ""
    family: str = ""
    is_accession: bool = False
    identifiers: tuple[str, ...] = ()
    scientific_names: tuple[str, ...] = ()
    """What the identifiers were given for."""


def of_taxon(ledger: Ledger, taxon: TermText) -> list[Claim]:
    rows = ledger.execute("SELECT claim FROM taxon_claims WHERE taxon = ?", (taxon,))
    return [Claim._make(tuple(part) if type(part) is list else part for part in orjson.loads(row[0])) for row in rows]


def adjust(ledger: Ledger, uses: Mapping[tuple[TermText, Claim], int], graph: str) -> None:
    """A taxon that gains or loses a claim is noted as touched in the graph, so that it is described again."""
    changed = set()
    for (taxon, claim), step in uses.items():
        if not step:
            continue
        key = taxon, orjson.dumps(tuple(claim)).decode()
        held = ledger.execute("SELECT uses FROM taxon_claims WHERE taxon = ? AND claim = ?", key).fetchone()
        total = step + (held[0] if held else 0)
        if total:
            ledger.execute("INSERT OR REPLACE INTO taxon_claims VALUES (?, ?, ?)", (*key, total))
        else:
            ledger.execute("DELETE FROM taxon_claims WHERE taxon = ? AND claim = ?", key)
        if not (held and total):
            changed.add(taxon)
    ledger.executemany(
        "INSERT OR IGNORE INTO touched SELECT triple, graph, 1 FROM statements WHERE triple = ? AND graph = ?",
        ((f"{taxon} {TYPE} {_TAXON} .\n", graph) for taxon in changed),
    )


def touch_all_taxa(ledger: Ledger, graph: str) -> None:
    """Has every taxon that is in use described again."""
    ledger.execute(
        "INSERT OR IGNORE INTO touched SELECT triple, graph, 1 FROM statements WHERE graph = ? AND triple GLOB ?",
        (graph, f"* {TYPE} {_TAXON} .\n"),
    )
