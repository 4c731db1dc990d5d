"""Query results as files: workbooks, CSV, FASTA and KML, and the zip files that GEOME's clients unpack."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from urllib.parse import quote

from stook.federations.geome import places
from stook.federations.geome.configuration.model import BCID, ENTITY, EXPEDITION_CODE, LATITUDE, LONGITUDE, Entity
from stook.federations.geome.lineages import Lineages, cell, lineages_in, merged, taxon_of
from stook.federations.geome.query import Found
from stook.federations.geome.records import Flat
from stook.model.findings import printable
from stook.output.reports.tables import csv_lines
from stook.output.tables.kml import Placemark, as_kml
from stook.output.tables.pieces import zipped
from stook.output.tables.sheets import Sheet
from stook.storage.ledger.connection import Ledger

_IN_HEADER = ("marker", "tissueID", "genus", "specificEpithet")
_IN_BALLOON = ("locality", "country", "yearCollected")
# In a header, square brackets enclose a tag. At the start of a line, > begins an entry and ; a comment.
_SPECIAL_IN_TAG = re.compile(r"[\[\]]")
_SPECIAL_IN_SEQUENCE = re.compile("[>;]")


@dataclass(frozen=True)
class ResultFiles:
    """What a query found, in each format. Records are read only as a file's text is."""

    found: Found
    lineages: Lineages
    resolver: str
    """The address that makes a link of an ARK."""

    @property
    def sequences(self) -> list[int]:
        by_alias = self.found.configuration.by_alias
        held = (numbers for alias, numbers in self.found.records.items() if by_alias[alias].type == "Fasta")
        return [number for numbers in held for number in numbers]

    def sheets(self) -> list[Sheet]:
        """They can be uploaded again: a key that is a hash has no column, as it is made anew."""
        sheets = []
        for name, entities, rows in self._rows_by_sheet():
            hashed = {entity.unique_key for entity in entities if entity.hashed}
            columns = [*(column for column in _columns(entities) if column not in hashed), EXPEDITION_CODE, BCID]
            sheets.append(Sheet(name, columns, _cells(rows, columns)))
        return sheets

    def fasta(self) -> Iterator[str]:
        return (self._fasta_entry(merged(self.lineages.of(number))) for number in self.sequences)

    def kml(self) -> Iterator[str]:
        """A placemark for each record of the queried entity that has coordinates."""
        return as_kml(self.found.queried.plural, self._placemarks())

    def archive(self, query: str) -> Iterator[bytes]:
        """A FASTA file for each marker, and a CSV file for each sheet."""
        files: dict[str, Iterable[str]] = dict(self._fasta_by_marker())
        for name, entities, rows in self._rows_by_sheet():
            columns = [*_columns(entities), EXPEDITION_CODE, "projectId", BCID]
            # GEOME ends every line with a comma, and its clients drop the last column.
            files[f"{name}_output.csv"] = csv_lines([*columns, ""], ([*row, ""] for row in _cells(rows, columns)))
        files["meta.txt"] = [f"Query: {printable(query)}\n"]
        return zipped(files.items(), zip64=False)

    def _fasta_by_marker(self) -> dict[str, list[str]]:
        files = defaultdict(list)
        for number in self.sequences:
            record = merged(self.lineages.of(number))
            name = re.sub(r"[^\w-]", "_", record.get("marker", "sequences"))
            files[f"{name}.fasta"].append(self._fasta_entry(record))
        return files

    def _fasta_entry(self, record: Flat) -> str:
        tags = "".join(f" [{name} = {_escaped(cell(record, name), _SPECIAL_IN_TAG)}]" for name in _IN_HEADER)
        sequence = _escaped("".join(cell(record, "sequence").split()), _SPECIAL_IN_SEQUENCE)
        return f">{self.resolver}{printable(record[BCID])}{tags}\n{sequence}\n"

    def _placemarks(self) -> Iterator[Placemark]:
        entity = self.found.queried
        for number in self.found.records[entity.concept_alias]:
            row = merged(self.lineages.of(number))
            if position := places.position(cell(row, LATITUDE), cell(row, LONGITUDE)):
                told = [taxon_of(row), *(cell(row, column) for column in _IN_BALLOON)]
                yield Placemark(
                    name=cell(row, entity.unique_key),
                    latitude=position[0],
                    longitude=position[1],
                    link=self.resolver + quote(row[BCID], safe="/:"),
                    summary=", ".join(filter(None, told)),
                    values={column: cell(row, column) for column in row if column != ENTITY},
                )

    def _rows_by_sheet(self) -> Iterator[tuple[str, list[Entity], Iterator[Flat]]]:
        chosen, sheets = self._chosen(), defaultdict(list)
        for entity in self.found.configuration.parents_first:
            if chosen.get(entity.concept_alias) and entity.type != "Fasta":
                sheets[entity.worksheet or entity.concept_alias].append(entity)
        for name, entities in sheets.items():
            yield name, entities, self._rows(entities, chosen)

    def _chosen(self) -> dict[str, dict[int, None]]:
        """For each entity, the numbers of its records, in order and each once. The sequences' ancestors are added."""
        chosen = {alias: dict.fromkeys(numbers) for alias, numbers in self.found.records.items()}
        for sequence in self.sequences:
            for number, flat in self.lineages.of(sequence).items():
                chosen.setdefault(flat[ENTITY], {})[number] = None
        return chosen

    def _rows(self, entities: list[Entity], chosen: dict[str, dict[int, None]]) -> Iterator[Flat]:
        """A row for each record, except for one that is in the row of a descendant."""
        aliases = {entity.concept_alias for entity in entities}
        written: set[int] = set()
        for entity in reversed(entities):
            for record in chosen[entity.concept_alias]:
                if record not in written:
                    lineage = self.lineages.of(record)
                    on_sheet = {number: flat for number, flat in lineage.items() if flat[ENTITY] in aliases}
                    written.update(on_sheet)
                    yield merged(on_sheet)


def files_of(ledger: Ledger, found: Found, resolver: str) -> ResultFiles:
    return ResultFiles(found, lineages_in(ledger, found.configuration), resolver)


def _columns(entities: list[Entity]) -> list[str]:
    return list(dict.fromkeys(column for entity in entities for column in entity.columns))


def _cells(rows: Iterable[Flat], columns: list[str]) -> Iterator[list[str]]:
    return ([cell(row, column) if column in row else "" for column in columns] for row in rows)


def _escaped(text: str, special: re.Pattern[str]) -> str:
    """On one line, and with each special character as its code, such as \\x5b."""
    return special.sub(lambda match: f"\\x{ord(match[0]):02x}", printable(text))
