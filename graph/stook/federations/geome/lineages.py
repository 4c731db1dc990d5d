"""A record together with its ancestors, as one row."""

from dataclasses import dataclass

from stook.federations.geome.configuration.model import Configuration
from stook.federations.geome.records import Flat, Flattener, parent_of
from stook.profile.normalise.values import texts
from stook.storage.ledger.connection import Ledger

Lineage = dict[int, Flat]
"""A record, its parent, and so on, by their numbers."""

_NAME_PARTS = ("genus", "specificEpithet", "infraspecificEpithet")


@dataclass(frozen=True)
class Lineages:
    ledger: Ledger
    configuration: Configuration
    flattener: Flattener

    def of(self, record: int) -> Lineage:
        lineage = {}
        number: int | None = record
        while number:
            lineage[number] = self.flattener.cells(number)
            number = parent_of(self.ledger, number, self.configuration)
        return lineage


def lineages_in(ledger: Ledger, configuration: Configuration) -> Lineages:
    return Lineages(ledger, configuration, Flattener(ledger))


def merged(lineage: Lineage) -> Flat:
    """Where a record and its ancestor have the same column, the record's value counts."""
    return {name: value for flat in reversed(lineage.values()) for name, value in flat.items()}


def cell(row: Flat, column: str) -> str:
    return " ".join(texts(row.get(column)))


def taxon_of(row: Flat) -> str:
    return cell(row, "scientificName") or " ".join(cell(row, part) for part in _NAME_PARTS if part in row)
