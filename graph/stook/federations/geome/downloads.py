"""Query results as the zip files that GEOME's clients unpack."""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from stook.federations.geome.configuration.model import BCID, ENTITY, EXPEDITION_CODE, Configuration, Entity
from stook.federations.geome.query import Found
from stook.federations.geome.records import Flat, Flattener, parent_of
from stook.model.findings import printable
from stook.output.reports.tables import csv_lines
from stook.profile.normalise.values import texts
from stook.storage.ledger.connection import Ledger

_IN_HEADER = ("marker", "tissueID", "genus", "specificEpithet")


Chosen = dict[str, dict[int, None]]
"""For each entity, the numbers of its records, in order and each once."""


def archive(ledger: Ledger, found: Found, query: str, resolver: str) -> bytes:
    """A FASTA file for each marker, and a CSV file for each sheet. The sheets also get the sequences' ancestors."""
    configuration, lineages = found.configuration, _Lineages(ledger, found.configuration, Flattener(ledger))
    chosen: Chosen = {alias: dict.fromkeys(numbers) for alias, numbers in found.records.items()}
    files: dict[str, list[str]] = defaultdict(list)
    for alias in [alias for alias in chosen if configuration.by_alias[alias].type == "Fasta"]:
        for sequence in chosen.pop(alias):
            lineage = lineages.of(sequence)
            for number, flat in lineage.items():
                if number != sequence:
                    chosen.setdefault(flat[ENTITY], {})[number] = None
            record = _merged(lineage)
            name = re.sub(r"[^\w-]", "_", record.get("marker", "sequences"))
            files[f"{name}.fasta"].append(_fasta_entry(record, resolver))
    for sheet, entities in _sheets(configuration, chosen).items():
        files[f"{sheet}_output.csv"] += _sheet_lines(entities, _sheet_rows(entities, chosen, lineages))
    files["meta.txt"] = [f"Query: {printable(query)}\n"]
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as zipped:
        for name, pieces in files.items():
            zipped.writestr(name, "".join(pieces))
    return output.getvalue()


@dataclass(frozen=True)
class _Lineages:
    ledger: Ledger
    configuration: Configuration
    flattener: Flattener

    def of(self, record: int) -> dict[int, Flat]:
        """The record, its parent, and so on, by their numbers."""
        lineage = {}
        number: int | None = record
        while number:
            lineage[number] = self.flattener.cells(number)
            number = parent_of(self.ledger, number, self.configuration)
        return lineage


def _merged(lineage: dict[int, Flat]) -> Flat:
    """Where a record and its ancestor have the same column, the record's value counts."""
    return {name: value for flat in reversed(lineage.values()) for name, value in flat.items()}


def _fasta_entry(record: Flat, resolver: str) -> str:
    tags = "".join(f" [{name} = {printable(record.get(name, ''))}]" for name in _IN_HEADER)
    return f">{resolver}{record[BCID]}{tags}\n{record['sequence']}\n"


def _sheet_rows(entities: list[Entity], chosen: Chosen, lineages: _Lineages) -> Iterator[Flat]:
    """A row for each record, except for one that is in the row of a descendant."""
    aliases = {entity.concept_alias for entity in entities}
    written: set[int] = set()
    for entity in reversed(entities):
        for record in chosen[entity.concept_alias]:
            if record not in written:
                on_sheet = {number: flat for number, flat in lineages.of(record).items() if flat[ENTITY] in aliases}
                written.update(on_sheet)
                yield _merged(on_sheet)


def _sheet_lines(entities: list[Entity], rows: Iterator[Flat]) -> Iterable[str]:
    own = dict.fromkeys(column for entity in entities for column in entity.columns)
    columns = [*own, EXPEDITION_CODE, "projectId", BCID]
    # GEOME ends every line with a comma, and its clients drop the last column.
    cells = ([*(" ".join(texts(row.get(column))) for column in columns), ""] for row in rows)
    return csv_lines([*columns, ""], cells)


def _sheets(configuration: Configuration, chosen: Chosen) -> dict[str, list[Entity]]:
    sheets = defaultdict(list)
    for entity in configuration.parents_first:
        if chosen.get(entity.concept_alias):
            sheets[entity.worksheet or entity.concept_alias].append(entity)
    return sheets
