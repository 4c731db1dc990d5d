"""Records as GEOME hands them out: flat, keyed by column, with their ARKs."""

from collections.abc import Sequence
from functools import cached_property

from stook.federations.geome import biosample, projects
from stook.federations.geome.configuration.model import BCID, ENTITY, EXPEDITION_CODE, Configuration, given_cells
from stook.federations.geome.projects import ExpeditionContext
from stook.federations.geome.query import Found
from stook.model.documents import NO_DOCUMENT
from stook.model.values import JsonObject
from stook.storage.ledger import records
from stook.storage.ledger.connection import Ledger

Flat = JsonObject
"""A record by its columns."""


class Flattener:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger

    @cached_property
    def _by_source(self) -> dict[str, ExpeditionContext]:
        return {each.expedition.source: each for each in projects.all_expeditions(self._ledger)}

    @cached_property
    def _by_project(self) -> dict[str, ExpeditionContext]:
        return {str(each.project.id): each for each in self._by_source.values()}

    def flat(self, number: int) -> Flat:
        """A record for JSON, where a FASTQ record's `bioSample` is an object."""
        record = self.cells(number)
        if isinstance(record.get("bioSample"), str):
            entity = self._by_project[record["projectId"]].configuration.by_alias.get(record[ENTITY])
            if entity and entity.type == "Fastq":
                record["bioSample"] = biosample.as_object(record["bioSample"])
        return record

    def cells(self, number: int) -> Flat:
        """A record as it was given, with its `entity`, and without empty columns."""
        held = records.by_number(self._ledger, number)
        values, expedition = (held.document or NO_DOCUMENT).values, self._by_source[held.source].expedition
        cells = given_cells(values)
        if isinstance(cells.get("filenames"), str):
            cells["filenames"] = [cells["filenames"]]
        return cells | {
            BCID: values[BCID],
            ENTITY: values[ENTITY],
            EXPEDITION_CODE: expedition.code,
            "projectId": str(expedition.project),
        }


def content(ledger: Ledger, found: Found, with_empty: bool = True, source: Sequence[str] = ()) -> dict[str, list[Flat]]:
    """`source` limits the fields, as `column` for the queried entity or as `Entity.column`."""
    flattener, queried, shown = Flattener(ledger), next(iter(found.records)), {}
    for alias, numbers in found.records.items():
        named = (name.rpartition(".") for name in source)
        kept = {column for entity, _, column in named if (entity or queried) == alias}
        empty = dict.fromkeys(found.configuration.by_alias[alias].columns, "") if with_empty else {}
        rows = (empty | flattener.flat(number) for number in numbers)
        shown[alias] = [
            {name: value for name, value in row.items() if (name in kept if kept else name != ENTITY)} for row in rows
        ]
    return shown if shown[queried] else {}


def number_of(ledger: Ledger, expedition: int, alias: str, local: str) -> int | None:
    query = "SELECT max(record) FROM entries WHERE entity = ? AND local = ? AND expedition = ?"
    number: int | None = ledger.execute(query, (alias, local, expedition)).fetchone()[0]
    return number


def parent_of(ledger: Ledger, number: int, configuration: Configuration) -> int | None:
    expedition, alias, parent = ledger.execute(
        "SELECT expedition, entity, parent FROM entries WHERE record = ?", (number,)
    ).fetchone()
    entity = configuration.by_alias.get(alias)
    return number_of(ledger, expedition, entity.parent_entity, parent) if entity else None


def children_of(ledger: Ledger, number: int, configuration: Configuration) -> list[int]:
    expedition, alias, local = ledger.execute(
        "SELECT expedition, entity, local FROM entries WHERE record = ?", (number,)
    ).fetchone()
    query = "SELECT record FROM entries WHERE expedition = ? AND entity = ? AND parent = ? ORDER BY +local"
    below = (each.concept_alias for each in configuration.entities if each.parent_entity == alias)
    return [row[0] for child in below for row in ledger.execute(query, (expedition, child, local))]


def counts(ledger: Ledger, expedition: int) -> dict[str, int]:
    return dict(
        ledger.execute("SELECT entity, count(*) FROM entries WHERE expedition = ? GROUP BY entity", (expedition,))
    )
