"""A project's query page: what its form offers, and a page of what it finds."""

import json
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from stook.accounts.accounts import Account
from stook.federations.geome import places, projects, query, records
from stook.federations.geome.configuration.model import BCID, EXPEDITION_CODE, Entity
from stook.federations.geome.lineages import cell, lineages_in, merged, taxon_of
from stook.federations.geome.places import CountedPoint
from stook.federations.geome.projects import ProjectContext
from stook.federations.geome.query.form import (
    COORDINATES,
    FIELD_NAMES,
    TESTS,
    ColumnTest,
    QueryForm,
    columns_of,
    offered_fields,
    query_text,
)
from stook.federations.geome.records import Flat
from stook.hub.permissions import ledger_for, visible, visible_expedition
from stook.hub.service import Service
from stook.output.reports.clipping import size_on_page
from stook.storage.ledger.connection import Ledger

__all__ = ["COORDINATES", "FIELD_NAMES", "TESTS", "ColumnTest", "QueryForm"]

_USUAL_ENTITY = "Sample"
_USUAL_COLUMNS = {"Locality": "locality", "Country": "country", "Year": "yearCollected", "Marker": "marker"}
_MOST_CHOICES = 300
_MOST_BYTES_OF_A_CHOICE = 60


class ProjectQuery(NamedTuple):
    context: ProjectContext
    entity: str
    text: str


@dataclass(frozen=True)
class FormChoices:
    entity: str
    """The one that is asked for."""
    entities: list[Entity]
    """That one, and those that have records."""
    expeditions: list[str]
    fields: list[str]
    countries: list[str]
    markers: list[str]
    columns: list[str]


class ResultRow(NamedTuple):
    ark: str
    key: str
    cells: dict[str, str]
    """By their headings."""


@dataclass(frozen=True)
class QueryResults:
    entity: Entity
    text: str
    total: int
    is_at_limit: bool
    """Whether there may be more records than a query can find."""
    points: list[CountedPoint]
    rows: list[ResultRow]

    @property
    def headings(self) -> list[str]:
        """Those of the columns that have a value on this page."""
        every = self.rows[0].cells if self.rows else {}
        return [heading for heading in every if any(row.cells[heading] for row in self.rows)]


def checked_query(service: Service, account: Account | None, project: str, form: QueryForm) -> ProjectQuery:
    context = visible(service, account, project)
    if form.expedition:
        visible_expedition(service, account, project, form.expedition)
    return ProjectQuery(context, _entity_of(form, context), query_text(form, context.configuration))


def choices(service: Service, account: Account | None, context: ProjectContext, form: QueryForm) -> FormChoices:
    """Only from the expeditions that the account sees."""
    configuration, asked, counts = context.configuration, _entity_of(form, context), Counter[str]()
    with ledger_for(service.folder, account) as ledger:
        held = projects.all_expeditions(ledger, context.project.id)
        seen = [each.expedition for each in held if each.is_seen_by(account)]
        numbers = [each.id for each in seen]
        for number in numbers:
            counts.update(records.counts(ledger, number))
        countries, markers = (_values(ledger, numbers, column) for column in ("country", "marker"))
    return FormChoices(
        entity=asked,
        entities=[each for each in configuration.parents_first if each.concept_alias in (asked, *counts)],
        expeditions=sorted((each.code for each in seen), key=str.casefold),
        fields=offered_fields(configuration),
        countries=countries,
        markers=markers,
        columns=sorted(columns_of(configuration), key=str.casefold),
    )


def results(service: Service, account: Account | None, project: str, form: QueryForm, wanted: range) -> QueryResults:
    """The points are those of all that is found, and the rows those at the wanted positions."""
    context, alias, text = checked_query(service, account, project, form)
    most = service.limits.max_search_hits
    with ledger_for(service.folder, account) as ledger:
        found = query.find(ledger, alias, text, account, service.limits, size=most, within=context)
        numbers, lineages = found.records[alias], lineages_in(ledger, found.configuration)
        shown = [merged(lineages.of(number)) for number in numbers[wanted.start : wanted.stop]]
        return QueryResults(
            entity=found.queried,
            text=text,
            total=len(numbers),
            is_at_limit=len(numbers) == most,
            points=places.points(ledger, found.configuration, found.queried, numbers),
            rows=[_row(each, found.queried, form) for each in shown],
        )


def _entity_of(form: QueryForm, context: ProjectContext) -> str:
    if form.entity:
        return form.entity
    if _USUAL_ENTITY in context.configuration.by_alias:
        return _USUAL_ENTITY
    return context.configuration.parents_first[0].concept_alias


def _row(record: Flat, entity: Entity, form: QueryForm) -> ResultRow:
    tested = {each.column: each.column for each in form.tests if each.column not in _USUAL_COLUMNS.values()}
    columns = _USUAL_COLUMNS | tested | {"Expedition": EXPEDITION_CODE}
    cells = {"Taxon": taxon_of(record)} | {heading: cell(record, column) for heading, column in columns.items()}
    return ResultRow(record[BCID], cell(record, entity.unique_key), cells)


def _values(ledger: Ledger, expeditions: list[int], column: str) -> list[str]:
    """Those that fit a drop-down list. The form's tests of any column reach the others."""
    rows = ledger.execute(
        "SELECT DISTINCT text FROM cells CROSS JOIN entries USING (record) WHERE name = ?"
        " AND +expedition IN (SELECT value FROM json_each(?)) ORDER BY text LIMIT ?",
        (column, json.dumps(expeditions), _MOST_CHOICES),
    )
    return [text for (text,) in rows if size_on_page(text) <= _MOST_BYTES_OF_A_CHOICE]
