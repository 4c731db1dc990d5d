"""Occurrences as a Darwin Core Archive, with its metadata in GBIF's profile of EML."""

import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import IO, NamedTuple

from stook.model.namespaces import expand
from stook.output.tables.delimited import csv_line
from stook.output.tables.occurrences import Occurrence, download_rules
from stook.output.tables.pieces import zipped
from stook.output.tables.rendering import rendered
from stook.pipeline.publish.contacts import Contact

_CORE, _MEASUREMENTS = "occurrence.csv", "measurementorfact.csv"


@dataclass(frozen=True)
class Metadata:
    """What an archive says of itself."""

    iri: str
    title: str
    description: str
    provider: str
    hub: str
    contact: Contact
    modified: str
    licence: str | None
    """Without one, the archive has that of its records, if they all have the same."""


class _Described(NamedTuple):
    element: str
    row_type: str
    file: str
    terms: list[str]


def as_dwca(occurrences: Iterable[Occurrence], metadata: Metadata) -> Iterator[bytes]:
    with tempfile.TemporaryFile("w+", encoding="utf-8", newline="") as measurements:
        yield from zipped(_Archive(occurrences, metadata, measurements).members(), zip64=True)


@dataclass
class _Archive:
    occurrences: Iterable[Occurrence]
    metadata: Metadata
    measurements: IO[str]
    """Their lines wait here until the core has been sent."""
    licences: set[str] = field(default_factory=set)
    """Two of the records' licences at most."""

    def members(self) -> Iterator[tuple[str, Iterable[str]]]:
        rules = download_rules()
        yield _CORE, self._core_lines()
        tables = [_Described("core", expand("dwc:Occurrence"), _CORE, rules.terms)]
        if self.measurements.tell():
            tables.append(
                _Described("extension", expand("dwc:MeasurementOrFact"), _MEASUREMENTS, rules.measurement_terms)
            )
            yield _MEASUREMENTS, self._measurement_lines()
        yield "meta.xml", rendered("meta.xml", tables=tables, iri=rules.iri)
        licence = self.metadata.licence or (min(self.licences) if len(self.licences) == 1 else "")
        title = next((title for part, title in rules.licences.items() if part in licence), licence)
        yield "eml.xml", rendered("eml.xml", about=self.metadata, licence=licence, licence_title=title)

    def _core_lines(self) -> Iterator[str]:
        rules = download_rules()
        yield _line("id", rules.terms)
        for identifier, terms, measurements in self.occurrences:
            if len(self.licences) < 2:
                self.licences.add(terms.get("license", ""))
            for each in measurements:
                self.measurements.write(_line(identifier, (each.get(term, "") for term in rules.measurement_terms)))
            yield _line(identifier, (terms.get(term, "") for term in rules.terms))

    def _measurement_lines(self) -> Iterator[str]:
        yield _line("id", download_rules().measurement_terms)
        self.measurements.seek(0)
        yield from self.measurements


def _line(identifier: str, cells: Iterable[str]) -> str:
    return csv_line([identifier, *cells]).removesuffix("\r\n") + "\n"
